from dataclasses import replace

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from scarab.display import Layout, typeset
from scarab.display.boxes import RowBox
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Fraction,
    Grid,
    Radical,
    Scripts,
    Token,
    digits,
    name,
    symbol,
)
from scarab.engine.notation.places import Span, slots_of

SIZE = 20
X, PLUS, ONE = name("x"), symbol("+"), digits("1")
QUOTIENT = (Fraction((X,), (X, PLUS, ONE)), PLUS, Fence("(", (X,), ")"))

tokens = st.sampled_from(
    [*map(name, ["x", "f", "V", "j", "sin", "alpha"]), ONE, *map(symbol, "+-=,")]
)


def rows_of(slot):
    optional = st.none() | slot
    structures = st.one_of(
        st.builds(Fraction, slot, slot, st.booleans()),
        st.builds(Radical, slot, optional),
        st.builds(Fence, st.sampled_from("(|{"), slot, st.sampled_from([")", ""])),
        st.builds(BigOperator, st.sampled_from(["∑", "∫", "lim"]), optional, optional),
        st.builds(Accent, st.sampled_from(["hat", "overline", "underbrace"]), slot),
        st.builds(Grid, st.tuples(st.tuples(slot, slot), st.tuples(slot, slot))),
    )
    scripted = st.tuples(tokens | structures, st.builds(Scripts, optional, slot))
    groups = st.lists(st.tuples(tokens | structures) | scripted, min_size=1, max_size=3)
    return groups.map(lambda found: sum(found, ()))


rows = st.recursive(st.lists(tokens, max_size=3).map(tuple), rows_of, max_leaves=12)
seeded = settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


def every_row(row, address=()):
    yield address, row
    for index, node in enumerate(row):
        for slot, inner in slots_of(node):
            yield from every_row(inner, (*address, (index, slot)))


def glyph_centres(layout, row, box, x, y, address=()):
    (line,) = box.lines
    for index, (node, inner, left) in enumerate(zip(row, line.boxes, line.lefts, strict=True)):
        if isinstance(node, Token):
            for mark in inner.marks:
                ink = mark.ink.moved(x + left, y).scaled(SIZE).moved(0, layout.baseline)
                yield Span(address, index, index + 1), ink.centre
        for placed, (slot, nodes) in zip(inner.slots, slots_of(node), strict=True):
            origin = (x + left + placed.x, y + placed.y)
            yield from glyph_centres(layout, nodes, placed.row, *origin, (*address, (index, slot)))


@seeded
@given(rows)
def test_every_glyphs_centre_leads_to_its_token(row):
    layout = typeset(row, SIZE, holes=True)
    for span, centre in glyph_centres(layout, row, layout.box, 0, 0):
        assert layout.hit(*centre).span == span
        assert layout.rects(span)[0].contains(*centre)


@seeded
@given(rows)
def test_a_click_on_a_caret_puts_it_there(row):
    layout = typeset(row, SIZE, holes=True)
    for address, nodes in every_row(row):
        for index in range(len(nodes) + 1):
            caret = layout.caret(address, index)
            assert 0 <= caret.y < caret.bottom <= layout.height + 1e-9
            found = layout.caret(*layout.nearest_place(*caret.centre, within=address))
            assert found.x == approx(caret.x)
            found = layout.caret(*layout.nearest_place(*caret.centre))
            assert found.distance(*caret.centre) < 0.15 * SIZE


@seeded
@given(rows, st.booleans(), st.floats(-0.5, 1.5), st.floats(-0.5, 1.5))
def test_any_point_gives_a_valid_place(row, holes, across, down):
    layout = typeset(row, SIZE, holes=holes)
    address, index = layout.nearest_place(across * layout.width, down * layout.height)
    assert 0 <= index <= len(dict(every_row(row))[address])


def test_a_bar_and_a_bracket_give_their_node():
    layout = typeset(QUOTIENT, SIZE)
    axis = layout.baseline - 0.258 * SIZE
    assert layout.hit(layout.rects(Span((), 0, 1))[0].centre[0], axis).node is QUOTIENT[0]
    assert layout.hit(layout.width - 3, axis).node is QUOTIENT[2]


def test_a_gap_gives_the_nearer_node_and_outside_gives_none():
    layout = typeset((X, PLUS, ONE), SIZE)
    (plus,) = layout.rects(Span((), 1, 2))
    assert layout.hit(plus.x - 1, layout.baseline).node is PLUS
    assert layout.hit(plus.right + 4, layout.baseline).node is ONE
    assert layout.hit(layout.width + 1, layout.baseline) is None
    assert typeset((), SIZE).hit(0, 1) is None


def test_clicks_beside_and_above_a_fraction():
    layout = typeset(QUOTIENT, SIZE)
    numerator, denominator = ((0, "numerator"),), ((0, "denominator"),)
    end = layout.caret(numerator, 1)
    assert layout.nearest_place(end.x + 4, end.centre[1]) == (numerator, 1)
    assert layout.nearest_place(end.x, -100) == (numerator, 1)
    assert layout.nearest_place(-5, end.centre[1]) == ((), 0)
    assert layout.nearest_place(layout.width + 50, 0) == ((), 3)
    assert layout.nearest_place(0, 0, within=denominator) == (denominator, 0)


def test_a_click_on_a_hole_enters_its_slot():
    layout = typeset((X, Scripts(superscript=())), SIZE, holes=True)
    address = ((1, "superscript"),)
    (hole,) = layout.rects(Span(address, 0, 0))
    assert hole.width > 0
    assert layout.nearest_place(*hole.centre) == (address, 0)


def test_a_row_on_two_lines():
    first, second = (typeset(part, SIZE).box.lines[0] for part in [(X, PLUS), (ONE,)])
    box = RowBox.of([first, replace(second, start=2, y=1.5)], 1.0)
    layout = Layout((X, PLUS, ONE), box, SIZE)
    upper, lower = layout.rects(Span((), 1, 3))
    assert upper.bottom < lower.y
    assert layout.hit(*lower.centre).span == Span((), 2, 3)
    assert layout.nearest_place(*layout.caret((), 3).centre) == ((), 3)
