"""Where two features meet, a wrong answer must not come out as proved or checked."""

import pytest

from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.actions import transform
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Selection


def run(text, scope=None, earlier=None):
    references = {read_term("%"): run(earlier)} if earlier else {}
    return run_statement(read_term(text), (), scope or Scope(), references, lambda _: None)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("integrate(x < 2, x, 0, 1)", "1/2 < 2"),
        ("integrate(x < 2, x, 1, 0)", "-1/2 > -2"),
        ("integrate(y'(x) = 2x, x)", "y(x) = x^2 + C_1"),
        ("integrate(y'(x) = C_1, x)", "y(x) = C_1*x + C_2"),
        ("numerator((x + 1)/y = 0)", "x + 1 = 0"),
        ("cases(1/(log(4) - 2log(2)) if log(4) != 2log(2), 2 otherwise)", "2"),
        ("nsolve(x + 10^-60 = 0, x, 1)", "x = -1e-60"),
        ("N(pi < 3.1416, 3)", "3.14159 < 3.1416"),
        ("cuts(z^20 + log(z - 5), z)", "[points = {z = 5}, z < 5]"),
        ("cuts(10^9 z + sqrt(z)^2, z)", "[points = {}]"),
        ("simplify(binomial(n + 1, k)/binomial(n, k))", "(n + 1)/(-k + n + 1)"),
    ],
)
def test_results(statement, expected):
    assert term_text(run(statement).term) == expected


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("integrate(x < 2, x)", "need not survive"),
        ("series(sin(x) < x, x, 0, 2)", "need not survive"),
        ("residue(1/z != 1/z + 1, z, 0)", "need not survive"),
        ("(x < y) + inf", "swallow"),
        ("(x < y) inf", "swallow"),
        ("(x != y) + O(z)", "swallow"),
        ("([[1, 2], [3, 4]] != [[1, 2], [3, 5]]) [[1, 0], [0, 0]]", "need not survive"),
        ("numerator(x/y = 1/2)", "Equal fractions"),
        ("0/(log(4) - 2log(2))", "Division by zero"),
        ("simplify((sin(1)^2 + cos(1)^2 - 1)/(sin(1)^2 + cos(1)^2 - 1))", "Division by zero"),
        ("move_factor((log(4) - 2log(2)) x = 0, log(4) - 2log(2))", "it is 0"),
        ("complete_square((log(4) - 2log(2)) x^2 + x, x)", "told from zero"),
        ("substitute(x + O(x^2), x^2 = u)", "not a part"),
        ("nsolve(x^2 + 10^-40 = 0, x, 1)", "No root"),
    ],
)
def test_refusals(statement, cause):
    with pytest.raises(ScarabError, match=cause):
        run(statement)


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("check((e^x - 5)^2 > 0) where x in Reals", "unchecked"),
        ("check((e^x - 5)^2 > 0) where x > log(5)", "checked"),
        ("check(cases(1 if sin(x) = 1/3, 0 otherwise) = 0)", "unchecked"),
        ("check(x^5 - x < 1 or x^5 - x > 1) where x in Reals", "unchecked"),
        ("check(x^5 - x < 1 or x^5 - x >= 1) where x in Reals", "checked"),
        ("check(x in Rationals) where x in Reals", "unchecked"),
        ("check(x + y + z < 2.99) where 0 < x < 1, 0 < y < 1, 0 < z < 1", "refuted"),
        ("check((x - 13/10)^2 + (y - 27/10)^2 > 1/1000) where x > 0, y > 0", "refuted"),
        ("check(atan(x) + atan(y) = atan((x+y)/(1-x y))) where 0 < x < 1.01, 0 < y < 1", "refuted"),
        ("check(abs(x + y) <= abs(x) + abs(y))", "checked"),
        ("check(binomial(n, k) = binomial(n, n - k))", "refuted"),
        ("(simplify(binomial(n, k) - binomial(n, n - k)) where n = -1, k = 0)", "unchecked"),
        ("x/(gamma(1/3) gamma(2/3) - 2pi/sqrt(3))", "unchecked"),
        ("x/(sqrt(10^100 + 1) - 10^50)", "proved"),
    ],
)
def test_verdicts(statement, verdict):
    assert run(statement).judgement.verdict == verdict


def test_a_range_that_leaves_an_inherited_condition_has_no_verdict():
    earlier = "simplify(sqrt(x^2)) where x > 0"
    assert run("integrate(%, x, -1, 1)", earlier=earlier).judgement.verdict == "unchecked"
    assert run("integrate(%, x, 0, 1)", earlier=earlier).judgement.verdict == "proved"


@pytest.mark.parametrize(
    ("earlier", "statement", "verdict"),
    [
        ("sum(k, k, 1, n)", "limit(%/n^2, n, inf)", "proved"),
        ("simplify(sqrt(x^2)) where x > 0", "limit(%, x, 0, side=right)", "proved"),
        ("simplify(sqrt(x^2)) where x > 0", "limit(%, x, 0, side=left)", "unchecked"),
        ("simplify(sqrt(x^2)) where x > 0", "limit(%, x, -inf)", "unchecked"),
    ],
)
def test_a_limit_needs_inherited_conditions_only_on_its_way(earlier, statement, verdict):
    assert run(statement, earlier=earlier).judgement.verdict == verdict


def knowing(*statements):
    scope = Scope()
    for statement in statements:
        scope = scope.after(run(statement, scope).declaration)
    return scope


def test_a_rewrite_is_judged_on_the_values_of_both_forms():
    scope = knowing("k := 2a + 1", "p_0 := 1", "p_n := 2 p_(n-1) + p_(n-1)^2 if n > 0")
    assert run("rewrite_as(2a + 1, k + 1)", scope).judgement.verdict == "refuted"
    assert run("rewrite_as(p_n, 2^(2^n) - 1)", scope).judgement.verdict == "unchecked"


def test_a_rewrite_is_judged_on_principal_values():
    step = run("rewrite_as(log(4), 2 log(2))", knowing("set branches = all"))
    assert step.judgement.verdict == "proved"


def test_a_false_rewrite_says_why_and_so_does_the_next_step():
    false = "rewrite_as((y + 1)^2, y^2 + 1)"
    assert "the left side is 9 and the right side is 5" in run(false).notes[0]
    assert run("% - 1", earlier=false).notes == ("This is built on a step that was refuted.",)


def test_a_selection_inside_a_residue_is_beyond_what_is_assumed():
    source = Outcome(read_term("residue(f(z) sqrt(z^2), z, -1)"))
    step = transform(source, Selection((0, 1)), Action("simplify"), knowing("assume z > 0"), None)
    assert step.term is source.term


def test_few_digits_are_not_all_given_away():
    scope = knowing("set digits = 3")
    assert run("check(pi = 3.0)", scope).judgement.verdict == "refuted"
    assert run("check(pi = 3.14)", scope).judgement.verdict == "checked"
