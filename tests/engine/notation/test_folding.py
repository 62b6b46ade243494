from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.nodes import Elision
from scarab.engine.notation.places import row_at
from scarab.engine.reading import read_term
from scarab.engine.terms import Integer, Name, Packed, heads, subterm_at


def elisions(row):
    return [node for node in row if isinstance(node, Elision)]


def test_a_long_sum_folds_unopened_and_each_click_shows_more():
    text = " + ".join(f"{n + 2}*x^{n + 2}" for n in range(12_000))
    term = Packed(heads.ADD, 12_000, text, [Name("x")])
    written = format_term(term, Folding())
    (folded,) = elisions(written.row)
    shown = [path for path in written.spans if len(path) == 1]
    assert folded.label == f"⋯ {12_000 - len(shown):,} more terms"
    assert (11_999,) in shown
    assert "args" not in vars(term)
    (later,) = elisions(format_term(term, Folding().unfolded(folded.path)).row)
    assert 12_000 - later.count >= 2 * len(shown)


def test_a_large_matrix_keeps_its_corners():
    term = read_term(str([[100 * m + n for n in range(40)] for m in range(30)]))
    written = format_term(term, Folding())
    cells = written.row[0].body[0].cells
    assert (len(cells), len(cells[0])) == (8, 8)
    assert cells[6][6][0].label == f"⋱ {30 * 40 - 7 * 7:,} more entries"
    for path, span in written.spans.items():
        if len(path) == 2:
            assert row_at(written.row, span.address)[0].text == str(subterm_at(term, path).value)
    assert (29, 39) in written.spans
    whole = format_term(term, Folding(opened=((),) * 3))
    assert whole.row == format_term(term).row


def test_a_long_number_keeps_both_ends():
    first, folded, last = format_term(Integer(10**9000 + 7), Folding()).row
    assert len(first.text) + folded.count + len(last.text) == 9001
    assert last.text.endswith("07")
