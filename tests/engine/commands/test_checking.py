import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


def run(text):
    return run_statement(read_term(text), (), Scope(), {}, lambda outcome: None)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("1 < sqrt(2) < 3/2", "proved"),
        ("1 < 3/2 < sqrt(2)", "refuted"),
        ("(x + 1)^2 = x^2 + 2x + 1 = (1 + x)(x + 1)", "proved"),
        ("e^z != 0", "proved"),
        ("integrate(2x, x) = x^2 + 1", "checked"),
        ("x log(x) = integrate(log(x), x)", "refuted"),
        ("inf = 3", "refuted"),
        ("{1, 2} = {2, 1}", "proved"),
        ("[1 = 1, 2 = 3]", "refuted"),
        ("x^2 + 1 > 0 where x in Reals", "proved"),
        ("abs(z + w) <= abs(z) + abs(w)", "checked"),
        ("diff(x^3, x) = 2x^2", "refuted"),
        ("[[1, 2], [3, 4]] [x, y] = [x + 2y, 3x + 4y]", "proved"),
    ],
)
def test_check(claim, verdict):
    assert run(f"check({claim})").judgement.verdict == verdict


def test_check_states_where_only_one_side_is_defined():
    assert list(map(term_text, run("check(x/x = 1)").conditions)) == ["x != 0"]


def test_a_refutation_says_what_would_help():
    assert "positive values of x" in run("check(sqrt(x^2) = x)").notes[-1]


@pytest.mark.parametrize(
    ("formula", "points", "lines"),
    [
        ("log((z - 1)/(z + 1))", "z = -1, z = 1", "-1 < z < 1"),
        ("sqrt(z^2 - 1)", "z = -1, z = 1", "-1 < z < 1, re(z) = 0"),
        ("acot(z)", "z = -i, z = i", "re(z) = 0 and -1 < im(z) < 1"),
        ("log(z - i)", "z = i", "im(z) = 1 and re(z) < 0"),
        ("log(z - a)", "z = a", "z - a < 0"),
        ("log(sin(z))", "sin(z) = 0", "sin(z) < 0"),
        ("cos(sqrt(z))", "", ""),
        (
            "log(z + sqrt(z^2 + 1))",
            "z = -i, z = i",
            "re(z) = 0 and im(z) < -1, re(z) = 0 and im(z) > 1",
        ),
    ],
)
def test_cuts(formula, points, lines):
    answer = f"[points = {{{points}}}{', ' * bool(lines)}{lines}]"
    assert term_text(run(f"cuts({formula}, z)").term) == answer


@pytest.mark.parametrize(
    ("formula", "path", "limits", "value"),
    [
        ("sqrt(z)", "4e^(i t)", "0, 2pi", "-2"),
        ("z^a", "e^(i t)", "0, 2pi", "e^(2 pi i a)"),
        ("z^(1/3)", "8e^(i t)", "0, -pi", "1 - sqrt(3) i"),
        ("log(z)", "e^(64 i t)", "0, 2pi", "128 pi i"),
        ("log(z)", "e^(i t)", "pi, 3pi", "3 pi i"),
        ("log(z)", "3 + e^(i t)", "0, 2pi", "log(4)"),
        ("asin(z)", "1 - e^(i t)", "0, 2pi", "pi"),
        ("atan(z)", "i - i e^(i t)", "0, 2pi", "pi"),
        ("sqrt(1 + sqrt(z))", "4e^(i t)", "0, 4pi", "-sqrt(3)"),
        ("sqrt(z^2 - 1)", "2e^(i t)", "0, 2pi", "sqrt(3)"),
        ("lambertw(z)", "e^(i t)", "0, 2pi", "lambertw(1, 1)"),
    ],
)
def test_continuation(formula, path, limits, value):
    claim = f"continue_along({formula}, z, {path}, t, {limits}) = {value}"
    assert run(f"check({claim})").judgement.verdict in ("proved", "checked")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("check(x)", "needs an equation"),
        ("continue_along(log(z), z, t, t, 1, -1)", "runs into a branch point near t = 0"),
        ("continue_along(log(z), z, t, t, 0, 1)", "starts at 0"),
        ("continue_along(log(z), z, r e^(i t), t, 0, 1)", "depends on r"),
        ("continue_along(polylog(2, z), z, 1 - e^(i t)/2, t, 0, 2pi)", "cut of polylog"),
    ],
)
def test_refusals_name_their_cause(statement, message):
    with pytest.raises(ScarabError, match=message):
        run(statement)


@pytest.mark.parametrize(
    ("constant", "text"),
    [
        ("diff(zeta(x), x) where x = 2", "-0.937548254315844"),
        ("sum(1/k^k, k, 1, inf)", "1.29128599706266"),
        ("sqrt(5 + 2 sqrt(6)) - sqrt(2) - sqrt(3)", "0.0"),
        ("floor(log(8)/log(2))", "3.0"),
    ],
)
def test_digits_of_what_has_no_closed_form_or_lies_on_a_jump(constant, text):
    outcome = run(f"N({constant})")
    assert (term_text(outcome.term), outcome.notes) == (text, ())
