import pytest

from scarab.engine.backends.polynomials import Ring
from scarab.engine.errors import ScarabError
from scarab.engine.reading import read_term
from scarab.engine.terms import Packed


def test_two_terms_share_their_generators():
    p, q = read_term("sin(x)^2 - y^2"), read_term("(y - sin(x)) z")
    ring = Ring([p, q])
    assert ring.term(ring.polynomial(p).gcd(ring.polynomial(q))) is read_term("y - sin(x)")


@pytest.mark.parametrize(
    "zero",
    [
        "i^2 + 1",
        "sqrt(x + 1)^2 - x - 1",
        "(x^(1/3))^3 - x",
        "sqrt(1 + sqrt(2))^4 - 3 - 2 sqrt(2)",
        "exp(x)^2 - e^(2x)",
        "x^n x^(-n) - 1",
    ],
)
@pytest.mark.parametrize("fractions", [True, False])
def test_relations_between_generators(zero, fractions):
    term = read_term(zero)
    assert Ring([term], fractions=fractions).polynomial(term).is_zero()


@pytest.mark.parametrize(
    "text", ["sqrt(x^2) - x", "sqrt(x) sqrt(y) - sqrt(x y)", "sqrt(1/x) sqrt(x) - 1"]
)
def test_no_relation_that_fails_on_a_cut(text):
    term = read_term(text)
    assert not Ring([term]).quotient(term).top.is_zero()


def test_a_packed_sum_moves_to_a_larger_ring_without_its_text():
    small = read_term("(x + z + 1)^20")
    ring = Ring([small])
    packed = ring.term(ring.polynomial(small))
    assert isinstance(packed, Packed)
    larger = Ring([read_term("y"), packed, small])
    assert larger.polynomial(packed) == larger.polynomial(small)
    assert not {"pieces", "args"} & vars(packed).keys()


@pytest.mark.parametrize("text", ["1/x", "x + inf", "x + O(x^2)"])
def test_what_is_no_polynomial(text):
    term = read_term(text)
    with pytest.raises(ScarabError, match="polynomial"):
        Ring([term]).polynomial(term)
