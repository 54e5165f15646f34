import numpy as np
import pytest

from lecturekit.boolean.bits import bit_strings, to_bits


def test_wire_zero_is_the_most_significant_bit():
    assert bit_strings(2) == ["00", "01", "10", "11"]
    assert to_bits(3, 4) == "0011"
    assert to_bits(np.int64(4), np.int64(3)) == "100"
    assert to_bits(2**999, 1000) == "1" + "0" * 999


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: to_bits(9, 3), ValueError, "9 does not fit in 3 bits.*0 to 7"),
        (lambda: to_bits(-1, 3), ValueError, "-1 does not fit"),
        (lambda: to_bits(10**5000, 3), ValueError, "bit number does not fit"),
        (lambda: to_bits(1.0, 3), TypeError, "not 1.0"),
        (lambda: bit_strings(0), ValueError, "at least 1, not 0"),
        (lambda: bit_strings(60), ValueError, "at most 24 inputs, not 60"),
        (lambda: bit_strings("3"), TypeError, "whole number, not '3'"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
