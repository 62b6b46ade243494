"""Each function against mpmath, on its cuts and off them."""

from fractions import Fraction

import mpmath
import pytest

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.ball_functions import BALL_FUNCTIONS
from scarab.engine.checking.balls import ball_value
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import call, list_of, number

POINTS = [
    Gaussian(Fraction(real), Fraction(imag))
    for real, imag in [
        *[(x, 0) for x in ("7/3", "-7/3", "1/3", "-1/3")],
        *[(0, y) for y in ("7/3", "-7/3", "1/3", "-1/3")],
        ("-4/3", "2/5"),
    ]
]
MPMATH_NAMES = {
    "abs": "fabs",
    "ceiling": "ceil",
    "factorial2": "fac2",
    "elliptic_k": "ellipk",
    "elliptic_e": "ellipe",
    "elliptic_f": "ellipf",
    "elliptic_pi": "ellippi",
    "chebyshevt": "chebyt",
    "chebyshevu": "chebyu",
    "assoc_laguerre": "laguerre",
}
REFERENCES = {
    ("airyaiprime", 1): lambda z: mpmath.airyai(z, 1),
    ("airybiprime", 1): lambda z: mpmath.airybi(z, 1),
    ("root", 2): lambda z, n: z ** (1 / n),
    ("uppergamma", 2): mpmath.gammainc,
    ("lowergamma", 2): lambda a, z: mpmath.gamma(a) - mpmath.gammainc(a, z),
    ("laguerre", 2): lambda n, z: mpmath.laguerre(n, 0, z),
    ("polygamma", 2): lambda n, z: mpmath.psi(int(n), z),
    ("bernoulli", 1): lambda n: -n * mpmath.zeta(1 - n),
    ("bernoulli", 2): lambda n, z: mpmath.bernpoly(int(n), z),
    ("harmonic", 2): lambda m, z: mpmath.zeta(z) - mpmath.zeta(z, m + 1),
    ("unwind", 1): lambda z: mpmath.ceil((mpmath.im(z) - mpmath.pi) / (2 * mpmath.pi)),
    ("csgn", 1): lambda z: mpmath.sqrt(z * z) / z,
}
# Tested one by one below: they take real arguments, lists or a branch.
APART = {"atan2", "mod", "min", "max", "heaviside", "diracdelta", "hyper"}
WHOLE_PARAMETER = {"polygamma", "bernoulli", "polylog", "zeta"}
KEYS = [key for key in BALL_FUNCTIONS if key[0] not in APART and key != ("lambertw", 2)]


def as_mpmath(value):
    real, imag = (
        mpmath.mpf(part.numerator) / part.denominator for part in (value.real, value.imag)
    )
    return mpmath.mpc(real, imag) if imag else real


def test_every_function_has_a_value():
    for name in functions().keys() - {"cases", "O", "root_of"}:
        for arity in functions()[name].arities or [0]:
            assert (name, arity) in BALL_FUNCTIONS


@pytest.mark.parametrize(("name", "arity"), KEYS)
def test_values_are_mpmaths(name, arity):
    reference = REFERENCES.get((name, arity)) or getattr(mpmath, MPMATH_NAMES.get(name, name))
    first = Fraction(3) if name in WHOLE_PARAMETER else Fraction(2, 5)
    parameters = [Gaussian(first), Gaussian(Fraction(1, 7)), Gaussian(Fraction(3, 4))][: arity - 1]
    for point in POINTS:
        arguments = [*parameters, point]
        ball = ball_value(call(name, *[value.term for value in arguments]), {}, 128)
        expected = complex(reference(*map(as_mpmath, arguments)))
        assert complex(ball) == pytest.approx(expected, rel=1e-9, abs=1e-12), point
        if not point.imag and not expected.imag:
            assert ball.imag.is_zero(), point


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("atan2", (0, -1), mpmath.pi),
        ("atan2", (-1, 1), -mpmath.pi / 4),
        ("lambertw", (Fraction(-1, 5), -1), mpmath.lambertw(-0.2, -1)),
        ("mod", (-8, 3), 1),
        ("heaviside", (0,), 0.5),
        ("acot", (0,), mpmath.pi / 2),
        ("acoth", (0,), mpmath.acoth(0)),
        ("diracdelta", (2,), 0),
    ],
)
def test_single_values(name, arguments, expected):
    ball = ball_value(call(name, *map(number, arguments)), {}, 64)
    assert complex(ball) == pytest.approx(complex(expected))


def test_hypergeometric_on_its_cut():
    term = call("hyper", list_of([number(1), number(1)]), list_of([number(2)]), number(3))
    assert complex(ball_value(term, {}, 64)) == pytest.approx(complex(mpmath.hyp2f1(1, 1, 2, 3)))
