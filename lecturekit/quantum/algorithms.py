"""Deutsch, Deutsch-Jozsa and Bernstein-Vazirani: one circuit, read in three ways."""

from collections.abc import Hashable
from dataclasses import replace

from pennylane.devices import Device

from ..boolean.function import random_generator
from .operations import HadamardLayer
from .oracle import Oracle, inputs_of
from .results import QuantumResult
from .running import choose_device, measure


def deutsch(
    oracle: Oracle,
    *,
    device: Device | str | None = None,
    shots: int | None = None,
    seed: int | None = 0,
) -> QuantumResult:
    """Is a function of one bit 'constant' or 'balanced'? One query for each run."""
    inputs_of(oracle, deutsch=True)
    return deutsch_jozsa(oracle, device=device, shots=shots, seed=seed)


def deutsch_jozsa(
    oracle: Oracle,
    *,
    device: Device | str | None = None,
    shots: int | None = None,
    seed: int | None = 0,
) -> QuantumResult:
    """Is the function 'constant' or 'balanced'? One query for each run.

    Exact probabilities also reveal a broken promise, as 'neither'. With shots, the answer is
    'constant' when most of them give 0…0.
    """
    result = _hadamard_sandwich(oracle, device, shots, seed)
    zeros = "0" * oracle.n
    if result.counts is not None:
        constant = 2 * result.counts.get(zeros, 0) > sum(result.counts.values())
    elif result.answer is not None:
        constant = result.answer == zeros
    elif result.probabilities is not None and result.probabilities[0] < 4.0**-oracle.n:
        constant = False  # One entry away from balanced, 0…0 already has four times this chance.
    else:
        return replace(result, answer="neither")
    return replace(result, answer="constant" if constant else "balanced")


def bernstein_vazirani(
    oracle: Oracle,
    *,
    device: Device | str | None = None,
    shots: int | None = None,
    seed: int | None = 0,
) -> QuantumResult:
    """The secret s of f(x) = s·x mod 2. One query for each run.

    Exact probabilities also reveal a broken promise, as None. With shots, each bit of the
    answer is put to a vote, and a tie goes to the most frequent outcome.
    """
    result = _hadamard_sandwich(oracle, device, shots, seed)
    counts = result.counts
    if counts is None:
        return result
    bits = list(max(counts, key=counts.__getitem__))
    for place in range(oracle.n):
        lead = sum(count if x[place] == "1" else -count for x, count in counts.items())
        if lead:
            bits[place] = "1" if lead > 0 else "0"
    return replace(result, answer="".join(bits))


def _hadamard_sandwich(
    oracle: Oracle, device: Device | str | None, shots: int | None, seed: int | None
) -> QuantumResult:
    def circuit(wires: list[Hashable]) -> None:
        HadamardLayer(wires)
        oracle.phase(wires)  # U_f with its target in |−⟩, on a state half the size.
        HadamardLayer(wires)

    n = inputs_of(oracle)
    return measure(circuit, n, choose_device(device, n, random_generator(seed)), shots)
