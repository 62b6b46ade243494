import pytest

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.actions import offers, transform
from scarab.engine.terms import WHOLE, Selection

CIRCLE = "rule r: sin(?a)^2 + cos(?a)^2 -> 1"
LINEAR = "rule l: L(?u + ?v) -> L(?u) + L(?v); rule l: L(?c ?u) -> ?c L(?u) if free_of(?c, x, y)"


@pytest.mark.parametrize(
    ("script", "text"),
    [
        ("rule r: f(?x + ?y, ?x - ?y, 2?x) -> ?x^?y; apply(f(5, 1, 6), r)", "9"),
        (f"{CIRCLE}; apply(cos(2t)^2 + y + sin(2t)^2 + sin(x)^2 + cos(x)^2, r, times=1)", "2 + y"),
        ("apply(g(x), g(?a x + ?b) -> [?a, ?b])", "[1, 0]"),
        (f"{LINEAR}; apply(L(3x + a y), l)", "3*L(x) + a*L(y)"),
        ("apply(f(0), f(?x) -> f(?x + 1), times=2)", "f(2)"),
        ("apply(f(1) + g(f(1)), f(?x) -> 2, at=top)", "f(1) + g(f(1))"),
        ("apply(a_3 + b, a_(?n) -> ?n^2)", "9 + b"),
        ("rule r: f(?x) -> 1; rule r: f(?x) -> 2; apply(f(0), r)", "2"),
        ("apply(x + sum(f(x), x, 1, n), x -> 2)", "2 + sum(f(x), x, 1, n)"),
        ("assume k > 0; apply(sum(f(k), k, m, n), f(?x) -> 1 if ?x > 0)", "sum(f(k), k, m, n)"),
        ("make_rule(sin(2x) = 2 sin(x) cos(x), d, [x]); apply(sin(6t), d)", "2*sin(3*t)*cos(3*t)"),
    ],
)
def test_rewriting(run, script, text):
    assert run(script).text == text


def test_a_true_rule_is_confirmed_and_a_lost_pole_is_kept(run):
    assert run(f"{CIRCLE}; apply(sin(x)^2 + cos(x)^2, r)").verdict in ("proved", "checked")
    assert run("apply(x/x + 1, ?a/?a -> 1)").conditions == ["x != 0"]


def test_a_false_rule_is_named_on_its_result_and_on_later_steps(run):
    later = run("rule r: sqrt(?x^2) -> ?x; apply(sqrt(y^2), r); expand((% + 1)^2)")
    assert later.verdict == "unchecked"
    assert "depends on the rule r" in later.notes


def test_a_false_rule_is_confirmed_where_it_is_true(run):
    assert run("assume y > 0; apply(sqrt(y^2), sqrt(?x^2) -> ?x)").verdict != "unchecked"


def test_a_wildcard_is_no_constant_to_the_checker(run):
    assert run("apply(diff(f(x) g(x), [x, n]), diff(?u, [x, n]) -> 0)").verdict == "unchecked"


def test_an_unknown_condition_is_neither_true_nor_false(run):
    result = run("apply(abs(z), [abs(?x) -> ?x if ?x > 0, abs(?x) -> -?x if not ?x > 0])")
    assert (result.text, "not known" in result.notes) == ("abs(z)", True)


@pytest.mark.parametrize(
    "rule", ["f(?x) -> f(?x + 1)", "f(?x) -> f(1 - ?x)", "f(?x) -> g(f(?x), f(?x))"]
)
def test_an_endless_set_names_its_rule(run, rule):
    with pytest.raises(LimitError, match=r"do not terminate.*was r: f"):
        run(f"rule r: {rule}; apply(f(0), r)")


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("rule r: f(?x) -> ?y", "left of the arrow"),
        ("rule r: x", "arrow"),
        ("apply(x, r)", "no rules"),
    ],
)
def test_bad_rules(run, script, words):
    with pytest.raises(ScarabError, match=words):
        run(script)


def test_a_rule_made_by_an_action_is_declared_and_then_offered(run):
    equation = run("a^2 + b^2 = c^2")
    found = {action.title: action for action, *_ in offers(equation.outcome, WHOLE, equation.scope)}
    action = found["Make a rule from this equation"]
    scope = equation.scope.after(
        transform(equation.outcome, WHOLE, action, equation.scope, None).declaration
    )
    source = run("sqrt(a^2 + b^2) + (a^2 + b^2)^3").outcome
    [action] = [a for a, *_ in offers(source, Selection((0,)), scope) if a.command == "apply"]
    changed = transform(source, Selection((0,)), action, scope, None)
    assert changed.term is run("sqrt(c^2) + (a^2 + b^2)^3").outcome.term


def test_side_relations_remove_the_names_that_they_tie(run):
    assert run("simplify(x^4 + y^4, given=[x + y = 1, x y = p])").text == "2*p^2 - 4*p + 1"


@pytest.mark.parametrize("rule", ["f(?x) -> 0", "sqrt(?x^2) -> ?x if ?x > 0"])
def test_rules_that_do_not_fire_are_not_offered(run, rule):
    done = run(f"rule r: {rule}; sqrt(y^2)")
    assert "apply" not in [found[0].command for found in offers(done.outcome, WHOLE, done.scope)]
