from PySide6.QtCore import Qt

from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.places import Span
from scarab.engine.terms import Selection, subterm_at
from scarab.engine.worksheet.step import State

ENDLESS = "factor(2^1277 - 1)"  # composite, and nobody has found a factor


def test_type_point_transform_copy_and_stop(user, qtbot):
    # 1. Typing is typeset as it goes.
    user.type("(x^2→-1)/")
    assert "?" in user.page.entry.editor.text()
    user.type("(x-1)→+log(zw)\n")
    user.settle()
    assert user.results() == ["(x^2-1)/(x-1)+log(zw)"]

    # 2. The numerator's minus sign stands for the numerator.
    formula = user.view(1).main
    minus_one = formula.written.spans[0, 0, 1]
    minus = user.centre(formula, Span(minus_one.address, minus_one.start, minus_one.start + 1))
    qtbot.mouseMove(formula, minus)
    user.wait(lambda: formula.outlined == Selection((0, 0)))
    user.click(formula, minus)
    assert user.selected() == "x^2-1"
    menu = user.right_click(formula, minus)
    user.wait(lambda: not user.bench.offers.is_searching)
    assert "Factor" in [choice.text() for choice in user.window.panels["Actions"].choices]
    factor = next(choice for choice in menu.choices if choice.text() == "Factor")
    preview = factor.formula.row
    user.click(factor)
    user.settle()
    assert user.results()[1] in ("(x-1)(x+1)/(x-1)+log(zw)", "(x+1)(x-1)/(x-1)+log(zw)")
    formula = user.view(2).main
    assert formula.changed == Selection((0, 0))
    assert formula.written.row[0].numerator == preview

    # 3. Repeated clicks widen the selection to the fraction.
    for _ in range(3):
        user.click(formula, user.centre(formula, formula.written.spans[0, 1, 0]))
    assert user.bench.selection.selection == Selection((0,))
    user.choose("Cancel")
    user.settle()
    assert user.results()[2] == "x+1+log(zw)"
    assert [term_text(c) for c in user.view(3).step.outcome.conditions] == ["x != 1"]
    assert user.view(3).conditions.x() > user.view(3).main.geometry().right()

    # 4. Copying takes the whole step, or the selection.
    assert user.copied("LaTeX").startswith(r"x+1+\log")
    formula = user.view(3).main
    assert subterm_at(formula.written.term, (2,)).head == "log"
    user.type("↑←")
    assert user.copied("Python").endswith("log(z*w)")
    assert "x" not in user.copied("Python")
    user.press(Qt.Key_Z, Qt.ControlModifier)
    assert len(user.page.views) == 2
    user.press(Qt.Key_Y, Qt.ControlModifier)
    assert user.results()[2] == "x+1+log(zw)"

    # 5. The window takes keys during endless work, and definitions outlast Stop.
    user.enter("a := 20")
    user.page.entry.editor.set_text(ENDLESS)
    user.type("\na+1")
    user.wait(lambda: user.view(5).progress.stop_button.isVisible())
    user.click(user.view(5).progress.stop_button)
    assert user.view(5).step.state is State.STOPPED
    user.type("\n")
    user.settle()
    assert user.results()[-1] == "21"
