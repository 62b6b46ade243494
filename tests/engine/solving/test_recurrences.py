import pytest

from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.solving.recurrences import answers
from scarab.engine.solving.recurrences.closed_forms import General
from scarab.engine.terms import ZERO, Integer, Name, substitute


@pytest.mark.parametrize(
    ("script", "index", "value"),
    [
        ("rsolve([a_(n+2) = a_(n+1) + a_n, a_0 = 0, a_1 = 1], a_n)", 30, "832040"),
        ("rsolve([a(n) = a(n-1) + n^2, a(0) = 0], a(n))", 24, "4900"),
        ("rsolve([a_n = n a_(n-1) + (-1)^n, a_0 = 1], a_n)", 9, "133496"),
        ("rsolve([(n + 2) a_(n+1) = (4n + 2) a_n, a_0 = 1])", 10, "16796"),
        ("rsolve([a_(n+2) = -a_n, a_0 = 1, a_1 = 5])", 31, "-5"),
        ("rsolve([a_(n+1) = 2a_n + 2^n, a_1 = 1])", 10, "5120"),
        ("rsolve([a_(n+1) = r a_n + 1, a_0 = 0], a_n)", 3, "r^2 + r + 1"),
        ("h(n) := 1 if n < 2; h(n) := 2h(n-1) + 1 if n >= 2; rsolve(h(n))", 10, "1023"),
    ],
)
def test_closed_forms(run, script, index, value):
    outcome = run(script)
    found = substitute(outcome.term.args[1], {Name("n"): Integer(index)})
    assert outcome.judgement.verdict is Verdict.CHECKED
    assert compare(found, read_term(value), Scope()).verdict in (Verdict.PROVED, Verdict.CHECKED)


def test_a_starting_value_outside_the_pattern_is_outside_the_conditions(run):
    outcome = run("c_0 := 5; c_1 := 1; c_(n+1) := 3c_n; rsolve(c_n)")
    assert "n >= 1" in map(term_text, outcome.conditions)


def test_a_wrong_candidate_is_not_shown(run, monkeypatch):
    monkeypatch.setattr(answers, "_ROUTES", [lambda *_: General([read_term("3^n")], ZERO)])
    assert run("rsolve(a_(n+1) = 2a_n, a_n)").term.head == "rsolve"


def test_a_nonlinear_recurrence_stays_undone(run):
    outcome = run("rsolve(a_(n+1) = a_n^2, a_n)")
    assert outcome.term.head == "rsolve"
    assert "linear" in outcome.notes[0]


def test_starting_values_that_contradict(run):
    with pytest.raises(ScarabError, match="No solution"):
        run("rsolve([a_(n+1) = a_n, a_0 = 0, a_1 = 1], a_n)")
