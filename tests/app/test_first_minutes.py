from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPushButton

from scarab.engine.terms import Selection
from scarab.engine.worksheet.step import Target


def offer(user, title):
    panel = user.window.panels["Actions"]
    user.wait(lambda: any(choice.text() == title for choice in panel.choices))
    return next(choice for choice in panel.choices if choice.text() == title)


def test_a_maximum_by_keyboard(user):
    user.type("3x-x^2\n")
    user.settle()
    user.press(Qt.Key_K, Qt.ControlModifier)
    user.type("maximum\n")
    user.wait(lambda: user.page.question)
    user.page.question.accept()
    user.settle()
    assert user.results()[-1] == "x=3/2"
    assert "local maximum" in user.view(2).step.notes[0]


def test_the_last_result_has_offers_without_a_click(user):
    user.enter("x^2 + a", "a = 3")
    user.wait(lambda: user.bench.offers.target == Target(user.view(2).step.id))
    assert user.bench.selection is None
    user.bench.undo()
    user.wait(lambda: user.bench.offers.target == Target(user.view(1).step.id))
    user.enter("b := 2")
    assert user.bench.offers.target is None


def test_each_solution_is_offered_for_substitution(user):
    user.enter("x^3 + y", "solve(x^2 = 4, x)")
    user.bench.select(Target(user.view(2).step.id))
    offer(user, "Substitute solution 2 into step 1").click()
    user.settle()
    assert user.results()[-1] in ("8+y", "y+8")
    assert user.view(3).step.recipe.using.selection == Selection((1,))


def test_an_example_has_its_title(user):
    user.choose("Damped oscillator")
    assert user.window.file.name == "Damped oscillator"
    assert user.window.windowTitle().startswith("Damped oscillator")
    plots = [user.page.reveal(step_id).plot for step_id in user.page.paper.shown]
    assert {plot.picture.dormant for plot in plots if plot} == {False}


def test_pasting_from_the_menu_while_a_step_is_selected(user):
    user.enter("x")
    user.type("↑")
    QGuiApplication.clipboard().setText(r"\frac{a}{b}")
    user.choose("Paste")
    assert user.page.entry.editor.text() == "a/b"
    user.page.entry.editor.select_all()
    user.choose("Cut")
    assert not user.page.entry.editor.row()


def test_an_empty_page_offers_the_last_worksheet(user, tmp_path):
    user.enter("x + 1")
    user.window.file_menu.save_to(tmp_path / "R&D.scarab")
    second = user.window.new_window()
    user.window.close()
    links = second.page.welcome.findChildren(QPushButton)
    next(link for link in links if link.text() == "R&&D").click()
    assert (second.file.name, len(second.bench.sheet.steps)) == ("R&D", 1)


def test_the_keys_fit_a_small_screen(user):
    user.choose("Keys and mouse")
    size = user.window.findChild(QDialog).sizeHint()
    assert size.width() <= 1280
    assert size.height() <= 660


def test_a_value_is_not_offered_to_an_equation_that_it_does_not_fit(user):
    user.enter("x^2 = 7", "x + y", "x = 1")
    user.bench.select(Target(user.view(3).step.id))
    user.wait(lambda: not user.bench.offers.is_searching)
    titles = [found.action.title for found in user.bench.offers.offers]
    assert "Substitute into step 2" in titles
    assert "Substitute into step 1" not in titles
