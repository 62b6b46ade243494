from pathlib import Path

import pytest
from flint import acb, ctx

from scarab.engine.checking.balls import ball_value
from scarab.engine.checking.identity import holds
from scarab.engine.knowledge.formulas import formulas
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, call, divide, free_names, heads, number, substitute, subtract

# The checker bounds their tails only for a whole s, and away from the circle of convergence.
SUMS_OF_POWERS = ("zetaDirichletSeries", "polylogPowerSeries")


def is_confirmed(claim, conditions):
    left = claim.args[0]
    if left.head == "integrate" and len(left.args) == 2:
        claim = call(heads.EQUAL, call("diff", claim.args[1], left.args[1]), left.args[0])
    judgement = holds(claim, Scope(), conditions)
    assert judgement.verdict in (Verdict.PROVED, Verdict.CHECKED), judgement.reason
    return True


def is_of_the_stated_order(claim):
    """A wrong coefficient would leave an error at least 2^40 times the order term."""
    left, right = claim.args
    *terms, order = right.args
    ratio = divide(subtract(left, call(heads.ADD, *terms)), order.args[0])
    point = {name: acb(0.375) for name in free_names(claim)} | {Name("z"): acb(2) ** -80}
    with ctx.workprec(1500):
        return abs(ball_value(ratio, point, 1500)) < 100


@pytest.mark.parametrize("name", formulas())
def test_each_formula_holds_under_its_conditions(name):
    formula = formulas()[name]
    assert read_term(name) is Name(name)
    if formula.is_truncated:
        assert is_of_the_stated_order(formula.claim)
    elif name in SUMS_OF_POWERS:
        for s in (2, 3, 7):
            claim, *needed = (
                substitute(term, {Name("s"): number(s)})
                for term in (formula.claim, *formula.conditions)
            )
            assert is_confirmed(claim, [*needed, read_term("abs(z) < 9/10")])
    else:
        assert is_confirmed(formula.claim, formula.conditions)


def test_a_wrong_formula_would_be_caught():
    assert not is_of_the_stated_order(read_term("tan(z) = z + z^3/4 + O(z^5)"))
    for wrong in ("log(1/z) = -log(z)", "integrate(tan(z), z) = log(cos(z))"):
        with pytest.raises(AssertionError):
            is_confirmed(read_term(wrong), ())


def test_names_that_worksheets_may_hold_are_kept():
    released = Path(__file__).with_name("formula_names.txt").read_text().split()
    assert set(released) == set(formulas())
