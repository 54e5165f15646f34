import pytest

from lecturekit import classical
from lecturekit.boolean.bits import bit_strings
from lecturekit.boolean.function import BooleanFunction as F
from lecturekit.quantum.oracle import Oracle


def solved(solver, function, *args):
    """The answer and its cost, from a box that has been used before."""
    oracle = Oracle(function)
    oracle.query(0)
    result = solver(oracle, *args)
    assert oracle.queries == 1 + result.queries
    return result.answer, result.queries


def test_deutsch_always_takes_two_queries():
    for f in map(F.from_table, bit_strings(2)):
        assert solved(classical.deutsch, f) == (f.kind, 2)


def test_deutsch_jozsa_on_all_promised_functions_of_three_bits():
    promised = [f for f in map(F.from_table, bit_strings(8)) if f.kind != "neither"]
    results = [solved(classical.deutsch_jozsa, f) for f in promised]
    assert len(results) == 72
    assert [answer for answer, _ in results] == [f.kind for f in promised]
    assert {queries for _, queries in results} == {2, 3, 4, 5}
    assert solved(classical.deutsch_jozsa, F.from_table("00001111")) == ("balanced", 5)


@pytest.mark.parametrize("k", [1, 2, 3, 5])
def test_the_random_solver_errs_as_predicted(k):
    solver = classical.random_deutsch_jozsa
    results = [solved(solver, F.from_table("0011"), k, seed) for seed in range(1500)]
    assert results.count(("constant", k)) / 1500 == pytest.approx(2 ** (1 - k), abs=0.035)
    assert solved(solver, F.constant(1, n=2), k) == ("constant", k)


def test_the_random_solver_reaches_every_bit_of_a_wide_input():
    f = F.from_secret("1" + "0" * 199)
    assert solved(classical.random_deutsch_jozsa, f, 30) == ("balanced", 30)


def test_bernstein_vazirani_takes_a_query_for_each_bit():
    for secret in [*(s for n in range(1, 7) for s in bit_strings(n)), "011" * 300]:
        assert solved(classical.bernstein_vazirani, F.from_secret(secret)) == (secret, len(secret))


def test_search_finds_the_smallest_solution():
    for table in bit_strings(2) + bit_strings(8):
        f = F.from_table(table)
        expected = (f.marked[0], table.index("1") + 1) if f.marked else (None, len(table))
        assert solved(classical.search, f) == expected


def test_bad_input():
    wide = Oracle(F.from_secret("0" * 100))
    with pytest.raises(ValueError, match="one input bit"):
        classical.deutsch(wide)
    for solver in (classical.deutsch_jozsa, classical.search):
        with pytest.raises(ValueError, match="at most 24 bits"):
            solver(wide)
    with pytest.raises(ValueError, match="queries must be from 1"):
        classical.random_deutsch_jozsa(wide, 0)
    with pytest.raises(TypeError, match="takes an Oracle"):
        classical.search(F.from_table("01"))
