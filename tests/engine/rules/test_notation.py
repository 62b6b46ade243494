from itertools import product

import pytest

from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.actions import transform
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.latex_writer import term_latex
from scarab.engine.notation.parser import parse
from scarab.engine.reading import read_statement, read_term
from scarab.engine.terms import Apply, Name, Selection

WEDGE = "operator a ∧ b: linear, antisymmetric, associative"
ORDERED = "noncommuting A, B"


@pytest.mark.parametrize(
    ("script", "text"),
    [
        (f"{WEDGE}; (x + y) ∧ (x - y)", "-2*wedge(x, y)"),
        (f"{WEDGE}; z ∧ (x ∧ y) - x ∧ y ∧ z", "wedge(wedge(x, y), z) - wedge(wedge(x, y), z)"),
        (f"{WEDGE}; x ∧ y ∧ x", "0"),
        ("operator a @ b: linear, constants = [k]; (k x/2) @ (m y)", "k/2*(x @ m*y)"),
        ("operator a @ b: commutative; y @ x", "x @ y"),
        ("operator a @ b: grouping = right; a @ b := a - b; 5 @ 2 @ 1", "4"),
        ("operator a @ b: precedence = product + 1; a @ b := a + b; 2 * 3 @ 4", "14"),
        ("operator a @ b; a @ b := a + b; 2 * 3 @ 4", "10"),
        ("operator a by b: name = over; a by b := a/b; 6 by 3 + over(1, 1)", "3"),
        ("operator D f; D u := u + 1; 2 D 3", "8"),
        ("operator a†; a† := 2a; 3†^2", "36"),
        ("operator a ∧ b; forget ∧; x > 0 ∧ y > 0", "x > 0 and y > 0"),
        (f"{ORDERED}; expand((A + B)(A - B))", "A^2 - A*B + B*A - B^2"),
        (f"{ORDERED}; simplify(e^A e^B)", "e^A*e^B"),
        (f"{ORDERED}; simplify((A B)^-1 A)", "B^(-1)"),
        (f"{ORDERED}; 2 (A/B) A 3", "6*A*B^(-1)*A"),
        (f"{ORDERED}; factor(A^2 - B^2)", "A^2 - B^2"),
        (f"{ORDERED}; factor(A^2 - 1)", "(A - 1)*(A + 1)"),
        (f"{ORDERED}; diff(B(t)^2, t)", "B'(t)*B(t) + B(t)*B'(t)"),
        (f"{ORDERED}; H := B A; expand(H - A B)", "B*A - A*B"),
        (f"{ORDERED}; expand(x y - y x) where x = A, y = B", "A*B - B*A"),
        (f"{ORDERED}; apply(A B, B A -> 1)", "A*B"),
        (f"{ORDERED}; apply(2 A B A^2, B A -> B)", "2*A*B"),
        (f"{ORDERED}; forget A, B; expand(A B - B A)", "0"),
    ],
)
def test_values(run, script, text):
    assert run(script).text == text


@pytest.mark.parametrize(
    ("script", "verdict"),
    [
        (f"{ORDERED}; check(A B = B A)", "refuted"),
        (f"{ORDERED}; check((A + B)^2 = A^2 + A B + B A + B^2)", "proved"),
        (f"{ORDERED}; check(e^(A + B) = e^A e^B)", "unchecked"),
        (f"{ORDERED}; apply(f(A, B), f(?x, ?y) -> ?x ?y); apply(%, A B -> B A)", "unchecked"),
        ("operator a @ b: linear; check((x (y + 1)) @ z = (x y) @ z + x @ z)", "unchecked"),
    ],
)
def test_verdicts(run, script, verdict):
    assert run(script).verdict == verdict


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (f"{ORDERED}; solve(A x = B, x)", "noncommuting"),
        (f"{ORDERED}; det([[A, 1], [1, B]])", "noncommuting"),
        (f"{ORDERED}; diff(e^(t A + B), t)", "noncommuting"),
        (f"{ORDERED}; series(e^(t A) e^(t B), t, 0, 3)", "noncommuting"),
        (f"{ORDERED}; assume A B - B A = 1", "state a rule"),
        ("operator a + b", "has a meaning already"),
        ("operator a @ b: latex = input", "LaTeX's signs"),
        ("operator a @ b: precedence = 7", "precedence is one of"),
        ("operator ~a: commutative", "one operand"),
        ("operator a @ b: fast", "properties are"),
    ],
)
def test_refusals(run, script, words):
    with pytest.raises(ScarabError, match=words):
        run(script)


def test_a_commutator_is_not_called_false(run):
    assert run(f"{ORDERED}; A B - B A = 1").notes == ""


def test_factors_selected_apart_are_not_brought_together(run):
    source = run(f"{ORDERED}; A B A")
    with pytest.raises(ScarabError, match="not neighbours"):
        transform(source.outcome, Selection((), (0, 2)), Action("expand"), source.scope, None)


@pytest.mark.parametrize(
    "level",
    [
        "relation - 1",
        "sum",
        "sum + 2",
        "product - 1",
        "product",
        "product + 1",
        "power",
        "power + 2",
    ],
)
@pytest.mark.parametrize("shape", ["a @ b", "a op b", "~a", "D a", "a†"])
def test_every_nesting_reads_back(run, shape, level):
    scope = run(f"operator {shape}: precedence = {level}, name = own, latex = star").scope
    x, y, arity = Name("x"), Name("y"), 1 + shape.count("b")
    forms = [("own", arity), ("+", 2), ("*", 2), ("/", 2), ("^", 2), ("-", 1), ("sin", 1), ("=", 2)]
    for (outer, count), (inner, size) in product(forms, forms):
        for place in range(count) if "own" in (outer, inner) else ():
            nested = Apply(inner, [x, y][:size])
            term = Apply(outer, [nested if n == place else Name("z") for n in range(count)])
            vocabulary = scope.vocabulary
            assert parse(format_term(term, vocabulary=vocabulary).row, vocabulary).term is term
            assert read_term(term_text(term, vocabulary), scope) is term
            assert (
                read_statement(term_latex(term, vocabulary), scope, latex=True).parsed.term is term
            )


@pytest.mark.parametrize(
    "text",
    [
        "operator a @ b: linear, precedence = sum - 1, latex = otimes, constants = [k, m]",
        "operator ~a",
        "operator a†",
        "noncommuting A, B",
        "s := {j*k for j in 1..3 if j > 1 for k in 1..j}",
        "C_(n, k) := C_(n - 1, k)",
        "P_(n + 1)(x) := x*P_n(x)",
        "rule r: a_(?n) -> ?n",
    ],
)
def test_statements_read_back(run, text):
    result = run(text)
    term, vocabulary = result.outcome.term, result.scope.vocabulary
    assert read_term(result.text, result.scope) is term
    assert parse(format_term(term, vocabulary=vocabulary).row, vocabulary).term is term
