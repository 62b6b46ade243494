import pickle

import pytest

from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.terms import (
    ONE,
    Name,
    Packed,
    Selection,
    call,
    free_names,
    heads,
    replace_selected,
    substitute,
    subterms,
)
from scarab.engine.terms.digits import from_digits, to_digits

x, y = Name("x"), Name("y")


def test_a_deep_shared_term_is_walked_and_sent_once():
    term = x
    for _ in range(20_000):
        term = call(heads.ADD, term, call(heads.MULTIPLY, term, ONE))
    assert len(list(subterms(term))) == 40_002
    assert pickle.loads(pickle.dumps(term)) is term
    assert free_names(substitute(term, {x: y})) == {y}


def test_a_packed_sum_opens_as_the_parser_would_read_it():
    text = "-3/2*x^2*y + x/3 - y + 7 + O(x^3)"
    packed = pickle.loads(pickle.dumps(Packed(heads.ADD, 5, lambda: text, [x, y], native=object())))
    assert packed.operand(2) is read_term("-y")
    assert "args" not in vars(packed)
    assert packed.opened() is read_term(text)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("sum(x y, y, 1, x)", "sum(y*y_1, y_1, 1, y)"),
        ("sum(x, x, 1, x)", "sum(x, x, 1, y)"),
        ("diff(f(x), x)", "diff(f(x), x) where x = y"),
    ],
)
def test_substitution_captures_nothing(before, after):
    assert term_text(substitute(read_term(before), {x: y})) == after


def test_replacing_operands_that_are_not_neighbours():
    whole, place = replace_selected(
        read_term("a + c + b"), Selection((), (0, 2)), read_term("p + q")
    )
    assert (term_text(whole), place) == ("p + q + c", Selection((), (0, 1)))


def test_long_integers():
    assert to_digits(-(10**30_000) - 7) == "-1" + "0" * 29_999 + "7"
    assert from_digits(to_digits(7**20_000)) == 7**20_000
