"""State vectors written as kets."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from ..quantum.states import (
    QUBIT_STATES,
    ROUNDING,
    Vector,
    as_vector,
    first_phase,
    qubit_count,
    split_product,
)
from .numerals import MINUS, NOISE, NOTHING, SPACE, Maths, coefficient, literal

_NAMES = {"0": "0", "1": "1", "+": "+", "-": "-", "r": "+i", "l": "-i"}
_NAMED_VECTORS = np.array([QUBIT_STATES[letter] for letter in _NAMES])
_SHORTEST_POWER = 5  # |+⟩|+⟩|+⟩|+⟩ is still easy to count
_OPEN, _CLOSE = Maths("(", r"\left("), Maths(")", r"\right)")


@dataclass(frozen=True, repr=False)
class Ket:
    """A state as a formula: typeset in a notebook, plain text anywhere else.

    >>> print(lk.ket("1").text, lk.ket("1").latex)
    |1⟩ {|1\\rangle}
    """

    text: str
    latex: str

    def __repr__(self) -> str:
        return self.text

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"


def ket(
    state: ArrayLike, factor: bool = True, *, split: int | None = None, max_terms: int = 8
) -> Ket:
    """Write a state vector the way a lecturer would, keeping its sign or phase.

    Args:
        state: Amplitudes, or a label such as "1-".
        factor: Whether to factor out qubits that are not entangled, as in −|1⟩|−⟩.
        split: After how many qubits to break each ket: 3 writes |101⟩|1⟩ for |1011⟩.
        max_terms: A longer sum is cut down to its largest terms.

    >>> lk.ket(-lk.state("1-"))
    −|1⟩|−⟩
    >>> lk.ket("1-", factor=False)
    1/√2 (|10⟩ − |11⟩)
    """
    vector = _as_meant(as_vector(state))
    if split is not None and split not in range(qubit_count(vector) + 1):
        raise ValueError(f"Cannot split a state of {qubit_count(vector)} qubits at {split!r}.")
    if not isinstance(max_terms, int) or max_terms < 2:
        raise ValueError(f"max_terms must be a whole number from 2 up, not {max_terms!r}.")
    if np.abs(vector).max() < NOISE:
        return Ket("0", "0")
    scalar = complex(np.linalg.norm(vector) * first_phase(vector))
    factors = _factors(vector / scalar) if factor else [vector / scalar]
    names = [_name(part, basis_only=not factor) for part in factors]
    if None in names:
        first_sum = names.index(None)
        share = _share_of_sum(scalar, factors[first_sum], keep_phase=not factor)
        factors[first_sum], scalar = factors[first_sum] * share, scalar / share

    pieces: list[Maths] = []
    run: list[str] = []
    wire = 0
    for part, name in zip(factors, names, strict=True):
        cut = (split or 0) - wire
        if name is None or cut == 0:
            pieces, run = pieces + _named_kets(run), []
        if name is None:
            unit = _common_size(part)
            scalar *= unit
            terms = _sum(part / unit, max_terms, cut)
            alone = len(factors) == 1 and abs(scalar - 1) < ROUNDING
            pieces.append(terms if alone else _OPEN + terms + _CLOSE)
        elif 0 < cut < qubit_count(part):
            pieces, run = pieces + _named_kets([*run, name[:cut]]), [name[cut:]]
        else:
            run.append(name)
        wire += qubit_count(part)
    negative, front = coefficient(scalar)
    formula = sum(pieces + _named_kets(run), (MINUS if negative else NOTHING) + _spaced(front))
    return Ket(formula.text, formula.latex)


def transition(before: Ket, after: Ket) -> Ket:
    """One formula for both states, with an arrow from the first to the second."""
    latex = rf"{before.latex}\;\longrightarrow\;{after.latex}"
    return Ket(f"{before} → {after}", latex)


def _as_meant(vector: Vector) -> Vector:
    """The unit vector that was rounded to make this one, or else this one."""
    error = abs(np.linalg.norm(vector) - 1)
    if not 1e-13 < error < 0.1:
        return vector
    typed = [places for places in range(1, 13) if np.array_equal(vector, vector.round(places))]
    is_single = np.array_equal(vector, vector.astype(np.complex64))
    slack = 0.75 * 10.0 ** -typed[0] if typed else 1e-6 if is_single else NOISE * 100
    if slack > 1e-3 or error > slack * np.count_nonzero(vector) ** 0.5:
        return vector
    turns = np.exp(1j * np.pi / 8 * np.round(np.angle(vector) * 8 / np.pi))
    for parts in (3, 5, 6, 7, 8, len(vector)):  # probabilities in thirds, fifths and so on
        shares = np.round(np.abs(vector) ** 2 * parts)
        exact = np.sqrt(shares / parts) * turns
        if shares.sum() == parts and np.abs(exact - vector).max() <= slack:
            return np.asarray(exact)
    return np.asarray(vector / np.linalg.norm(vector))


def _share_of_sum(scalar: complex, part: Vector, keep_phase: bool) -> complex:
    """How much of the overall scalar goes inside a sum's brackets."""
    is_minus = abs(scalar / abs(scalar) + 1) < ROUNDING
    one_phase = np.abs(part - np.abs(part)).max() < ROUNDING
    # A minus on one term belongs to that term, not in front of them all.
    return scalar if (is_minus or keep_phase) and not one_phase else abs(scalar)


