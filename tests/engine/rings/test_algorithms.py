from random import Random

import pytest
from flint import fmpz, fmpz_mat

from scarab.engine.domains.numbers import INTEGERS
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.rings import euclid, factoring, matrix_forms, splitting
from scarab.engine.rings.presentation import coefficients_of


def run(text):
    context = Context()
    return conclude(context.evaluate(read_term(text)), context, lambda early: None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("factor(6x^2 - 6, over=Integers)", "2*3*(x - 1)*(x + 1)"),
        ("factor(2^64 + 1)", "274177*67280421310721"),
        ("factor(x^4 + 1, over=Rationals(sqrt(2)))", "(x^2 - sqrt(2)*x + 1)*(x^2 + sqrt(2)*x + 1)"),
        ("factor(x^2 + 2, over=Rationals(i sqrt(2)))", "(x - sqrt(2)*i)*(x + sqrt(2)*i)"),
        ("factor(x^2 - 3, over=Rationals(sqrt(2)))", "x^2 - 3"),
        ("factor((x^2 + y^2)^2, over=Rationals(i))", "(x - i*y)^2*(x + i*y)^2"),
        ("factor(x^4 + 1, over=GF(5))", "(x^2 + 2)*(x^2 + 3) :: Polynomials(GF(5), x)"),
        ("factor(x^2 + x + 1, over=GF(4))", "(x + a)*(x + a + 1) :: Polynomials(GF(4, a), x)"),
        ("factor(x^4 + a^2 y^2, over=GF(4, a))", "(x^2 + a*y)^2 :: Polynomials(GF(4, a), x, y)"),
        (
            "factor(x^2 - 1, over=GF(2^61 - 1))",
            f"(x + 1)*(x + {2**61 - 2}) :: Polynomials(GF({2**61 - 1}), x)",
        ),
        ("factor(x^2 + 1, over=Complexes)", "(x - i)*(x + i)"),
        ("factor(x^2 + y^2, over=Complexes)", "(x - i*y)*(x + i*y)"),
        ("factor(x^2 + y^2 - 1, over=Complexes)", "x^2 + y^2 - 1"),
        ("factor(x^2 + x + 1, over=Reals)", "x^2 + x + 1"),
        ("factor(x^2 - pi, over=Reals)", "(x - sqrt(pi))*(x + sqrt(pi))"),
        ("factor(x^3 - 2y^3, over=Reals)", "(x - 2^(1/3)*y)*(x^2 + 2^(1/3)*x*y + 2^(2/3)*y^2)"),
        ("gcd(x^2 + 1, x + 2, over=GF(5))", "x + 2 :: Polynomials(GF(5), x)"),
        ("squarefree(x^6 + 1, over=GF(3))", "(x^2 + 1)^3 :: Polynomials(GF(3), x)"),
        ("squarefree(x^2 - 2sqrt(2) x + 2)", "(x - sqrt(2))^2"),
        ("squarefree_part(-360)", "-10"),
        ("extended_gcd(-4, 0)", "[4, -1, 0]"),
        ("extended_gcd(x^3 - 1, x^2 - 1)", "[x - 1, 1, -x]"),
        ("chinese_remainder([1, 3], [4, 6])", "9"),
        ("chinese_remainder([1, x], [x - 1, x^2 + 1])", "x"),
        (
            "interpolate([[1, 3], [2, 1], [4, 0]], x, over=GF(7))",
            "4*x^2 + 6 :: Polynomials(GF(7), x)",
        ),
        ("interpolate([(0, 0), (pi/2, 1), (pi, 0)])", "-4*x^2/pi^2 + 4*x/pi"),
        ("minimal_polynomial(sin(pi/9), x, over=Integers)", "64*x^6 - 96*x^4 + 36*x^2 - 3"),
        ("minimal_polynomial((2 + sqrt(5))^(1/3))", "x^2 - x - 1"),
        ("minimal_polynomial(2^(1/4), over=Rationals(sqrt(2)))", "x^2 - sqrt(2)"),
        ("minimal_polynomial([[2, 0, 0], [0, 2, 0], [0, 0, 3]], t)", "t^2 - 5*t + 6"),
        ("minimal_polynomial(a^5 :: GF(16, a))", "x^2 + x + 1 :: Polynomials(GF(2), x)"),
        ("minimal_polynomial(quaternion(1, 1, 1, 1))", "x^2 - 2*x + 4"),
        ("is_prime([1, 2, 561, 3215031751, 2^1279 - 1])", "[false, true, false, false, true]"),
        ("is_prime(2^1277 - 1)", "false"),
        ("smith([[2, 4, 4], [-6, 6, 12], [10, -4, -16]])", "[[2, 0, 0], [0, 6, 0], [0, 0, 12]]"),
        ("smith([[x - 1, 1], [0, x - 1]])", "[[1, 0], [0, x^2 - 2*x + 1]]"),
        ("smith([[x, 0], [0, x + 1]])", "[[1, 0], [0, x^2 + x]]"),
        ("hermite([[2, 4], [6, 8]], transforms=true)", "[[[2, 0], [0, 4]], [[-2, 1], [3, -1]]]"),
    ],
)
def test_proved_results(text, expected):
    outcome = run(text)
    assert term_text(outcome.term) == expected
    assert outcome.judgement.verdict is Verdict.PROVED


