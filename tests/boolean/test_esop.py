import numpy as np
import pytest

from lecturekit.boolean import esop
from lecturekit.boolean.bits import bit_strings
from lecturekit.boolean.function import BooleanFunction as F


def rebuilt(products, n):
    table = np.zeros((2,) * n, int)
    for product in products:
        table[tuple(product.get(i, slice(None)) for i in range(n))] ^= 1
    return F.from_table(table.ravel())


def test_exact_and_never_longer_than_the_marked_list():
    small = [F.from_table(table) for size in (2, 4, 8) for table in bit_strings(size)]
    for f in [*small, *(F.random_balanced(n, seed=n) for n in range(4, 12))]:
        products = esop.exclusive_products(f)
        assert rebuilt(products, f.n) == f
        assert len(products) <= len(f.marked)


@pytest.mark.parametrize(
    ("f", "most"),
    [
        (F.from_callable(lambda x: x.bit_count() % 2, 8), 8),
        (F.from_callable(lambda x: 1 - x.bit_count() % 2, 8), 8),
        (F.from_callable(lambda x: (x >> 4 & x).bit_count() % 2, 8), 4),
        (F.from_expression("a&b ^ c&d ^ e&f ^ g&h"), 4),
        (F.from_callable(bool, 6), 2),
        (F.from_callable(lambda x: x.bit_count() > 2, 5), 9),
        (F.from_expression("|".join(f"x{i}" for i in range(20))), 2),
    ],
)
def test_familiar_functions_are_short(f, most):
    products = esop.exclusive_products(f)
    assert len(products) <= most
    assert rebuilt(products, f.n) == f


def test_still_exact_once_the_search_budget_is_spent(monkeypatch):
    f = F.random_balanced(9)
    shortest = esop.exclusive_products(f)
    monkeypatch.setattr(esop, "SEARCH_BUDGET", 50)
    products = esop.exclusive_products(f)
    assert len(products) > len(shortest)
    assert rebuilt(products, 9) == f


def test_too_many_gates_are_refused(monkeypatch):
    monkeypatch.setattr(esop, "MAX_PRODUCTS", 10)
    with pytest.raises(ValueError, match="limit is 10"):
        esop.exclusive_products(F.random_balanced(8))