def _factors(vector: Vector) -> list[Vector]:
    """The finest split of a unit vector into neighbouring groups of qubits."""
    for leading in range(1, qubit_count(vector)):
        if halves := split_product(vector, leading):
            return [halves[0], *_factors(halves[1])]
    return [vector]


def _name(vector: Vector, basis_only: bool) -> str | None:
    """What goes inside the ket, such as "101" or "+i", or None if the vector needs a sum."""
    support = np.flatnonzero(np.abs(vector) > ROUNDING)
    if len(support) == 1:
        return format(support[0], f"0{qubit_count(vector)}b")
    if basis_only or len(vector) > 2:
        return None
    distances = np.abs(_NAMED_VECTORS - vector).max(axis=1)
    return list(_NAMES.values())[distances.argmin()] if distances.min() < ROUNDING else None


def _named_kets(names: Sequence[str]) -> list[Maths]:
    """Bits merge into one ket, and a long run of one other state becomes a power."""
    kets = []
    for name, group in groupby(names, key=lambda name: "bits" if name.isdigit() else name):
        run = list(group)
        if name == "bits":
            kets.append(_bracketed("".join(run)))
        elif len(run) >= _SHORTEST_POWER:
            power = Maths(f"^⊗{len(run)}", rf"^{{\otimes {len(run)}}}")
            kets.append(_bracketed(name) + power)
        else:
            kets += [_bracketed(name)] * len(run)
    return kets


def _bracketed(name: str) -> Maths:
    # Braces stop LaTeX from spacing a sign as an operation, and from breaking the line at it.
    latex = name.replace("+", "{+}").replace("-", "{-}")
    return Maths(f"|{name.replace('-', '−')}⟩", rf"{{|{latex}\rangle}}")


def _common_size(vector: Vector) -> float:
    """The smallest amplitude if all are small whole multiples of it, or else 1."""
    sizes = np.abs(vector)[np.abs(vector) > ROUNDING]
    ratios = sizes / sizes.min()
    whole = ratios.max() < 100 and np.abs(ratios - ratios.round()).max() < ROUNDING
    return float(sizes.min()) if whole else 1.0


def _sum(vector: Vector, max_terms: int, split: int) -> Maths:
    """The vector as a sum of basis states, whose kets break after `split` qubits."""
    support = np.flatnonzero(np.abs(vector) > ROUNDING)
    shown = support
    if len(support) > max_terms:
        shown = support[_kept_terms(vector[support], max(2, max_terms // 2))]
    total = NOTHING
    for index in shown:
        negative, factor = coefficient(vector[index])
        if total:
            total += literal(" - " if negative else " + ")
        elif negative:
            total += MINUS
        bits = format(index, f"0{qubit_count(vector)}b")
        registers = [bits[:split], bits[split:]] if 0 < split < len(bits) else [bits]
        total = sum(map(_bracketed, registers), total + _spaced(factor))
    if len(shown) < len(support):
        total += _remainder(vector[np.setdiff1d(support, shown, assume_unique=True)])
    return total


def _kept_terms(terms: Vector, count: int) -> list[int]:
    """The places of the `count` largest terms, the largest first.

    Where terms of one size compete for the last places, those that differ from the rest win.
    """
    sizes = np.abs(terms).round(9)
    least = np.sort(sizes)[-count]
    kept = np.flatnonzero(sizes > least).tolist()
    tied, smaller = np.flatnonzero(sizes == least), np.flatnonzero(sizes < least)
    if not kept and len(tied) > max(count, len(smaller)) and len(set(sizes[smaller])) == 1:
        kept = [smaller[0]]  # without it, an almost equal superposition would look equal
    phases = np.angle(terms[tied].round(9) + 0j).round(6)
    values, tallies = np.unique(phases, return_counts=True)
    rare, usual = (tied[phases == values[at]] for at in np.argsort(tallies, kind="stable")[[0, -1]])
    favourites = [usual[0], *rare[:count]] if len(values) > 1 and len(usual) > 1 else []
    kept = list(dict.fromkeys([*kept, *favourites, *tied[:count]]))[:count]
    return sorted(kept, key=lambda place: (-sizes[place], place))


def _remainder(terms: Vector) -> Maths:
    """What stands for the terms that are left out, such as "+ … 12 more"."""
    is_minus = (terms.real < 0) & (np.abs(terms.imag) < ROUNDING)
    if is_minus.any():
        sign = literal(" - ") if is_minus.all() else Maths(" ± ", r" \pm ")
    else:
        sign = literal(" + ")
    return sign + Maths(f"… {len(terms)} more", rf"\cdots\ {len(terms)}\ \mathrm{{more}}")


def _spaced(factor: Maths) -> Maths:
    return factor + SPACE if factor and not factor.text.isalnum() else factor
