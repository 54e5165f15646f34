"""Oracles, their PennyLane operations, the algorithms and stage-by-stage traces."""
