"""Bit strings and Boolean functions: reading them and reducing them to gates."""
