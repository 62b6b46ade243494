import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term


def found(formula):
    context = Context()
    points = context.evaluate(read_term(f"stationary_points({formula}, x)"))
    return term_text(points), " ".join(context.findings.notes)


@pytest.mark.parametrize(
    ("formula", "points", "words"),
    [
        ("x^3 - 3x", "x = -1 or x = 1", "maximum at x = -1, where the value is 2."),
        ("x + 1/x", "x = -1 or x = 1", "minimum at x = 1, where the value is 2."),
        ("x^4 + 2x^2", "x = 0", "minimum at x = 0"),
        ("-x^4", "x = 0", "maximum at x = 0"),
        ("x^3", "x = 0", "inflection"),
        ("sqrt(x^2 - 1)", "x = 0", "not real"),
        ("x^3 + x", "false", "no real x"),
    ],
)
def test_points_and_their_kinds(formula, points, words):
    text, notes = found(formula)
    assert text == points
    assert words in notes


@pytest.mark.parametrize("formula", ["abs(x)", "x^2 + floor(x)"])
def test_a_corner_or_a_jump_is_not_taken_for_a_stationary_point(formula):
    with pytest.raises(ScarabError, match="corner or a jump"):
        found(formula)
