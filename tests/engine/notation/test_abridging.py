import pytest

from scarab.engine.notation.abridging import abridged_row
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.plain import to_text


def test_an_ordinary_row_is_left_alone():
    row = read_text("expand((x + 1)^2)" + " + x" * 1000)
    assert abridged_row(row) is row


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("x + " * 20_000 + "1", "x + x"),
        ("expand((" + "y + " * 20_000 + "1)^2)", "expand((y + y"),
        ("(" * 1500 + "z + " * 20_000 + "1" + ")" * 1500, "((("),
        ("a" * 100_000, "aaa"),
    ],
    ids=["sum", "call", "nested", "word"],
)
def test_a_long_row_is_cut_to_its_start(text, start):
    shown = to_text(abridged_row(read_text(text)))
    assert shown.lstrip('"').startswith(start) and "…" in shown and len(shown) < 2000
