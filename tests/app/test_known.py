from PySide6.QtWidgets import QApplication

from scarab.engine.notation.formatter import term_text


def test_one_assumption_is_removed_by_its_button(user):
    user.enter("assume x > 0, x < 3")
    user.click(user.window.panels["Known"].buttons()[0])
    user.settle()
    assert list(map(term_text, user.bench.sheet.scope_at().assumptions)) == ["x < 3"]


def test_a_setting_is_changed_in_the_status_bar_and_undone(user):
    shown = user.window.status.settings["branches"]
    user.click(shown)
    menu = QApplication.activePopupWidget()
    user.click(menu, menu.actionGeometry(menu.actions()[1]).center())
    user.settle()
    assert user.bench.sheet.scope_at().all_branches
    assert shown.text() == "All branches"
    user.bench.undo()
    assert shown.text() == "Principal branch"
