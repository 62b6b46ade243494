"""The checker can fail: each unwinding identity passes, and is refuted without its correction."""

import pytest

from scarab.engine.checking.identity import compare
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


def strips(z):
    return f"cases(unwind(2i ({z})) if im({z}) >= 0, -unwind(-2i ({z})) otherwise)"


def sign(z):
    return f"(-1)^unwind(2 log({z}))"


N, U = strips("conj(z)"), strips("conj(pi/2 - z)")
REDUCED = "(z - 2 pi i unwind(z))"
SIGNED = f"{sign(REDUCED)} {REDUCED}"
# The left side, the right side, and the right side without its correction.
IDENTITIES = [
    ("log(e^z)", "z - 2 pi i unwind(z)", "z"),
    ("log(z w)", "log(z) + log(w) - 2 pi i unwind(log(z) + log(w))", "log(z) + log(w)"),
    ("log(z/w)", "log(z) - log(w) - 2 pi i unwind(log(z) - log(w))", "log(z) - log(w)"),
    ("log(z^a)", "a log(z) - 2 pi i unwind(a log(z))", "a log(z)"),
    ("(z^a)^b", "z^(a b) exp(-2 pi i b unwind(a log(z)))", "z^(a b)"),
    ("(z w)^a", "z^a w^a exp(-2 pi i a unwind(log(z) + log(w)))", "z^a w^a"),
    ("sqrt(z w)", "(-1)^unwind(log(z) + log(w)) sqrt(z) sqrt(w)", "sqrt(z) sqrt(w)"),
    ("sqrt(1/z)", "(-1)^unwind(-log(z))/sqrt(z)", "1/sqrt(z)"),
    ("sqrt(z^2)", f"{sign('z')} z", "z"),
    ("conj(log(z))", "log(conj(z)) + 2 pi i unwind(-log(z))", "log(conj(z))"),
    ("conj(z^a)", "conj(z)^conj(a) exp(2 pi i conj(a) unwind(-log(z)))", "conj(z)^conj(a)"),
    ("asin(sin(z))", f"(-1)^{N} (z - pi {N})", "z"),
    ("acos(cos(z))", f"pi/2 - (-1)^{U} (pi/2 - z - pi {U})", "z"),
    ("atan(tan(z))", f"z - pi {strips('z')}", "z"),
    (
        "atan(z) + atan(w)",
        f"atan((z + w)/(1 - z w)) + pi {strips('atan(z) + atan(w)')}",
        "atan((z + w)/(1 - z w))",
    ),
    (
        "asin(z)",
        "atan(z/sqrt(1 - z^2)) + pi unwind(-log(1 + z)) - pi unwind(-log(1 - z))",
        "atan(z/sqrt(1 - z^2))",
    ),
    ("acosh(cosh(z))", f"{SIGNED} - 2 pi i unwind({SIGNED})", "z"),
    ("acosh(z)", f"{sign('i acos(z)')} i acos(z)", "i acos(z)"),
    (
        "atanh(z)",
        "log((1 + z)/(1 - z))/2 + pi i unwind(log(1 + z) - log(1 - z))",
        "log((1 + z)/(1 - z))/2",
    ),
]
# Right everywhere but on a line, which the points must therefore hit exactly.
WRONG_ON_AN_EDGE = [
    ("log(e^z)", "z + 2 pi i unwind(-z)"),
    ("log(z w)", "log(z) + log(w) + 2 pi i unwind(-log(z) - log(w))"),
    ("asin(sin(z))", f"(-1)^{strips('z')} (z - pi {strips('z')})"),
    ("atan(tan(z))", f"z - pi {N}"),
    ("atan(tan(z))", "z - pi unwind(2i z)"),
    ("acosh(cosh(z))", SIGNED),
    ("sqrt(z^2)", "(-1)^unwind(-2 log(z)) z"),
    ("asin(z)", "atan(z/sqrt(1 - z^2)) + pi unwind(-log(1 + z))"),
]


def verdict(left, right):
    return compare(read_term(left), read_term(right), Scope()).verdict


@pytest.mark.parametrize(("left", "right", "bare"), IDENTITIES)
def test_the_correction_is_needed_and_is_enough(left, right, bare):
    assert verdict(left, right) == "checked"
    assert verdict(left, bare) == "refuted"


@pytest.mark.parametrize(("left", "right"), WRONG_ON_AN_EDGE)
def test_a_correction_closed_on_the_wrong_side_is_refuted(left, right):
    assert verdict(left, right) == "refuted"
