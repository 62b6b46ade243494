"""Each gesture makes a step, and shows it first."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from scarab.app.panels.palette import Key
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.plain import to_text
from scarab.engine.outcome import Verdict
from scarab.engine.terms import Selection
from scarab.engine.worksheet.step import Target


def send(formula, kind, screen_point):
    held = Qt.NoButton if kind == QEvent.MouseButtonRelease else Qt.LeftButton
    button = Qt.NoButton if kind == QEvent.MouseMove else Qt.LeftButton
    local = QPointF(formula.mapFromGlobal(screen_point))
    event = QMouseEvent(kind, local, QPointF(screen_point), button, held, Qt.NoModifier)
    QApplication.sendEvent(formula, event)


def select(user, number, path):
    user.view(number).formulas[False].setFocus()
    user.bench.select(Target(user.view(number).step.id, Selection(path)))


def carry(user, source, onto):
    """Select a part and drag it. Returns what lets go of it."""
    select(user, *source)
    (formula, start), (other, end) = user.point(*source), user.point(*onto)
    send(formula, QEvent.MouseButtonPress, formula.mapToGlobal(start))
    send(formula, QEvent.MouseMove, other.mapToGlobal(end))
    return lambda: send(formula, QEvent.MouseButtonRelease, other.mapToGlobal(end))


def drag(user, source, onto):
    """The preview, which the new step must match."""
    count = len(user.results())
    let_go = carry(user, source, onto)
    waiting = user.page.drag.card
    user.wait(lambda: user.page.drag.card is not waiting)
    shown = to_text(user.page.drag.card.row).replace(" ", "").replace("*", "")
    assert len(user.results()) == count
    let_go()
    user.settle()
    return shown


def conditions(user):
    return [term_text(c).replace(" ", "") for c in user.view().step.outcome.conditions]


def test_dragging_reorders_moves_divides_and_distributes(user):
    user.enter("a x + b + c = 7")
    assert drag(user, (1, (0, 2)), (1, (0, 0, 0))) == user.results()[-1] == "c+ax+b=7"
    assert drag(user, (2, (0, 2)), (2, (1,))) == user.results()[-1] == "c+ax=7-b"
    user.enter("a x = 7")
    assert drag(user, (4, (0, 0)), (4, (1,))) == user.results()[-1] == "x=7/a"
    user.enter("k*(x + y)")
    assert drag(user, (6, (0,)), (6, (1, 1))) == user.results()[-1] == "kx+ky"

    user.enter("a x = 0")
    drag(user, (8, (0, 0)), (8, (1,)))
    assert (user.results()[-1], conditions(user)) == ("x=0", ["a!=0"])

    let_go = carry(user, (1, (0, 2)), (1, (1,)))
    user.press(Qt.Key_Escape)
    let_go()
    assert len(user.results()) == 9
    assert user.page.drag is None


def test_an_inequality_asks_for_the_sign_and_an_equation_substitutes(user):
    user.enter("a x < 1")
    carry(user, (1, (0, 0)), (1, (1,)))()
    user.settle()
    user.click(user.view().cases[1])
    user.settle()
    assert (user.results(), conditions(user)) == (["ax<1", "x>1/a"], ["a<0"])

    user.enter("u^2 + 1", "u = cancel((t^2 - 1)/(t - 1))")
    assert drag(user, (4, ()), (3, (1,))) == user.results()[-1] == "(t+1)^2+1"
    assert conditions(user) == ["t!=1"]


def test_terms_that_stand_apart_are_factored_together(user):
    user.enter("a x + c + b x")
    user.click(*user.point(1, (0, 0)))
    formula, point = user.point(1, (2, 1))
    user.qtbot.mouseClick(formula, Qt.LeftButton, Qt.ControlModifier, point)
    assert user.selected() == "ax+bx"
    user.choose("Factor")
    user.settle()
    assert user.results()[-1] in ("x(a+b)+c", "(a+b)x+c")

    select(user, 1, (0,))
    user.press(Qt.Key_Right, Qt.ControlModifier)
    user.press(Qt.Key_Right, Qt.ControlModifier)
    user.press(Qt.Key_Space)
    assert user.selected() == "ax+bx"

    user.page.focus_entry()
    user.type("1+x^2→-y^2→")
    for _ in range(5):
        user.press(Qt.Key_Left, Qt.ShiftModifier)
    user.choose("Factor")
    user.wait(lambda: len(user.results()) == 4)
    user.settle()
    assert user.results()[-1] in ("1+(x-y)(x+y)", "1+(x+y)(x-y)")


def test_the_menus_have_each_rearrangement(user):
    def choose(number, path, title, keys=""):
        select(user, number, path)
        user.choose(title)
        user.type(keys)
        user.settle()
        return user.results()[-1]

    user.enter("2x + 3 = y")
    assert choose(1, (0, 0, 1), "Isolate this") == "x=(y-3)/2"
    assert choose(1, (0, 1), "Move left") == "3+2x=y"
    assert choose(1, (0, 1), "Move right") == "2x=y-3"
    assert choose(1, (0, 1), "Do to both sides", "-3\n") == "2x=y-3"
    assert choose(1, (0, 0), "Name this part", "u\n") == "u+3=ywhereu=2x"
    assert choose(1, (), "Substitute", "x=2\n") == "7=y"
    assert choose(1, (0, 1), "Rewrite as", "4-1\n") == "2x+4-1=y"
    assert user.view().step.outcome.judgement.verdict is Verdict.PROVED

    assert choose(1, (0, 0), "Rewrite as", "x^2\n") == "x^2+3=y"
    assert choose(9, (0, 1), "Move term across") == "x^2=y-3"
    assert [user.view(n).step.outcome.judgement.verdict for n in (9, 10)] == [Verdict.REFUTED] * 2


def test_a_formula_is_built_with_the_palette_alone(user):
    palette = user.window.panels["Palette"]

    def press(*titles):
        for title in titles:
            keys = [key for key in palette.findChildren(Key) if key.text() == title]
            user.click(next(key for key in keys if key.isVisible()))

    press("1", "Fraction", "Square root", "x", "Move right, or out", "Move right, or out", "Plus")
    press("Greek letters", "alpha", "Functions and words", "sin", "Latin letters", "t")
    press("Close a bracket", "Relations and operators", "At most", "2", "3", "Delete")
    press("Make a step")
    user.settle()
    assert user.results() == ["1/sqrt(x)+alphasin(t)<=2"]

    press("Structures", "Matrix")
    picker = QApplication.activePopupWidget()
    user.click(picker, picker.cell(2, 1).center().toPoint())
    press("1", "Move right, or out", "2")
    user.choose("Column to the right")
    assert user.page.entry.editor.text().replace(" ", "") == "[[1,?],[2,?]]"
    assert all(key.toolTip() for key in palette.findChildren(Key))
