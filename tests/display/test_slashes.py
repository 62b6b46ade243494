import pytest

from scarab.display import typeset
from scarab.engine.notation.latex import read_latex


def is_slashed(exponent, holes=False):
    row = read_latex(f"e^{{{exponent}}}")
    index = next(n for n, node in enumerate(row[1].superscript) if hasattr(node, "bar"))
    layout = typeset(row, 1, holes=holes)
    above, below = (
        layout.caret(((1, "superscript"), (index, slot)), 0)
        for slot in ("numerator", "denominator")
    )
    return above.y == pytest.approx(below.y)


@pytest.mark.parametrize("exponent", [r"-\frac{t}{2}", r"\frac{x^2}{2}+1", r"\frac{i\pi}{n}"])
def test_a_short_fraction_in_an_exponent_has_a_slash(exponent):
    assert is_slashed(exponent)
    assert not is_slashed(exponent, holes=True)


@pytest.mark.parametrize(
    "exponent", [r"\frac{1}{2}x", r"\frac{t}{2a}", r"\frac{a+b}{2}", r"\frac{\sin x}{2}"]
)
def test_what_a_slash_would_make_ambiguous_keeps_its_bar(exponent):
    assert not is_slashed(exponent)
