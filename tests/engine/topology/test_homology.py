from random import Random

import pytest
from flint import fmpz_mat

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.topology.homology import invariant_factors, ranks_agree

PLANE = "[[1,2,3],[1,3,4],[1,4,5],[1,5,6],[1,2,6],[2,3,5],[3,4,6],[2,4,5],[3,5,6],[2,4,6]]"


def value(text):
    return term_text(Context().evaluate(read_term(text)))


def glued_square(*, flipped):
    """A 3×3 grid of squares with opposite sides joined."""

    def vertex(x, y):
        return 3 * (x % 3) + (-y if flipped and x == 3 else y) % 3

    corners = [(x, y) for x in range(3) for y in range(3)]
    halves = [(x, y, n) for x, y in corners for n in (0, 1)]
    return [[vertex(x, y), vertex(x + n, y + 1 - n), vertex(x + 1, y + 1)] for x, y, n in halves]


TORUS, KLEIN = glued_square(flipped=False), glued_square(flipped=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("simplex(1, 1)", "0"),
        ("simplex(v10, v2)", "-simplex(v2, v10)"),
        ("simplex(1, 2) + simplex(2, 1)", "0"),
        ("2(simplex(1, 3) - simplex(4, 3))", "2*simplex(1, 3) + 2*simplex(3, 4)"),
        ("boundary(boundary(simplex(a, b, c, d)))", "0"),
        (
            "boundary(simplex(1, 2, 3) + simplex(1, 3, 4)) - simplex(4, 1)",
            "simplex(1, 2) + simplex(2, 3) + simplex(3, 4)",
        ),
        ("boundary_matrix([[1, 2, 3]], 1) * boundary_matrix([[1, 2, 3]], 2)", "[[0], [0], [0]]"),
        ("homology(boundary(simplex(1, 2, 3, 4, 5)))", "[Integers, 0, 0, Integers]"),
        ("homology([[1], [a, b]])", "[DirectSum(Integers, Integers), 0]"),
        ("homology(faces([[1, 2, 3, 4, 5, 6]], 1), 1)", "Vectors(Integers, 10)"),
        (f"homology({PLANE})", "[Integers, Mod(2), 0]"),
        (f"homology({PLANE}, over=Rationals)", "[Rationals, 0, 0]"),
        (f"homology({PLANE}, over=GF(2))", "[GF(2), GF(2), GF(2)]"),
        (f"homology({PLANE}, over=Mod(4))", "[Mod(4), Mod(2), Mod(2)]"),
        (f"homology({TORUS})", "[Integers, DirectSum(Integers, Integers), Integers]"),
        (f"homology({KLEIN})", "[Integers, DirectSum(Integers, Mod(2)), 0]"),
        (f"[euler_characteristic({KLEIN}), euler_characteristic({PLANE})]", "[0, 1]"),
    ],
)
def test_results(text, expected):
    assert value(text) == expected


def test_sparse_elimination_agrees_with_a_dense_smith_form():
    dice = Random(2)
    for _ in range(100):
        rows = [[dice.choice([0, 0, 0, 1, -1, 2, 3]) for _ in range(5)] for _ in range(6)]
        columns = [{n: entry for n, entry in enumerate(row) if entry} for row in rows]
        assert invariant_factors(columns) == [n for n in fmpz_mat(rows).snf().entries() if n]


def test_lost_torsion_is_caught():
    assert ranks_agree([{0: 2}], [2])
    assert not ranks_agree([{0: 2}], [1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("homology([1, 2, 3])", "list of simplices"),
        ("homology([[1, 1, 2]])", "all different"),
        ("homology([[1/2, 2]])", "whole number or a name"),
        (f"homology([{list(range(30))}])", "limit"),
        ("simplex(1, 2) + 1", "A chain is"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ScarabError, match=message):
        value(text)


def test_a_chain_that_is_no_cycle_is_refuted():
    context = Context()
    context.evaluate(read_term("check(boundary(simplex(1, 2, 3)) = 0)"))
    assert context.findings.last.judgement.verdict == "refuted"