def test_what_is_not_proved_says_so():
    assert run("is_prime(10^400 + 69)").judgement.verdict is Verdict.CHECKED
    outcome = run("factor(x^3 - x - 1, over=Reals(10))")
    assert term_text(outcome.term) == "(x - 1.324717957)*(x^2 + 1.324717957*x + 0.7548776662)"
    assert outcome.judgement.verdict is Verdict.UNCHECKED
    assert "further factors" in run("factor(x^5 + pi x + 1, over=Reals)").notes[0]


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("factor((x^2 - 1)/(x - 1), over=Integers)", ["x != 1"]),
        ("factor(1/(x^2 + 1), over=Complexes)", []),
        ("interpolate([[0, a], [h, b]], x)", ["h != 0"]),
        ("smith([[x, a], [0, x]])", ["a != 0"]),
    ],
)
def test_conditions(text, conditions):
    assert list(map(term_text, run(text).conditions)) == conditions


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("factor(x^2 - 1, over=Mod(8))", "zero divisors"),
        ("factor(x^2/5 + 1, over=GF(5))", "1/5 is not in GF"),
        ("factor(x^2 - sqrt(3), over=Rationals(sqrt(2)))", "is not in Rationals"),
        ("factor(x^2 + i, over=Reals)", "not real"),
        ("extended_gcd(2, x, over=Integers)", "Euclidean"),
        ("chinese_remainder([1, 2], [4, 6])", "no solution"),
        ("interpolate([[0, 1], [0, 2]])", "two values at 0"),
        ("interpolate([[0, 1], [5, 2]], over=GF(5))", "two values at 5"),
        ("minimal_polynomial(pi)", "transcendental"),
        ("smith([[1/2, 1], [1, 3]])", "whole numbers"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ScarabError, match=message):
        run(text)


def test_a_product_is_judged_in_its_domain():
    product, polynomial = read_term("(x + 2)(x + 3)"), read_term("x^2 + 1")
    verdicts = [
        factoring.judged_product(product, polynomial, coefficients_of(read_term(domain))).verdict
        for domain in ("GF(5)", "GF(7)", "Rationals")
    ]
    assert verdicts == [Verdict.PROVED, Verdict.REFUTED, Verdict.REFUTED]


def test_a_lost_root_is_caught(monkeypatch):
    roots_of = splitting.roots_of
    monkeypatch.setattr(splitting, "roots_of", lambda *given: roots_of(*given)[1:])
    with pytest.raises(ScarabError, match="withheld"):
        run("factor(x^3 - 2, over=Complexes)")


def test_a_combination_that_divides_neither_is_no_gcd():
    assert euclid.is_bezout(INTEGERS, [4, 6], 2, -1, 1)
    assert not euclid.is_bezout(INTEGERS, [4, 6], 10, 1, 1)
    assert not euclid.is_bezout(INTEGERS, [4, 6], 1, -1, 1)


def test_smith_forms_agree_with_flint():
    dice = Random(1)
    for _ in range(60):
        height, width = dice.randint(1, 5), dice.randint(1, 5)
        choices = [0, 0, 0, 2, -3, 4, 6, -10, 15]
        rows = [[fmpz(dice.choice(choices)) for _ in range(width)] for _ in range(height)]
        found = matrix_forms.smith_form(INTEGERS, rows)
        assert found[0] == fmpz_mat(rows).snf().tolist()
        assert matrix_forms.is_smith_form(INTEGERS, rows, *found)


def test_wrong_matrix_forms_are_refuted():
    unit, diagonal = [[1, 0], [0, 1]], [[2, 0], [0, 3]]
    assert not matrix_forms.is_smith_form(INTEGERS, diagonal, diagonal, unit, unit)
    assert not matrix_forms.is_smith_form(INTEGERS, diagonal, [[1, 0], [0, 6]], unit, unit)
    doubling = [[1, 0], [0, 2]]
    assert not matrix_forms.is_smith_form(INTEGERS, diagonal, [[2, 0], [0, 6]], doubling, unit)
    unreduced = [[1, 5], [0, 3]]
    assert not matrix_forms.is_hermite_form(INTEGERS, unreduced, unreduced, unit)
    assert matrix_forms.is_hermite_form(INTEGERS, unreduced, [[1, 2], [0, 3]], [[1, -1], [0, 1]])


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("extended_gcd(x^2 - a, x - 1, x)", "a != 1"),
        ("chinese_remainder([1, 2], [x - a, x - b])", "a != b"),
    ],
)
def test_parameters_bring_conditions(text, condition):
    assert list(map(term_text, run(text).conditions)) == [condition]


def test_residues_bring_their_moduli():
    assert term_text(run("chinese_remainder([1 :: Mod(4), 3 :: Mod(6)])").term) == "9 :: Mod(12)"
