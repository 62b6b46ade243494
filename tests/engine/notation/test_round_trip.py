from hypothesis import given, settings
from hypothesis import strategies as st

from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.parser import parse
from scarab.engine.notation.plain import to_text
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import PI, Apply, Decimal, E, I, Integer, Name, call, heads, subterm_at

VOCABULARY = Scope().vocabulary
NAMES = ["x", "y", "d", "f", "N", "gamma", "mass", "x1", "x_1", "c_p", "v_dot", "alpha", "rank"]
leaves = st.one_of(
    st.sampled_from([*map(Name, NAMES), E, I, PI, Decimal("2.50")]),
    st.integers(0, 12).map(Integer),
)


def grown(inner):
    def nodes(names, least, most):
        return st.builds(
            Apply, st.sampled_from(names), st.lists(inner, min_size=least, max_size=most)
        )

    x, k = Name("x"), Name("k")
    return st.one_of(
        nodes([heads.ADD, heads.MULTIPLY], 2, 4),
        nodes([heads.DIVIDE, heads.POWER, "binomial", "root", "besselj", "u", "log"], 2, 2),
        nodes([heads.NEGATE, "sqrt", "abs", "sin", "log", "exp", "factorial", "floor", "f"], 1, 1),
        nodes([heads.LIST], 2, 2),
        st.builds(lambda body, end: call("sum", body, k, end, end), inner, leaves),
        st.builds(lambda body: call("integrate", body, x), inner),
        st.builds(lambda body: call("diff", body, x), inner),
    )


formulas = st.recursive(leaves, grown, max_leaves=12)
terms = formulas | st.builds(call, st.sampled_from(sorted(heads.RELATIONS)), formulas, formulas)
seeded = settings(max_examples=600, derandomize=True, deadline=None, database=None)


@seeded
@given(terms)
def test_text_reads_back(term):
    text = term_text(term, VOCABULARY)
    assert text.isascii()
    assert read_term(text) is term, text


@seeded
@given(terms)
def test_two_dimensions_read_back(term):
    row = format_term(term, vocabulary=VOCABULARY).row
    assert parse(row, VOCABULARY).term is term, term_text(term)
    assert read_term(to_text(row, VOCABULARY)) is term, to_text(row, VOCABULARY)


@seeded
@given(terms)
def test_formatter_and_parser_agree_on_where_leaves_stand(term):
    written = format_term(term, vocabulary=VOCABULARY)
    parsed = parse(written.row, VOCABULARY)
    for path, span in written.spans.items():
        if isinstance(subterm_at(term, path), Integer) and path in parsed.spans:
            assert parsed.spans[path] == span, term_text(term)
