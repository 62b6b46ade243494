import pytest

from scarab.engine.evaluation.actions import offers, transform
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Selection

MODEL = "p := sqrt(2 - E); q := p^2 + E; F := cosh(p) + q"
FIBONACCI = "F_0 := 0; F_1 := 1; F_n := F_(n-1) + F_(n-2) if n > 1"


@pytest.mark.parametrize(
    ("script", "text"),
    [
        (f"{MODEL}; unfold(F)", "cosh(p) + q"),
        (f"{MODEL}; unfold(p q, p)", "sqrt(2 - E)*q"),
        (f"{MODEL}; unfold(unfold(q))", "sqrt(2 - E)^2 + E"),
        (f"{MODEL}; unfold(diff(F, E))", "sinh(p)*diff(p, E) + diff(q, E)"),
        (f"{MODEL}; integrate(unfold(q), E, 0, 1)", "2"),
        (f"{MODEL}; sum(hold(q), E, 0, 1)", "4"),
        (f"{MODEL}; hold(diff(F, y))", "0"),
        (f"{MODEL}; hold(integrate(q, E, 0, 1))", "2"),
        (f"{MODEL}; fold_back(y sqrt(2 - E))", "y*p"),
        (f"{MODEL}; simplify_staged(F - cosh(p))", "2"),
        (f"{FIBONACCI}; unfold(F_10)", "F_9 + F_8"),
        (f"{FIBONACCI}; unfold(F_10); fold_back(%)", "F_10"),
        (f"{FIBONACCI}; simplify_staged(F_900 - F_899 - F_898)", "0"),
        ("G(t) := t^2 + sin(t); fold_back(y^2 + sin(y) + 3)", "G(y) + 3"),
        ("G(0) := 5; G(t) := sin(t); fold_back(sin(y))", "sin(y)"),
        ("G(t) := a t; hold(diff(G(3), a))", "3"),
        ("u := (a + b + c + d + x + y + z)^90; simplify((u + 1)^2 - u^2 - 2u)", "1"),
        ("A := [[0,1],[0,0]]; B := [[0,0],[1,0]]; simplify_staged(A B - B A)", "[[1, 0], [0, -1]]"),
    ],
)
def test_values(run, script, text):
    assert run(script).text == text


def test_unfolding_a_selected_name_leaves_its_twin(run):
    held = run("u := x + 1; hold(u^2 + sin(u))")
    place = Selection((1, 0))
    [action] = [a for a, *_ in offers(held.outcome, place, held.scope) if a.command == "unfold"]
    assert (
        term_text(transform(held.outcome, place, action, held.scope, None).term)
        == "u^2 + sin(x + 1)"
    )
