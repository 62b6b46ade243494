"""The engine against SymPy, and each check against a wrong candidate."""

from random import Random

import pytest
import sympy
from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx

from scarab.engine.ideals import verification
from scarab.engine.ideals.ideal import Ideal
from scarab.engine.ideals.orders import Block, prime_ring, resized
from scarab.engine.outcome import Verdict

RATIONAL = fmpq_mpoly_ctx.get(("v", 3), "degrevlex")
WHOLE = fmpz_mpoly_ctx.get(("v", 3), "degrevlex")
SYMBOLS = sympy.symbols("x y z")


def random_terms(dice, count):
    return [
        {tuple(dice.randint(0, 2) for _ in range(3)): dice.randint(1, 6) * s for s in (1, -1, 1)}
        for _ in range(count)
    ]


@pytest.mark.parametrize("prime", [0, 7])
@pytest.mark.parametrize(
    ("ours", "theirs"), [("lex", "lex"), ("deglex", "grlex"), ("degrevlex", "grevlex")]
)
def test_bases_agree_with_sympy(prime, ours, theirs):
    context = resized(prime_ring(prime, 3) if prime else RATIONAL, 3, ours)
    field = sympy.GF(prime) if prime else sympy.QQ
    dice = Random(3)
    for _ in range(6):
        given = random_terms(dice, 2)
        ideal = Ideal(context, map(context.from_dict, given))
        polynomials = [sympy.Poly(terms, *SYMBOLS, domain=field) for terms in given]
        expected = sympy.groebner(polynomials, *SYMBOLS, order=theirs, domain=field).polys
        found = [
            {tuple(map(int, m)): sympy.Rational(str(c)) for m, c in member.terms()}
            for member in ideal.basis
        ]
        assert [sympy.Poly(terms, *SYMBOLS, domain=field) for terms in found] == expected
        assert ideal.fault() is None


@pytest.mark.parametrize("order", ["lex", "degrevlex"])
def test_over_the_integers_the_basis_and_normal_forms_depend_on_the_ideal_alone(order):
    context, dice = resized(WHOLE, 3, order), Random(5)
    for _ in range(10):
        f, g, h, p = map(context.from_dict, random_terms(dice, 4))
        ideal = Ideal(context, [f, g])
        assert ideal.fault() is None
        assert Ideal(context, [2 * f + 3 * g, h * f, -f - 2 * g]).basis == ideal.basis
        assert ideal.normal_form(p + h * f - 5 * g) == ideal.normal_form(p)
        a, b = ideal.cofactors(h * f - 5 * g)
        assert a * f + b * g == h * f - 5 * g


def test_a_change_of_order_by_linear_algebra():
    context = resized(RATIONAL, 3, "lex")
    x, y, z = context.gens()
    ideal = Ideal(context, [x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1])
    assert ideal.basis[-1] == z**6 - 4 * z**4 + 4 * z**3 - z**2
    assert len(ideal.standard_monomials()) == 8
    assert ideal.fault() is None


def test_a_block_order_eliminates():
    t, x, y = RATIONAL.gens()
    ideal = Ideal(RATIONAL, [x - t**2, y - t**3], [Block([0]), Block([1, 2])])
    assert ideal.free_of([0]) == [x**3 - y**2]


def test_quotient_rings():
    x, y, z = RATIONAL.gens()
    field = Ideal(RATIONAL, [x**2 - 2, y**2 - 3, z])
    assert field.is_maximal() is True
    assert field.inverse(x + y) == y - x
    assert Ideal(RATIONAL, [x**2 - 2, y**2 - 2, z]).is_maximal() is False
    x, y, z = WHOLE.gens()
    assert Ideal(WHOLE, [x**2 + 1, y, z, x**0 * 3]).is_maximal() is True
    assert Ideal(WHOLE, [x**2 + 1, y, z, x**0 * 5]).is_maximal() is False


def with_candidate(ideal, members):
    """As if the search had ended with these, and had given true recipes where it could."""
    derivation = ideal.derivation
    inside = [ideal.ring.inward(member) for member in members]
    derivation.basis = [
        derivation.known.index(member) if member in derivation.known else derivation.add(member, {})
        for member in inside
    ]
    return ideal


def test_a_basis_of_a_smaller_ideal_is_refuted():
    x, y, _ = RATIONAL.gens()
    assert "generator does not reduce" in with_candidate(Ideal(RATIONAL, [x, y]), [x]).fault()


def test_a_basis_of_a_larger_ideal_is_refuted():
    x, y, _ = RATIONAL.gens()
    ideal = with_candidate(Ideal(RATIONAL, [x**2, y]), [x, y])
    assert "no combination" in ideal.fault()
    assert ideal.judgement().verdict is Verdict.REFUTED


def test_a_larger_ideal_is_refuted_after_a_change_of_order():
    context = resized(RATIONAL, 3, "lex")
    x, y, _ = context.gens()
    ideal = Ideal(context, [x**2, y])
    ideal.ordered_basis = [x, y]
    assert "no combination" in ideal.fault()


def test_generators_that_are_no_basis_are_refuted():
    x, y, _ = RATIONAL.gens()
    given = [x**2 - y, x * y - 1]
    assert "S-polynomial" in with_candidate(Ideal(RATIONAL, given), given).fault()


def test_a_weak_basis_over_the_integers_is_refuted():
    x, y, _ = WHOLE.gens()
    given = [2 * x, 3 * y]
    assert "G-polynomial" in with_candidate(Ideal(WHOLE, given), given).fault()


def test_the_rational_basis_is_refuted_over_the_integers():
    x, _, _ = WHOLE.gens()
    assert "no combination" in with_candidate(Ideal(WHOLE, [x**0 * 2, x]), [x**0]).fault()


def test_a_recipe_may_not_use_itself():
    x, y, _ = RATIONAL.gens()
    derivation = Ideal(RATIONAL, [x]).derivation
    derivation.add(y, {len(derivation.known): y**0})
    assert not verification.follows_from(derivation, [x])
