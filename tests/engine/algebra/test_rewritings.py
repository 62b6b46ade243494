import subprocess
import sys

import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.actions import offers
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.reading import read_statement, read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import WHOLE


def run(script):
    scope = Scope()
    for text in script.split("; "):
        read = read_statement(text, scope)
        outcome = run_statement(read.parsed.term, read.lexed.row, scope, {}, lambda early: None)
        scope = scope.after(outcome.declaration)
    return outcome


def rows(table):
    return [tuple(line.split("  ->  ")) for line in table.strip().splitlines()]


RESULTS = """
apart((x^4 + 1)/(x (x + 1)^2 (x^2 + 1)))  ->  1/x - 1/(x + 1)^2 - 1/(x^2 + 1)
apart(1/((x - i)(x + i)), x)  ->  -i/(2(x - i)) + i/(2(x + i))
rationalize(1/(1 + 2^(1/3)))  ->  (1 - 2^(1/3) + 2^(2/3))/3
rationalize(1/(sqrt(2) + sqrt(3) + sqrt(5)))  ->  (2 sqrt(3) + 3 sqrt(2) - sqrt(30))/12
rationalize(1/(x + sqrt(x^2)))  ->  1/(x + sqrt(x^2))
collect(a sin(x) + b sin(x) + x, sin(x))  ->  (a + b) sin(x) + x
complete_square(x^2 + 4x = 2x + 1, x)  ->  (x + 2)^2 - 4 = 2x + 1
coeff((1 + sqrt(x))^3, x, 1/2)  ->  3
gcd(6x^2 - 6, 4x + 4)  ->  2x + 2
gcd(x^2 + 1, x + i)  ->  x + i
lcm(x^2 - 1, x + 1, 2)  ->  2x^2 - 2
discriminant(x^3 + p x + q, x)  ->  -4p^3 - 27q^2
mod(x, 2)  ->  mod(x, 2)
simplify((2 + sqrt(5))^(1/3))  ->  (1 + sqrt(5))/2
simplify(cos(pi/7) - cos(2pi/7) + cos(3pi/7))  ->  1/2
assume x < 0; simplify(atan(x) + atan(1/x))  ->  -pi/2
diff(zeta(s), s)  ->  zeta'(s)
sin'(2x)  ->  cos(2x)
digamma(1) + gamma_Euler^2  ->  -eulergamma + eulergamma^2
assume n in Integers; mod(n^2, n + 1)  ->  mod(n^2, n + 1)
set order = [y, x]; expand((x + y)^2)  ->  y^2 + 2y x + x^2
assume x in Reals; expand_log(log(x^2))  ->  2 log(abs(x))
expand_log(log(z^25)) where z = 3 + 4i  ->  25 log(3 + 4i) - 8 pi i
expand_log(log(360))  ->  3 log(2) + 2 log(3) + log(5)
assume x < 0; expand_log(log(x^3), form=textbook)  ->  3 log(x) - 2 pi i
assume x < 0 and y < 0; combine_power(sqrt(x) sqrt(y))  ->  -sqrt(x y)
combine_power(4*2^n)  ->  2^(n + 2)
expand_power(sqrt(1/z))  ->  (-1)^unwind(-log(z))/sqrt(z)
expand_trig(tan(x + pi/2))  ->  -cos(x)/sin(x)
expand_trig(sin(x + i y))  ->  sin(x) cosh(y) + i cos(x) sinh(y)
reduce_trig(atan(2) + atan(3))  ->  3 pi/4
reduce_trig(tan(x) cos(x)^2)  ->  sin(2x)/2
rewrite(cos(x)^2 + sin(x), sin)  ->  1 - sin(x)^2 + sin(x)
simplify((1 - cos(2x))/sin(2x))  ->  tan(x)
simplify((sin(x) + sin(3x))/(cos(x) + cos(3x)))  ->  tan(2x)
simplify(sin(x + 2pi))  ->  sin(x)
simplify(x/sqrt(1 - x^2) + x^3/(1 - x^2)^(3/2))  ->  x/(1 - x^2)^(3/2)
simplify(3^(2n)/9^n)  ->  1
simplify(log(x y) - log(x))  ->  log(x y) - log(x)
simplify(z conj(z) - abs(z)^2)  ->  0
simplify(abs((e^(5 - 4i))^(3 + 4i)))  ->  e^(31 - 8pi)
assume 2 < x < 4; simplify(asin(sin(x)))  ->  pi - x
assume x in Reals; simplify(sqrt(x^3))  ->  sqrt(x^3)
assume n in Integers; simplify(cos(n pi)^2)  ->  1
simplify(x^3 + y^3, given=[x + y = 3, x y = 2])  ->  9
rect(asin(2))  ->  pi/2 - i log(2 + sqrt(3))
assume a in Reals and b in Reals; rect(1/(a + b i))  ->  a/(a^2 + b^2) - i b/(a^2 + b^2)
arg(-sqrt(3) - i)  ->  -5pi/6
re(z + i)  ->  re(z + i)
(1 + sqrt(3) i)(1 - sqrt(3) i) x  ->  4x
i^i  ->  e^(-pi/2)
tan(2pi/3) + atan(-1/sqrt(3)) + acos(-1/2)  ->  -sqrt(3) + pi/2
residue(z^2 e^(1/z), z, 0)  ->  1/6
residue(pi cot(pi z)/z^2, z, 0)  ->  -pi^2/3
residue(1/z, z, inf)  ->  -1
"""


