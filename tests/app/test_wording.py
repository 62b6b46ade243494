import pytest

from scarab.app.wording import described, readable
from scarab.engine.commands.declaration import Action
from scarab.engine.reading import read_term


@pytest.mark.parametrize(
    ("plain", "printed"),
    [
        ("the value is e^(-1).", "the value is e⁻¹."),
        ("if x^2 - 1 != -2*sqrt(pi + 1)", "if x² − 1 ≠ −2·√(π + 1)"),
        ("x^2.5 and 2^3^x and x^2!", "x^2.5 and 2^3^x and x^2!"),
        ("a non-zero pivot, within 1e-5; see --complex", None),
    ],
)
def test_formulas_in_notes(plain, printed):
    assert readable(plain) == (printed or plain)


@pytest.mark.parametrize("text", ["e^(-12)", "x^2 - 1 != -2*sqrt(pi + 1)", "sqrt(2)*x <= inf"])
def test_what_is_printed_can_be_typed(text):
    assert read_term(readable(text)) is read_term(text)


@pytest.mark.parametrize(
    ("command", "arguments", "title", "words"),
    [
        ("series", ["theta", "0", "6"], "", "Series in θ about 0, to order 6"),
        ("integrate", ["x", "-1", "inf"], "Integrate", "Integrate over x from −1 to ∞"),
        ("solve", ["x"], "Solve for x", "Solve for x"),
        ("plot", ["x", "0", "1"], "", "Plot"),
    ],
)
def test_a_step_says_what_it_was_given(command, arguments, title, words):
    assert described(Action(command, tuple(map(read_term, arguments)), title)) == words
