"""The widget under the mouse, the clipboard, an input method and the linear mode."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pygments.token import Error, Keyword, Name, Number
from PySide6.QtCore import QMimeData, QPoint, Qt
from PySide6.QtGui import QAccessible, QContextMenuEvent, QInputMethodEvent
from PySide6.QtWidgets import QApplication, QTextEdit

from scarab.editor import MathEdit
from scarab.editor.highlighting import ScarabLexer
from scarab.editor.popup import CompletionPopup
from scarab.editor.state import Caret
from scarab.engine.notation.places import Span, row_at
from scarab.engine.notation.plain import to_text

CONTROL, SHIFT, NONE = Qt.ControlModifier, Qt.ShiftModifier, Qt.NoModifier


@pytest.fixture
def edit(qtbot):
    widget = MathEdit()
    qtbot.addWidget(widget)
    widget.resize(400, 200)
    widget.show()
    return widget


def compact(text):
    return text.replace(" ", "").replace("*", "")


def selected(edit):
    return compact(to_text(edit.selected_row()))


def gap(edit, index, address=()):
    return edit._view.caret_rect(Caret(address, index)).center().toPoint()


def on(edit, index, address=()):
    return (gap(edit, index, address) + gap(edit, index + 1, address)) / 2


def drag(qtbot, edit, start, end):
    qtbot.mousePress(edit, Qt.LeftButton, pos=start)
    qtbot.mouseMove(edit, end)
    qtbot.mouseRelease(edit, Qt.LeftButton, pos=end)


def test_dragging_selects_whole_operands(qtbot, edit):
    qtbot.keyClicks(edit, "ab+cd+12e=f")
    drag(qtbot, edit, gap(edit, 1), gap(edit, 4))
    assert selected(edit) == "ab+cd"
    drag(qtbot, edit, gap(edit, 7), gap(edit, 9))
    assert selected(edit) == "12e"


def test_repeated_clicks_widen(qtbot, edit):
    qtbot.keyClicks(edit, "1/ab+c +d")
    point, seen = on(edit, 0, ((0, "denominator"),)), []
    qtbot.mouseClick(edit, Qt.LeftButton, pos=point)
    for _ in range(4):
        qtbot.mouseDClick(edit, Qt.LeftButton, pos=point)
        seen.append(selected(edit))
    assert seen == ["a", "ab", "ab+c", "1/(ab+c)"]


def test_control_click_adds_a_term(qtbot, edit):
    qtbot.keyClicks(edit, "ax+c+bx")
    for index in (0, 6):
        qtbot.mouseClick(edit, Qt.LeftButton, CONTROL, on(edit, index))
    assert selected(edit) == "ax+bx"
    qtbot.keyClicks(edit, ")")
    assert compact(edit.text()) == "(ax+bx)+c"


def test_the_context_menu_edits_a_matrix(edit):
    edit.set_text("[[1, 2], [3, 4]]")
    point = gap(edit, 1, ((0, "body"), (0, 1)))
    event = QContextMenuEvent(QContextMenuEvent.Mouse, point, edit.mapToGlobal(point))
    QApplication.sendEvent(edit, event)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text().startswith("Remove col")).trigger()
    menu.close()
    assert compact(edit.text()) == "[1,3]"


def test_completion_is_picked_by_enter_or_by_a_click(qtbot, edit):
    with qtbot.assertNotEmitted(edit.submitted):
        qtbot.keyClicks(edit, "\\thet")
        assert edit.text() == ""
        qtbot.keyClick(edit, Qt.Key_Return)
    qtbot.keyClicks(edit, "+\\omeg")
    popup = edit.findChild(CompletionPopup)
    qtbot.mouseClick(popup, Qt.LeftButton, pos=QPoint(40, 16))
    qtbot.keyClicks(edit, "\\q")
    qtbot.keyClick(edit, Qt.Key_Escape)
    assert compact(edit.text()) == "theta+omega"
    assert not popup.isVisible()


def test_our_own_notation_is_pasted_as_it_was(qtbot, edit):
    qtbot.keyClicks(edit, "sum_k=1^n (x/")
    unfinished = edit.row()
    edit.select_all()
    edit.cut()
    edit.paste()
    assert edit.row() == unfinished


def test_mathml_is_preferred_and_a_bad_paste_says_why(qtbot, edit):
    data = QMimeData()
    data.setText("x2")
    data.setData("application/mathml+xml", b"<math><msup><mi>x</mi><mn>2</mn></msup></math>")
    QApplication.clipboard().setMimeData(data)
    edit.paste()
    QApplication.clipboard().setText(r"\frac{1}{")
    with qtbot.waitSignal(edit.refused):
        edit.paste()
    assert edit.text() == "x^2"


def test_set_latex(edit):
    edit.set_latex(r"\frac{pi}{\pi}")
    with pytest.raises(ValueError, match="nosuchthing"):
        edit.set_latex(r"\nosuchthing")
    assert edit.text() in ("(p i)/pi", "(p*i)/pi", "p*i/pi")


def test_preedit_shows_and_is_not_in_the_formula(qtbot, edit):
    qtbot.keyClicks(edit, "x")
    before = edit.grab().toImage()
    with qtbot.assertNotEmitted(edit.changed):
        QApplication.sendEvent(edit, QInputMethodEvent("^", []))
    assert edit.grab().toImage() != before
    commit = QInputMethodEvent("", [])
    commit.setCommitString("²")
    QApplication.sendEvent(edit, commit)
    assert edit.text() == "x^2"


def test_the_linear_mode_shows_its_formula_live(qtbot, edit):
    qtbot.keyClicks(edit, "1/x")
    typed = edit.row()
    qtbot.keyClick(edit, Qt.Key_L, CONTROL)
    field = edit.findChild(QTextEdit)
    QApplication.processEvents()
    assert (field.toPlainText(), edit.row()) == ("1/x", typed)
    qtbot.keyClicks(field, " + sqrt(y)")
    assert compact(edit.latex()) == r"\frac{1}{x}+\sqrt{y}"
    with qtbot.waitSignal(edit.submitted):
        qtbot.keyClick(field, Qt.Key_Return)
    qtbot.keyClick(field, Qt.Key_L, CONTROL)
    assert not edit.is_linear()
    edit.undo()
    assert edit.row() == typed


def test_the_lexer():
    tokens = {text: kind for kind, text in ScarabLexer().get_tokens("assume sin(set) in 1..2e3 @")}
    assert tokens["assume"] is tokens["in"] is Keyword
    assert (tokens["sin"], tokens["set"], tokens["2e3"]) == (Name.Builtin, Name, Number)
    assert Error not in tokens.values()


def test_long_input_wraps_and_the_arrows_change_line(qtbot, edit):
    one_line = edit.sizeHint().height()
    qtbot.keyClicks(edit, "+".join(["abc"] * 14))
    assert edit.sizeHint().height() > 2 * one_line
    low = edit.inputMethodQuery(Qt.ImCursorRectangle)
    with qtbot.assertNotEmitted(edit.left_edge):
        qtbot.keyClick(edit, Qt.Key_Up)
    high = edit.inputMethodQuery(Qt.ImCursorRectangle)
    assert high.y() < low.y()
    assert abs(high.x() - low.x()) < 20


def test_a_screen_reader_is_told_the_formula(qtbot, edit):
    qtbot.keyClicks(edit, "x^2=4")
    interface = QAccessible.queryAccessibleInterface(edit)
    assert interface.text(QAccessible.Text.Description) == "x squared equals 4"


TEXTS = [*"xe12+-/^_()[]|=,;\\ ", "sin", "int", "sum_", "sqrt", "\\matrix ", "\\cases ", "\\vec "]
KEYS = [Qt.Key_Left, Qt.Key_Right, Qt.Key_Up, Qt.Key_Down, Qt.Key_Backspace, Qt.Key_Delete]
KEYS += [Qt.Key_Tab, Qt.Key_Return, Qt.Key_Escape, Qt.Key_Comma, Qt.Key_Space]
KEYS += [Qt.Key_X, Qt.Key_V, Qt.Key_Z]
modifiers = st.sampled_from([NONE, CONTROL, SHIFT, CONTROL | SHIFT])
points = st.builds(QPoint, st.integers(1, 150), st.integers(1, 70))
gestures = st.one_of(
    st.tuples(st.just("keyClicks"), st.sampled_from(TEXTS)),
    st.tuples(st.just("keyClicks"), st.sampled_from(TEXTS).map(lambda text: text + "a+b")),
    st.tuples(st.just("keyClick"), st.sampled_from(KEYS), modifiers),
    st.tuples(
        st.sampled_from(["mouseClick", "mouseDClick"]), st.just(Qt.LeftButton), modifiers, points
    ),
    st.tuples(st.just("drag"), points, points),
)


@settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
@given(st.lists(gestures, min_size=10, max_size=40))
def test_no_keys_and_clicks_break_the_editor(qtbot, edit, gestures):
    edit.clear()
    edit.resize(200, 200)
    QApplication.clipboard().setText("y")
    with qtbot.captureExceptions() as raised:
        for kind, *arguments in gestures:
            drag(qtbot, edit, *arguments) if kind == "drag" else getattr(qtbot, kind)(
                edit, *arguments
            )
            state = edit._editor.state
            for span in (Span(state.caret.address, 0, state.caret.index), *state.selections):
                assert 0 <= span.start <= span.end <= len(row_at(state.row, span.address))
        edit.grab()
        edit.text(), edit.latex()
    assert not raised
    edit.run("end")
    while edit.can_undo():
        edit.undo()
    assert edit.row() == ()


def test_the_example_in_the_manual_runs(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "keys.md").read_text(encoding="utf-8")
    example = page.split("```python\n")[1].split("```")[0]
    script = tmp_path / "example.py"
    script.write_text(example.replace("app.exec()", "edit.set_text('y')"), encoding="utf-8")
    assert subprocess.check_output([sys.executable, script], text=True).split() == ["y", "y"]


def test_a_key_lays_out_and_repaints_only_what_it_changed(qtbot, edit):
    edit.resize(400, 900)
    edit.set_text(" + ".join(f"{n}/(x + {n})" for n in range(1, 41)))
    view = edit._view

    def fractions():
        return [box for line in view._layout.box.lines for box in line.boxes if box.slots]

    before = fractions()
    qtbot.keyClick(edit, Qt.Key_Left)
    edit._editor.type("1")
    view.set_row(edit.row())
    assert [old is new for old, new in zip(before, fractions(), strict=True)] == [True] * 39 + [
        False
    ]
    assert 0 < view.damage().height() < view.extent().height() / 2


@pytest.mark.parametrize("is_linear", [False, True])
def test_a_huge_paste_is_refused_and_the_formula_stays(qtbot, edit, is_linear):
    edit.set_text("x^2")
    edit.set_linear(is_linear)
    QApplication.clipboard().setText("x + 1" * 10**6)
    with qtbot.waitSignal(edit.refused) as refusal:
        (edit.focusProxy() or edit).paste()
    assert "100,000 characters" in refusal.args[0]
    assert edit.text() == "x^2"


def test_a_paste_of_deep_brackets_is_refused_by_name(qtbot, edit):
    QApplication.clipboard().setText("(" * 10_000 + "x" + ")" * 10_000)
    with qtbot.waitSignal(edit.refused) as refusal:
        edit.paste()
    assert "50 levels" in refusal.args[0] and edit.text() == ""