@pytest.mark.parametrize(("script", "expected"), rows(RESULTS))
def test_results(script, expected):
    outcome = run(script)
    assert term_text(outcome.term) == term_text(read_term(expected))
    assert outcome.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(
    ("script", "conditions"),
    [
        ("expand_log(log(z w), form=textbook)", ["z > 0", "w > 0"]),
        ("expand_power(sqrt(z^2), form=textbook)", ["z >= 0"]),
        ("expand_trig(asin(sin(z)), form=textbook)", ["-pi/2 <= z", "z <= pi/2"]),
        ("expand_power(sqrt(z w))", ["z != 0", "w != 0"]),
        ("apart(1/((x - a)(x - b)), x)", ["a != b"]),
        ("complete_square(a x^2 + b x, x)", ["a != 0"]),
        ("degree(a x^2 + 1, x)", ["a != 0"]),
        ("simplify(e^(2 log(x)))", ["x != 0"]),
        ("simplify((e^x - e^(-x))/(e^x + e^(-x)))", []),
        ("rewrite(tan(x), exp)", []),
    ],
)
def test_conditions(script, conditions):
    assert list(map(term_text, run(script).conditions)) == conditions


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("coeff(x sin(x), x)", "in a function"),
        ("complete_square(x^3, x)", "not a quadratic"),
        ("expand_trig(sin(5000x))", "limits"),
        ("expand_log(log(x y), form=short)", "textbook"),
        ("rewrite(x, foo)", "exp"),
        ("simplify(x, given=[x = 1, x = 2])", "contradict"),
        ("residue(1/sqrt(z), z, 0)", "branch point"),
    ],
)
def test_refusals(script, cause):
    with pytest.raises(ScarabError, match=cause):
        run(script)


@pytest.mark.parametrize(
    "script", ["residue(log(z)/(z + 1)^2, z, -1)", "residue(e^(1/z)/(4z - 1), z, 0)"]
)
def test_a_residue_that_a_series_would_get_wrong_is_left_undone(script):
    outcome = run(script)
    assert outcome.term.head == "residue"
    assert outcome.judgement.verdict is Verdict.UNCHECKED


def test_the_panel_offers_the_general_and_the_textbook_form():
    found = offers(Outcome(read_term("log(z w)")), WHOLE, Scope())
    previews = [preview for action, _, preview in found if action.command == "expand_log"]
    assert [("unwind" in term_text(p.term), len(p.conditions)) for p in previews] == [
        (True, 0),
        (False, 2),
    ]


def test_easy_steps_need_no_sympy():
    code = (
        "import sys; from scarab.engine.evaluation.context import Context;"
        "from scarab.engine.reading import read_term;"
        "Context().evaluate(read_term('[simplify(sin(x)^2 + cos(x)^2), expand_log(log(x y)),"
        " polar(1 + i), apart(1/(x^2 - 1)), log(1 + i)]')); print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_a_sum_that_has_a_reciprocal_needs_no_condition():
    assert run("check(asinh(z) = log(z + sqrt(z^2 + 1)))").conditions == ()


def test_sympy_reads_a_function_of_acoth_on_its_cut():
    from sympy import sympify

    read = sympify(sympy_text(read_term("cosh(acoth(x))")))
    assert str(read) == "cosh(acoth(x))"


@pytest.mark.parametrize(
    "text",
    [
        "gcd(x - log(4), x - 2log(2))",
        "degree((log(4) - 2log(2)) x^2 + x, x)",
        "apart(1/((x - log(4))(x - 2log(2))), x)",
    ],
)
def test_a_hidden_zero_is_not_taken_for_a_number(text):
    with pytest.raises(ScarabError, match="cannot be told from zero"):
        run(text)


def test_a_squared_root_of_a_fraction_cancels():
    assert term_text(run("cancel((1/sqrt(1 - v^2/c^2))^2 (c^2 - v^2))").term) == "c^2"
