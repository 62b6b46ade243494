import pytest
from flint import acb, ctx

from scarab.engine.checking.balls import ball_value
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.knowledge.derivatives import RULES
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, call, substitute


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("diff(x^3, x)", "3x^2"),
        ("diff(a x^2 + b x + c, x)", "2a x + b"),
        ("diff(x^n, x)", "n x^(n - 1)"),
        ("diff(x^5, x, 3)", "60x^2"),
        ("diff(x^2 y^3, x, y)", "6x y^2"),
        ("diff(x^2 y^3, x, 2, y, 2)", "12y"),
        ("diff(x, x, 10^30)", "0"),
        ("diff((x^2 + 1)^5, x)", "10x*(x^2 + 1)^4"),
        ("diff(x/(x + 1), x)", "1/(x + 1)^2"),
        ("diff(sqrt(1 - x^2), x)", "-x/sqrt(1 - x^2)"),
        ("diff(sin(2x), x, 2)", "-4 sin(2x)"),
        ("diff(e^(-x^2), x)", "-2x e^(-x^2)"),
        ("diff(2^x, x)", "log(2)*2^x"),
        ("diff(atan(2x), x)", "2/(4x^2 + 1)"),
        ("diff(1.5x^2, x)", "3.0x"),
        ("diff(f(x^2), x)", "2x f'(x^2)"),
        ("diff(y(x), x, 2)", "y''(x)"),
        ("diff([x^2, 1], x)", "[2x, 0]"),
        ("diff(x^2 = y, x)", "2x = 0"),
        ("diff(besselj(x, 2), x)", "diff(besselj(x, 2), x)"),
        ("diff(x^2 + O(x^4), x)", "2x + O(x^3)"),
    ],
)
def test_results(text, expected):
    assert term_text(Context().evaluate(read_term(text))) == term_text(read_term(expected))


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("diff(abs(x), x)", ["x in Reals", "x != 0"]),
        ("diff(cases(x if x < 1, x^2 otherwise), x)", ["x != 1"]),
        ("diff(log(x), x)", []),
        ("diff(x + 1/y, x)", ["y != 0"]),
    ],
)
def test_conditions(text, conditions):
    context = Context()
    context.evaluate(read_term(text))
    assert context.findings.conditions == [read_term(condition) for condition in conditions]


@pytest.mark.parametrize("text", ["diff(x, x, -1)", "diff(x, x, 1/2)", "diff(x < 1, x)"])
def test_refusals(text):
    with pytest.raises(ScarabError, match=r"order|inequality"):
        Context().evaluate(read_term(text))


SLOTS = [
    (name, arity, index)
    for (name, arity), (_, texts) in RULES.items()
    for index, text in enumerate(texts)
    if text and name not in ("heaviside", "diracdelta")
]


@pytest.mark.parametrize(("name", "arity", "index"), SLOTS)
def test_each_rule_is_the_slope_along_both_axes(name, arity, index):
    """The cuts lie on the axes, so a step along an axis stays on the cut."""
    x = Name("x")
    parameter = read_term("2" if name in ("lambertw", "bernoulli", "polygamma") else "2/5")
    term = call(name, *[x if place == index else parameter for place in range(arity)])
    derivative = Context().evaluate(call("diff", term, x))
    for direction in ("1", "i"):
        for distance in ("7/3", "-7/3", "1/3", "-1/3"):
            at, before, after = (
                read_term(f"({distance} + {step}/10^20)*{direction}") for step in ("0", "(-1)", "1")
            )
            rise = call("+", substitute(term, {x: after}), call("-", substitute(term, {x: before})))
            slope = ball_value(call("/", rise, read_term(f"2*{direction}/10^20")), {}, 200)
            with ctx.workprec(200):
                error = abs(slope - ball_value(derivative, {x: at}, 200))
                assert error < 1e-15 * abs(acb(1) + abs(slope)), (direction, distance)
