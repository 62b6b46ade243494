import pickle
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scarab.engine.algebra.rational import expanded, factored
from scarab.engine.checking.balls import agreement
from scarab.engine.commands import shapes
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict, weakest
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Packed, call


def run(text, context=None):
    return (context or Context()).evaluate(read_term(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("expand((a+b)(a-b))", "a^2 - b^2"),
        ("expand((x/2 - y)^2)", "x^2/4 - x y + y^2"),
        ("expand((x + a)(x + b))", "x^2 + a x + b x + a b"),
        ("expand((a + b i)^2)", "a^2 + 2i a b - b^2"),
        ("expand((1 + sqrt(2))^2)", "3 + 2 sqrt(2)"),
        ("expand((sqrt(x) + 1)^2)", "x + 2 sqrt(x) + 1"),
        ("expand((x + 1)^2/x)", "x + 2 + 1/x"),
        ("expand((e^x + e^(-x))^2)", "e^(2x) + 2 + e^(-2x)"),
        ("expand(sin((x + 1)^2))", "sin(x^2 + 2x + 1)"),
        ("expand(cos(x*(1 + y) - x - x y))", "1"),
        ("expand((x + 0.5)^2)", "x^2 + x + 0.25"),
        ("expand((x + 1)^2 + O(x^3))", "x^2 + 2x + 1 + O(x^3)"),
        ("expand(2*0^(-y))", "2*0^(-y)"),
        ("factor(x^4 - 1)", "(x - 1)(x + 1)(x^2 + 1)"),
        ("factor(2x^3 - 2x)", "2x*(x - 1)(x + 1)"),
        ("factor(x^2/4 - y^2)", "(x - 2y)(x + 2y)/4"),
        ("factor(sin(x)^2 - 1)", "(sin(x) - 1)(sin(x) + 1)"),
        ("factor((x + 1)^100000 (x^2 - 1))", "(x + 1)^100001 (x - 1)"),
        ("factor(x^2 - 0.25)", "(x - 0.5)(x + 0.5)"),
        ("factor(-360)", "-2^3*3^2*5"),
        ("factor((x + 1)^2 - x^2 - 2x - 1)", "0"),
        ("cancel((x^2 - 1)/(x - 1))", "x + 1"),
        ("cancel(x^2/x + log(z w))", "x + log(z w)"),
        ("expand(sin(y + x) + sin(x + y))", "2 sin(y + x)"),
        ("cancel((2x + 2)/(3x^2 - 3))", "2/(3x - 3)"),
        ("cancel((x^2 + 1)/(x + i))", "x - i"),
        ("cancel((x - 1)/(sqrt(x) - 1))", "sqrt(x) + 1"),
        ("together(1/x + 1/y)", "(x + y)/(x y)"),
        ("together(1/(x - 1) - 1/(x + 1))", "2/((x - 1)(x + 1))"),
        ("together(x/2 + 1/3)", "(3x + 2)/6"),
        ("simplify(x + x)", "2x"),
        ("simplify((x + 1)^2 - x^2)", "2x + 1"),
        ("simplify(sin(x)^2 + cos(x)^2)", "1"),
        ("simplify(sqrt(z^2))", "sqrt(z^2)"),
    ],
)
def test_results(text, expected):
    assert term_text(run(text)) == term_text(read_term(expected))


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("cancel((x^2 - 1)/(x - 1))", ["x != 1"]),
        ("cancel((x - 1)/(x^2 - 1))", ["x != 1"]),
        ("cancel((x - 1)/(x - 1)^2)", []),
        ("cancel((x^2 - y^2)/(x - y))", ["x != y"]),
        ("cancel((4x^2 - 1)/(2x + 1))", ["x != -1/2"]),
        ("simplify(x/x)", ["x != 0"]),
        ("simplify(tan(x) cos(x))", ["cos(x) != 0"]),
        ("expand(log(x) - log(x))", ["x != 0"]),
        ("together(1/x + 1/(x + 1))", []),
        ("together(1/(1 + 1/x))", ["x != 0"]),
    ],
)
def test_lost_poles_become_conditions(text, conditions):
    context = Context()
    run(text, context)
    assert context.findings.conditions == [read_term(condition) for condition in conditions]


