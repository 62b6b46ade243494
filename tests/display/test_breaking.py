from itertools import combinations

import pytest

from scarab.display import typeset
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.latex import read_latex
from scarab.engine.notation.nodes import Token, name, symbol
from scarab.engine.notation.places import Span, slots_of
from scarab.engine.reading import read_term


def terms(count):
    return " + ".join(f"{37 * k}*x^{k}*y" for k in range(2, count + 2))


def laid_out(text, width=400):
    return typeset(format_term(read_term(text)).row, 20, width=width)


def tokens(row, address=()):
    for index, node in enumerate(row):
        if isinstance(node, Token):
            yield Span(address, index, index + 1)
        for slot, inner in slots_of(node):
            yield from tokens(inner, (*address, (index, slot)))


def first_nodes(layout):
    return [layout.row[line.start] for line in layout.box.lines[1:]]


WIDE = {
    "sum": f"y = {terms(15)}",
    "brackets": f"3a ({terms(12)})^2 (x + 1) - 7",
    "nested": f"sin(1 + 2({terms(14)})) + z",
    "numerator": f"({terms(9)})/(x + 1) + 1",
    "linear": f"a*(({terms(25)})/({terms(9)}))*b",
    "root": f"sqrt({terms(12)})",
    "exponent": f"e^({terms(20)})",
    "integer": f"{7**200} x + 1",
    "product": "*".join(f"(x + {k})" for k in range(14)),
    "list": str(list(range(50))),
    "matrix": f"[[{terms(6)}, 1], [2, {terms(5)}]]",
}


@pytest.mark.parametrize("width", [400, 530])
@pytest.mark.parametrize("kind", WIDE)
def test_it_fits_and_every_token_is_found_again(kind, width):
    layout = laid_out(WIDE[kind], width)
    assert layout.width <= width < laid_out(WIDE[kind], None).width
    for span in tokens(layout.row):
        for rect in layout.rects(span):
            assert rect.x >= 0 and rect.right <= layout.width + 1e-6
            assert layout.hit(*rect.centre).span == span


@pytest.mark.parametrize("kind", ["sum", "brackets", "nested", "list", "linear"])
def test_a_click_on_a_caret_gives_its_place(kind):
    layout = laid_out(WIDE[kind])
    for span in tokens(layout.row):
        centre = layout.caret(span.address, span.start).centre
        assert layout.nearest_place(*centre, within=span.address) == (span.address, span.start)


def test_relations_break_first_and_line_up():
    layout = laid_out(f"y = {terms(3)} = {terms(3)} = {terms(3)}")
    assert first_nodes(layout) == [symbol("=")] * 2
    lines = layout.box.lines
    assert lines[1].lefts[0] == pytest.approx(lines[0].lefts[1])


def test_sums_break_before_products_and_are_indented():
    layout = laid_out(terms(20))
    assert set(first_nodes(layout)) == {symbol("+")}
    assert all(line.lefts[0] == pytest.approx(1) for line in layout.box.lines[1:])


def test_a_deep_nest_stays_near_its_room():
    layout = laid_out("".join(f"{k} + x*(" for k in range(100, 125)) + "1 + x" + ")" * 25, 600)
    assert layout.width < 700
    for span in tokens(layout.row):
        (rect,) = layout.rects(span)
        assert layout.hit(*rect.centre).span == span


def test_a_list_breaks_between_its_relations():
    layout = laid_out("[" + ", ".join(f"x + {k} < y" for k in range(9)) + "]")
    lines = layout.box.lines[0].boxes[0].slots[0].row.lines
    assert {layout.row[0].body[line.start] for line in lines} == {name("x")}


def test_each_alternative_gets_a_line():
    assert len(laid_out(f"x = 1 or x = 2 or x = {terms(3)}").box.lines) == 3


@pytest.mark.parametrize("kind", ["sum", "brackets", "integer"])
def test_a_selection_has_one_rectangle_on_each_line(kind):
    layout = laid_out(WIDE[kind])
    rects = layout.rects(Span((), 0, len(layout.row)))
    assert len(rects) > 2
    assert all(upper.bottom <= lower.y for upper, lower in combinations(rects, 2))


def test_a_fraction_goes_linear_only_when_long():
    assert not laid_out(f"({terms(9)})/x").box.lines[0].boxes[0].strips
    assert laid_out(f"({terms(30)})/x").box.lines[0].boxes[0].strips


def test_holes_move_with_their_line():
    row = (*[name("x"), symbol("+")] * 30,)
    layout = typeset(row, 20, width=300, holes=True)
    (hole,) = layout.box.lines[-1].holes
    assert layout.box.lines[-1].lefts[-1] < hole.x < layout.width / 20


def test_limits_stand_under_the_middle_of_a_brace():
    layout = typeset(read_latex(r"\underbrace{a}_{\text{a long remark}}"), 20)
    (base,) = layout.rects(Span(((0, "base"),), 0, 1))
    (limit,) = layout.rects(Span(((1, "subscript"),), 0, 1))
    assert limit.centre[0] == pytest.approx(base.centre[0])
    assert limit.x >= 0 and limit.y > base.bottom
    assert layout.hit(*limit.centre).node.text == "a long remark"


def test_dfrac_and_tfrac_force_their_size():
    heights = [typeset(read_latex(rf"\{k}frac{{a}}{{b}}"), 20).height for k in ("t", "", "d")]
    assert heights[0] < heights[1] == heights[2]
