from itertools import combinations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from scarab.app.cli import main
from scarab.app.formula.view import FormulaView
from scarab.app.knowledge.graph import GraphView
from scarab.engine.knowledge.pages.blocks import HOME, Address, Fact
from scarab.engine.terms import Selection
from scarab.engine.worksheet.step import Target


def browser_of(user):
    user.choose("Knowledge")
    return user.window.panels["Knowledge"].browser


def select(user, number, *path):
    user.bench.select(Target(user.bench.sheet.steps[number - 1].id, Selection(path)))


def test_searching_and_going_back_by_keyboard(user):
    assert "browser" not in vars(user.window.panels["Knowledge"])
    browser = browser_of(user)
    user.type("ArcSin\n")
    assert browser.view.page.title == "Inverse sine"
    user.press(Qt.Key_Left, Qt.AltModifier)
    assert browser.field.text() == "ArcSin"
    user.press(Qt.Key_Left, Qt.AltModifier)
    assert browser.address == HOME
    user.press(Qt.Key_Right, Qt.AltModifier)
    browser.field.selectAll()
    user.type("/[")
    assert "no regular expression" in browser.message.text()


def test_looking_up_applying_and_inserting(user):
    user.enter("sin(2x) + y")
    select(user, 1, 0)
    user.choose("Look up the selection")
    items = browser_of(user).view.items
    assert not items["sinTripleAngle"].is_live
    user.click(items["sinDoubleAngle"].apply_button)
    user.settle()
    assert user.results()[1] == "2sin(x)cos(x)+y"
    user.click(items["sinPythagoras"].insert_button)
    assert user.page.entry.editor.text() == "sin(z)^2 + cos(z)^2 = 1"
    select(user, 1, 0)
    user.wait(lambda: any(o.action.command == "use_formula" for o in user.bench.offers.offers))


def test_the_status_bar_links_to_the_type(user):
    user.enter("x^2 + 1")
    select(user, 1)
    link = user.window.status.findChild(QPushButton, "type")
    assert link.text() == "Polynomials(Integers, x)"
    link.click()
    assert browser_of(user).view.page.title == "Polynomials"


def test_graphs_are_tidy_and_open_their_pages(user):
    browser = browser_of(user)
    for shelf, node in (("type", Address("type", "ring")), ("function", Address("family", "zeta"))):
        browser.open(Address(shelf))
        graph = browser.view.widget().findChild(GraphView)
        assert not any(a.intersects(b) for a, b in combinations(graph.drawing.boxes.values(), 2))
        before = graph.place_of(node)
        graph.zoom(1, before.center())
        assert graph.place_of(node).width() > before.width()
        user.click(graph, before.center().toPoint())
        assert browser.address == node


def test_an_example_runs_and_own_names_show_their_users(user):
    browser = browser_of(user)
    browser.open(Address("command", "cancel"))
    user.click(browser.view.widget().findChild(QPushButton, "run"))
    user.settle()
    assert user.results() == ["x+1"]
    browser.open(Address("own", "k"))
    user.enter("k := 2", "f(x) := k x", "g(k) := k", "f(3)", "g(1)")
    (users,) = [block for block in browser.view.page.blocks if isinstance(block, Fact)]
    assert [link.text for link in users.links] == ["f", "step 5"]


def test_a_family_lists_its_members_side_by_side(user):
    browser = browser_of(user)
    browser.open(Address("family", "bessel"))
    user.settle()
    row = browser.view.widget().findChild(FormulaView).parentWidget()
    assert row.geometry().right() < row.parentWidget().findChild(QLabel).x()


def test_about(capsys):
    assert main(["about", "ln"]) == 0
    assert "From −∞ to 0, continuous from above." in capsys.readouterr().out
    assert main(["about", "--search", "^bessel[jy]$"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 2
    assert main(["about", "--search", "("]) == 1
    assert main(["about", "qqqqq"]) == 1
