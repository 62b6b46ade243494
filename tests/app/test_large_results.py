from scarab.engine.notation.nodes import Elision
from scarab.engine.notation.places import Span


def hidden(user):
    row = user.view().formulas[False].row
    return next((n, node.count) for n, node in enumerate(row) if isinstance(node, Elision))


def test_what_was_unfolded_stays_so_after_zooming(user):
    user.enter("expand((x+y+z+1)^12)")
    index, at_first = hidden(user)
    formula = user.view().formulas[False]
    user.click(formula, user.centre(formula, Span((), index, index + 1)))
    unfolded = hidden(user)
    assert unfolded[1] < at_first
    user.window.bench.set_zoom(1.2)
    assert user.view().formulas[False] is not formula
    assert hidden(user) == unfolded