@pytest.mark.parametrize("assumption", ["x != 1", "x > 2", "x < 1"])
def test_an_assumed_condition_is_not_repeated(assumption):
    context = Context(Scope().assuming(read_term(assumption)))
    run("cancel((x^2 - 1)/(x - 1))", context)
    assert context.findings.conditions == []


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("factor(x^2 - 1)", Verdict.PROVED),
        ("simplify(sin(x)^2 + cos(x)^2)", Verdict.PROVED),
        ("simplify(gamma(x + 1)/gamma(x))", Verdict.CHECKED),
        ("expand((x + 0.1)^2)", Verdict.UNCHECKED),
    ],
)
def test_verdicts(text, verdict):
    context = Context()
    run(text, context)
    assert weakest(context.findings.judgements).verdict is verdict


def test_simplify_refuses_a_proposal_that_is_wrong_on_a_cut():
    term, point = read_term("cosh(acoth(x))"), {Name("x"): read_term("-1/2")}
    assert agreement(term, run("simplify(cosh(acoth(x)))"), point)


@pytest.mark.parametrize("text", ["cancel(1/((x + 1)^2 - x^2 - 2x - 1))", "expand(1/(x - x))"])
def test_a_hidden_zero_divisor_is_an_error(text):
    with pytest.raises(ScarabError, match="zero"):
        run(text)


@pytest.mark.parametrize(
    "text", ["expand((a+b+c+d)^100000)", "expand((x + 1)^(10^30))", "factor(x^(10^12) - 1)"]
)
def test_sizes_are_refused_in_advance(text):
    with pytest.raises(LimitError):
        run(text)


def test_a_long_result_is_packed_and_taken_back_unopened():
    packed = run("expand((1 + x/2 + y + z)^12)")
    assert isinstance(packed, Packed) and packed.count == 455
    for copy in (packed, pickle.loads(pickle.dumps(packed))):
        assert term_text(factored(copy)) == term_text(read_term("(x + 2y + 2z + 2)^12/4096"))
        assert "args" not in vars(copy)


def test_deep_and_shared_terms():
    x = term = Name("x")
    for _ in range(3000):
        term = call("+", call("*", term, read_term("2")), call("-", term))
    assert expanded(term) is x


def test_polynomial_work_imports_no_sympy():
    script = """
import sys
from scarab.engine.evaluation.context import Context
from scarab.engine.reading import read_term
for text in [
    "factor(x^4 - 1)", "simplify(x/x)", "cancel((x^2 - 1)/(x - 1))", "diff(sin(x)/x, x)",
    "sin(1) + log(3) + floor(pi)", "N(e^(pi sqrt(163)))", "0.5 pi",
]:
    Context().evaluate(read_term(text))
assert "flint" in sys.modules and "sympy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("applies", "yes", "no"),
    [
        (shapes.can_expand, "sin(2(x + 1))", "2x + 1"),
        (shapes.can_factor, "x^2 - 1", "x y"),
        (shapes.has_fraction, "x/(x + 1)", "x/2"),
        (shapes.has_sum_of_fractions, "1 - 1/x", "1/(x + 1)"),
        (shapes.has_inexact_value, "sqrt(2)", "2"),
        (shapes.is_differentiable, "x = y", "x < y"),
    ],
)
def test_shapes(applies, yes, no):
    assert applies(read_term(yes)) and not applies(read_term(no))


def _compound(parts):
    return st.one_of(
        st.builds(call, st.sampled_from("+*/"), parts, parts),
        st.builds(call, st.sampled_from(["-", "sqrt", "exp", "log", "sin"]), parts),
        st.builds(
            call, st.just("^"), parts, _read("2", "3", "-1", "-2", "1/2", "-3/2", "2/3", "-y")
        ),
    )


def _read(*texts):
    return st.sampled_from(texts).map(read_term)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.recursive(_read("x", "y", "i", "2", "3/4", "-1", "sqrt(2)"), _compound, max_leaves=7))
def test_rewriting_keeps_the_value_on_cuts_and_off_them(term):
    for command in ("expand", "factor", "cancel", "together"):
        try:
            result = Context().evaluate(call(command, term))
        except ScarabError as error:
            assert "zero" in error.message or "undefined" in error.message
            continue
        for x, y in [("-2", "-1/3"), ("1/2 + i", "-3i")]:
            point = {Name("x"): read_term(x), Name("y"): read_term(y)}
            assert agreement(term, result, point) is not False
