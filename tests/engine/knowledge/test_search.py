import pytest

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.search import by_regex, search


def found(query):
    return [hit.address.name for hit in search(query)]


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("sin", "sin"),
        ("ArcSin", "asin"),
        ("ratsimp", "cancel"),
        ("ln", "log"),
        ("UFD", "unique_factorisation_domain"),
        ("what is a monoid?", "monoid"),
        ("pendulum period", "elliptic_k"),
        ("gamma reflection", "gammaReflection"),
        ("bessl", "besselj"),
        ("log(?a ?b)", "logProduct"),
        ("cos(?t)^2 + sin(?t)^2", "sinPythagoras"),
        ("gamma(1 - y) gamma(y)", "gammaReflection"),
        ("sin(", "sin"),
        ("gamma reflection formula", "gammaReflection"),
        ("GF(8)", "GF(8)"),
        ("ℤ", "Integers"),
        ("factor(x^2 - 1)", "factor"),
        ("types with gcd", "gcd_domain"),
        ("which types are commutative", "commutative_ring"),
        ("where is distributivity introduced", "ring"),
    ],
)
def test_the_first_hit(query, first):
    assert first in found(query)[: 5 if query == "bessl" else 1]


def test_questions():
    assert found("where is inverse introduced") == ["group", "division_ring"]
    with_gcd = found("Which types have gcd?")
    assert {"gcd_domain", "field", "Integers", "Polynomials"} <= set(with_gcd)
    assert not {"ring", "integral_domain", "Matrices"} & set(with_gcd)
    assert search("is Mod(7) a field?")[0].note == "Yes, it is a field."
    assert search("is Mod(6) a field?")[0].note == "Its parts do not make it a field."
    assert "Mod" in found("which domains are fields")
    with pytest.raises(ScarabError, match="No type has an operation named wings"):
        search("which types have wings")


def test_regular_expressions():
    assert found("/^a[sc]..h$/") == ["asinh", "acosh", "acoth", "asech", "acsch"]
    with pytest.raises(ScarabError, match="no regular expression"):
        search("/(/")


@pytest.mark.parametrize("pattern", [r"((\w|\s|..?)+)+\1\d{7}", "(a{999}){999}", "a" * 300])
def test_a_runaway_expression_is_stopped(pattern):
    with pytest.raises(LimitError):
        list(by_regex(pattern))


@pytest.mark.parametrize("domain", ["GF(6)", "Polynomials(GF(10), x)", "Fractions(Mod(6))"])
def test_nothing_is_claimed_of_a_domain_that_does_not_exist(domain):
    with pytest.raises(ScarabError, match=r"no field with|needs a domain"):
        search(f"is {domain} a ring")
