import pytest

from scarab.display import typeset
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.nodes import Token
from scarab.engine.notation.parser import parse
from scarab.engine.notation.places import row_at
from scarab.engine.scope import Scope


@pytest.mark.parametrize(
    ("text", "leaves"),
    [
        ("(x^2 - 1)/(x - 1) + log(z w)", 7),
        ("(-b + sqrt(b^2 - 4 a c))/(2 a)", 8),
        ("2 sin(x) cos(y) = abs(t)^(1/n)", 6),
        ("[[a, b/2], [c^2, d]]", 6),
    ],
)
def test_pointing_at_a_name_or_number_selects_it(text, leaves):
    written = format_term(parse(read_text(text), Scope().vocabulary).term)
    layout = typeset(written.row, 24)
    parents = {path[:-1] for path in written.spans if path}
    found = 0
    for path, span in written.spans.items():
        if path not in parents and isinstance(row_at(written.row, span.address)[span.start], Token):
            (rect,) = layout.rects(span)
            assert written.selection_at(layout.hit(*rect.centre).span).path == path
            found += 1
    assert found == leaves
