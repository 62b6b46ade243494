import pytest

from scarab.engine.evaluation import actions
from scarab.engine.evaluation.search import Search
from scarab.engine.outcome import AS_WRITTEN, Outcome, Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Selection


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(actions, "PREVIEW_SECONDS", (600,))


def offered(text, *path):
    found = actions.offers(Outcome(read_term(text), judgement=AS_WRITTEN), Selection(path), Scope())
    return {action.command: preview for action, _, preview in found}


@pytest.mark.parametrize(
    ("text", "path", "wanted", "unwanted"),
    [
        ("x^2 + 6x - 7 = 0", (), "solve complete_square", "diff integrate nsolve check coeff"),
        ("x^2 + 6x - 7 = 0", (0,), "factor", "move_term make_rule stationary_points"),
        ("(x + 3)^2 = 16", (), "solve", "factor"),
        ("(x + 3)^2 - 8 = 0", (), "solve expand", ""),
        ("(x + 3)^2 - 8", (), "expand", ""),
        ("x + 3 = -2 sqrt(2) or x + 3 = 2 sqrt(2)", (), "solve", ""),
        ("x = a or x = -a", (), "", "solve"),
        ("x e^(-x)", (), "diff plot stationary_points", "cancel"),
        ("1/(x + 1) - 1/(x + 2)", (), "together", "cancel"),
        ("sin(x) = 1/2", (), "solve", "check"),
        ("f(x) = x^2", (), "diff", ""),
        ("3 + 4i", (), "polar", "N"),
        ("[Integers, Integers]", (), "", "diff plot gcd"),
        ("simplex(a, b, c)", (), "boundary", "diff series"),
        ("(x^2 + 1 :: Polynomials(GF(5), x)) = 0", (), "solve", ""),
    ],
)
def test_what_is_offered(text, path, wanted, unwanted):
    names = offered(text, *path).keys()
    assert names >= set(wanted.split())
    assert names.isdisjoint(unwanted.split())


def test_an_identity_is_offered_with_its_verdict():
    assert offered("sqrt(z^2) = z")["check"].judgement.verdict is Verdict.REFUTED
    assert offered("sin(x)^2 + cos(x)^2 = 1")["check"].judgement.verdict is Verdict.PROVED


def test_a_search_in_stints_finds_the_same():
    asked = Outcome(read_term("x^2 - 1")), Selection(), Scope()
    search, stints = Search(stint=0), []
    while not search.is_over:
        stints.append([action for action, _, _ in actions.offers(*asked, search)])
    assert max(map(len, stints)) == 1
    assert [action for stint in stints for action in stint] == [
        action for action, _, _ in actions.offers(*asked)
    ]
