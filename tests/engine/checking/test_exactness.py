import pytest
import sympy

from scarab.engine.checking.balls import ball_value, truth_value
from scarab.engine.reading import read_term


@pytest.mark.parametrize(
    ("relation", "expected"),
    [
        ("unwind(log(-2) + log(3)) = 0", True),
        ("unwind(log(-1 + i) + log(1 + i)) = 0", True),
        ("unwind(-log(-2)) = -1", True),
        ("unwind(3 log(1 + sqrt(3) i)) = 0", True),
        ("unwind(3 log(1 + (sqrt(3) + 10^-90) i)) = 1", True),
        ("floor(log(8)/log(2)) = 3", True),
        ("floor(sqrt(2) sqrt(8) - 10^-80) = 3", True),
        ("log(6) = log(2) + log(3)", True),
        ("log(6 + 10^-100) = log(2) + log(3)", False),
        ("sin(pi/2 + 2i) in Reals", True),
        ("sqrt(3 + 2 sqrt(2)) = 1 + sqrt(2) + 10^-200", False),
        ("atan(1/2) + atan(1/3) < pi/4", False),
        ("sin(1)^2 + cos(1)^2 = 1", None),
    ],
)
def test_what_straddles_is_settled_or_left_open(relation, expected):
    assert truth_value(read_term(relation), {}) is expected


@pytest.mark.parametrize(
    "polynomial",
    ["x^7 - 3*x^2 + 5", "x^4 + 3*x^2 + 1", "x^4 + 8*x + 48", "(x^2 + 1)*(x^3 - 2)"],
)
def test_roots_are_numbered_as_in_sympy(polynomial):
    theirs = sympy.Poly(sympy.sympify(polynomial)).all_roots(radicals=False)
    for place, root in enumerate(theirs, start=1):
        scale, bare = root.as_coeff_Mul()
        ours = ball_value(read_term(f"root_of({polynomial}, x, {place})"), {}, 64)
        assert complex(ours) == pytest.approx(complex(scale * bare.eval_approx(8)), rel=1e-6)
