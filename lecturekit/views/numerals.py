"""Numbers as a lecturer writes them: 1/√2, −i, e^(iπ/4)."""

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..quantum.states import ROUNDING

NOISE = 1e-14  # what rounding leaves of an exact 0 after some hundreds of steps
_SIMULATOR_NOISE = 1e-12  # PennyLane adds 1e-14 to the strength of each noisy gate


@dataclass(frozen=True)
class Maths:
    """One formula, as plain text and as LaTeX."""

    text: str
    latex: str

    def __add__(self, other: "Maths") -> "Maths":
        return Maths(self.text + other.text, self.latex + other.latex)

    def __bool__(self) -> bool:
        return bool(self.text)


NOTHING = Maths("", "")
MINUS = Maths("−", "-")
SPACE = Maths(" ", r"\,")


def literal(text: str) -> Maths:
    """Digits, signs and brackets, which need no LaTeX of their own."""
    return Maths(text.replace("-", "−"), text)


def denoised_probabilities(probabilities: ArrayLike) -> NDArray[np.float64]:
    """The probabilities, with 0 and 1 restored where a simulator has just missed them."""
    values = np.array(probabilities, dtype=float)
    values[np.abs(values) < _SIMULATOR_NOISE] = 0
    values[np.abs(values - 1) < _SIMULATOR_NOISE] = 1
    return values


def numeral(value: complex, decimals: int | None = None) -> Maths:
    """A number: exact if it is recognised, or else to three figures, or to `decimals` places.

    Nothing but rounding noise is written as 0, and no probability short of certainty as 1.
    """
    if not cmath.isfinite(value):
        return literal(str(value))
    value = complex(*(part if abs(part) > NOISE else 0.0 for part in (value.real, value.imag)))
    if decimals is not None and abs(value.imag) <= ROUNDING * abs(value):
        return (MINUS if value.real < 0 else NOTHING) + _rounded(abs(value), decimals)
    if not value:
        return literal("0")
    negative, factor = coefficient(value)
    return (MINUS if negative else NOTHING) + (factor or literal("1"))


def coefficient(value: complex) -> tuple[bool, Maths]:
    """Whether to write a minus sign, and what follows it (nothing, for 1)."""
    top, bottom = _magnitude(abs(value))
    negative, turn = _phase(cmath.phase(value))
    if turn.text == "i":
        rest = NOTHING if top.text == "1" else top
        top = turn + rest if rest.text.startswith("√") else rest + turn
        turn = NOTHING
    if bottom.text != "1":
        top = _fraction(top, bottom)
    if top.text == "1":
        return negative, turn
    return negative, top + (SPACE + turn if turn else NOTHING)


def angle(radians: float) -> Maths:
    """An angle as a multiple of π where it is one, such as 3π/4."""
    if abs(radians) < ROUNDING:
        return literal("0")
    return (MINUS if radians < 0 else NOTHING) + _times_angle("", abs(radians))


def round_ticks(low: float, high: float, most: int, whole: bool = False) -> list[float]:
    """Return at most ``most`` steps of 1, 2 or 5 times a power of ten that cover low to high."""
    rough = max((high - low) / most, 1 if whole else 0)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [step * k for k in range(first, last + 1)]


def _fraction(top: Maths, bottom: Maths) -> Maths:
    return Maths(f"{top.text}/{bottom.text}", rf"\frac{{{top.latex}}}{{{bottom.latex}}}")


def _times_angle(letter: str, radians: float) -> Maths:
    """A positive angle with a letter as a factor, such as 3iπ/4 or 0.300i."""
    turned = Fraction(radians / math.pi)
    for half_turns in (turned.limit_denominator(64), Fraction(round(turned * 2**16), 2**16)):
        if abs(half_turns * math.pi - radians) < ROUNDING / half_turns.denominator**0.5:
            break
    else:
        return _rounded(radians) + literal(letter)
    top = "" if half_turns.numerator == 1 else str(half_turns.numerator)
    bottom = "" if half_turns.denominator == 1 else f"/{half_turns.denominator}"
    return literal(top + letter) + Maths("π", r"\pi") + literal(bottom)


def _phase(radians: float) -> tuple[bool, Maths]:
    """e^(i × radians), as whether to write a minus sign and what follows it."""
    quarters = radians / (math.pi / 2)
    if abs(quarters - round(quarters)) < ROUNDING:
        quarter = round(quarters) % 4
        return quarter >= 2, literal("i" if quarter % 2 else "")
    exponent = (MINUS if radians < 0 else NOTHING) + _times_angle("i", abs(radians))
    return False, Maths(f"e^({exponent.text})", f"e^{{{exponent.latex}}}")


def _magnitude(size: float) -> tuple[Maths, Maths]:
    """A positive number as its numerator and denominator."""
    if math.isclose(size, round(size), rel_tol=1e-13):
        return literal(str(round(size))), literal("1")
    square = _simple_square(size)
    if square is None:
        return _rounded(size), literal("1")
    return _root(square.numerator), _root(square.denominator)


@lru_cache(maxsize=1024)
def _simple_square(size: float) -> Fraction | None:
    """size² as a fraction, if that is short enough to be read at a glance."""
    if size > 1e3:
        return None
    candidates = (
        Fraction(size).limit_denominator(64) ** 2,
        Fraction(size**2).limit_denominator(64),
        Fraction(round(size**2 * 2**24), 2**24),
    )
    for square in candidates:
        top, bottom = (_written_digits(whole) for whole in square.as_integer_ratio())
        short = square.numerator == 1 or (top <= 3 and bottom <= 3)
        if short and math.isclose(square, size**2, rel_tol=1e-11) and square != 1:
            return square
    return None


def _written_digits(whole: int) -> int:
    return len(_root(whole).text.lstrip("√"))


def _root(whole: int) -> Maths:
    if math.isqrt(whole) ** 2 == whole:
        return literal(str(math.isqrt(whole)))
    return Maths(f"√{whole}", rf"\sqrt{{{whole}}}")


def _rounded(size: float, decimals: int | None = None) -> Maths:
    """To `decimals` places or three figures. Trailing zeros stay, to show that it is rounded."""
    size = float(f"{size:.13g}")  # or last-digit noise would decide a tie
    digits, exponent = f"{size:.2e}".split("e")
    if decimals is not None and size and not round(size, decimals):
        decimals = None
    if decimals is None and size < 1e-4:
        power = int(exponent)
        return Maths(f"{digits}e{power}", rf"{digits}{{\times}}10^{{{power}}}")
    places = max(0, 2 - int(exponent)) if decimals is None else decimals
    while places and size < 1 and round(size, places) == 1:
        places += 1
    return literal(f"{size:.{places}f}")
