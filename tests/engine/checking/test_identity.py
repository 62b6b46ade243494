import pytest

from scarab.engine.checking.balls import truth_value
from scarab.engine.checking.identity import compare, holds
from scarab.engine.checking.sampling import sample_points
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name

# A claim, and then its assumptions.
TRUE = [
    "diff(x abs(x)/2, x) = abs(x); x in Reals",
    "diff(abs(x)^(3/2) sign(x), x) = 3 sqrt(abs(x))/2; x in Reals",
    "(a+b)^2 = a^2 + 2 a b + b^2",
    "sqrt(1-z) sqrt(1+z) = sqrt(1-z^2)",
    "log(1/z) = -log(z); z > 0",
    "log(z w) = log(z) + log(w) - 2 pi i unwind(log(z) + log(w))",
    "sin(x+y) = sin(x) cos(y) + cos(x) sin(y)",
    "diff(f(x^2), x) = 2 x f'(x^2)",
    "sum(k, k, 1, n) = n (n+1)/2",
    "sin(n pi) = 0; n in Integers",
    "x^2 + 1 > 0; x in Reals",
    "sqrt(5 + 2 sqrt(6)) = sqrt(2) + sqrt(3)",
    "[x, abs(x)] = [x, cases(x if x > 0, -x otherwise)]; x in Reals",
    "s^4 - c^4 = s^2 - c^2; s^2 + c^2 = 1",
    "log(z^2) = 2 log(z); re(z) > 0",
    "log(z w) = log(z) + log(w); re(z) > 0; re(w) > 0",
    "asin(z) = -i log(i z + sqrt(1 - z^2))",
    "acos(z) = pi/2 - asin(z)",
    "acosh(z) = log(z + sqrt(z+1) sqrt(z-1))",
    "acosh(z) = 2 log(sqrt((z+1)/2) + sqrt((z-1)/2))",
    "atan(z) = i/2 (log(1 - i z) - log(1 + i z))",
    "asinh(z) = i asin(-i z)",
    "asinh(-z) = -asinh(z)",
    "atan(x) + atan(y) = atan((x+y)/(1-x y)); x in Reals; y in Reals; x y < 1",
    "asin(sin(x)) = x; -pi/2 <= x <= pi/2",
    "log(e^z) = z; -pi < im(z) <= pi",
    "sqrt((x-1)^2) = x-1; 1 < x < 1 + 10^-30",
    "sqrt(x^2) = x; x > 10^80",
    "(z^a)^n = z^(a n); n in Integers",
    "(-1)^n = 1; n/2 in Integers",
    "(-1)^n = -1; n in Integers; mod(n, 2) = 1",
    "cos(n pi) = (-1)^n; n in Integers",
    "floor(n/2) + ceiling(n/2) = n; n in Integers",
    "gamma(z) gamma(1-z) = pi/sin(pi z)",
    "lambertw(z) e^lambertw(z) = z",
    "polylog(2, z) + polylog(2, 1-z) = pi^2/6 - log(z) log(1-z)",
    "besselj(1/2, z) = sqrt(2/pi) sin(z)/sqrt(z)",
    "e^x >= 1 + x; x in Reals",
    "(a+b)/2 >= sqrt(a b); a > 0; b > 0",
    "pi < 22/7",
    "0.1 + 0.2 = 0.3",
    "4 atan(1/5) - atan(1/239) = pi/4",
    "cos(pi/7) - cos(2pi/7) + cos(3pi/7) = 1/2",
    "zeta(2) = pi^2/6",
    "diff(abs(x), x) = sign(x); x in Reals",
    "diff(atan(z), z) = 1/(1+z^2)",
    "diff(f(x) g(x), x, 2) = f''(x) g(x) + 2 f'(x) g'(x) + f(x) g''(x)",
    "max(a,b) + min(a,b) = a + b; a in Reals; b in Reals",
    "sqrt((a-b)^2) + sqrt((c-b)^2) = c - a; a < b < c",
    "sum(binomial(n,k), k, 0, n) = 2^n; n in Naturals",
    "(x^2 < 4) = (-2 < x < 2); x in Reals",
    "(2x + 2 = 6) = (x = 2)",
    "sqrt(z^2) = z; abs(z - 100 - 50i) < 1/100",
    "x + y = 3; x = 1; y = 2x",
]
FALSE = [
    "sqrt(z-1) sqrt(z+1) = sqrt(z^2-1)",
    "log(1/z) = -log(z)",
    "log(e^(z/1000)) = z/1000",
    "e^(pi sqrt(163)) = 262537412640768744",
    "f(x+y) = f(x) + f(y)",
    "log(z^2) = 2 log(z)",
    "x = y; x > 0; y > 0; x + y < 10^-5",
    "log(z^2) = 2 log(z); re(z) >= 0",
    "log(z w) = log(z) + log(w); re(z) >= 0; re(w) >= 0",
    "log(z/w) = log(z) - log(w); im(z) >= 0; im(w) >= 0",
    "log(conj(z)) = conj(log(z))",
    "sqrt(1/z) = 1/sqrt(z)",
    "asin(z) = atan(z/sqrt(1-z^2))",
    "acosh(z) = log(z + sqrt(z^2-1))",
    "atan(z) = i/2 log((i + z)/(i - z))",
    "atanh(z) = log((1+z)/(1-z))/2",
    "acot(z) = pi/2 - atan(z)",
    "acot(-z) = -acot(z)",
    "atan(x) + atan(y) = atan((x+y)/(1-x y)); x in Reals; y in Reals",
    "atan(x) + atan(y) = atan((x+y)/(1-x y)); x in Reals; y in Reals; x y < 1.001",
    "asin(sin(x)) = x; -1.58 < x < 1.58",
    "log(e^z) = z; -pi <= im(z) <= pi",
    "sqrt((x-1000)^2) = 1000 - x; x in Reals",
    "abs(x^2 - 10^-12) = x^2 - 10^-12; x in Reals; x != 0",
    "sqrt((x-1)^2) = 1-x; 1 < x < 1 + 10^-30",
    "log(1/(z+1/z)) = -log(z+1/z); im(z) > 0; re(z) < 0",
    "log(1/(z^2+i)) = -log(z^2+i)",
    "log(1/(z - sqrt(2) i - e)) = -log(z - sqrt(2) i - e)",
    "log(1/(z - e i)) = -log(z - e i)",
    "log(1/((1+2i) z + 7i)) = -log((1+2i) z + 7i)",
    "sqrt(1/(z w + i)) = 1/sqrt(z w + i)",
    "log(1/(e^z + i)) = -log(e^z + i)",
    "(z^a)^b = z^(a b)",
    "(z^2)^(1/4) = sqrt(z)",
    "(-1)^n = 1; n in Integers",
    "floor(x) + floor(-x) = -1; x in Reals",
    "abs(n - 500) = 500 - n; n in Naturals",
    "loggamma(z) = log(gamma(z))",
    "lambertw(z e^z) = z",
    "polylog(2, z) + polylog(2, 1/z) = -pi^2/6 - log(-z)^2/2",
    "besselj(1/2, z) = sqrt(2/(pi z)) sin(z)",
    "e^x >= 1 + x + x^2/2; x in Reals",
    "e^x > 1 + x; x in Reals",
    "x^2 - 200.2 x + 10020 > 0; x in Reals",
    "(a+b)/2 > sqrt(a b); a > 0; b > 0",
    "e^x > x^e + 1/1000; x > 0",
    "2^n > n^3; n in Integers; n > 8",
    "sin(x) < 0.9999; x in Reals",
    "pi = 3.14",
    "1 + e^(-1000) = 1",
    "sin(x) + 10^-100 = sin(x)",
    "x^2 + 1 != 0",
    "diff(asech(x), x) = -1/(x sqrt(1-x^2))",
    "conj(f(x)) = f(conj(x))",
    "cases(1 if x = 17/3, 0 otherwise) = 0",
    "sign(x)^2 = 1; x in Reals",
    "sum(k^2, k, 1, n) = n^3/3",
    "(x^2 = 4) = (x = 2)",
    "(x^2 <= 2) = (x^2 < 2)",
    "log(a b c d) = log(a) + log(b) + log(c) + log(d); re(a) > 0; re(b) > 0; c > 0; re(d) > 0",
    "sqrt(z^2) = z; abs(z - 1) < 1.01",
    "log(z^3) = 3 log(z); abs(arg(z)) <= pi/3",
]
DROP = "2 acosh(1 + 2z/3) - acosh((5z + 12)/(3(z + 4)))"


def judge(text):
    claim, *assumptions = map(read_term, text.split("; "))
    return holds(claim, Scope().assuming(*assumptions))


@pytest.mark.parametrize("text", TRUE)
def test_true_claims_pass(text):
    assert judge(text).verdict in ("proved", "checked")


@pytest.mark.parametrize("text", FALSE)
def test_false_claims_are_refuted_within_their_assumptions(text):
    judgement = judge(text)
    assert judgement.verdict == "refuted"
    for assumption in text.split("; ")[1:]:
        assert truth_value(read_term(assumption), dict(judgement.counterexample), 256)


def test_an_identity_that_fails_only_in_a_small_drop():
    false = judge(f"{DROP} = 2 acosh(2(z + 3) sqrt((z + 3)/(27(z + 4))))")
    assert truth_value(read_term("abs(z + 4) <= 1"), dict(false.counterexample))
    inside = "sqrt(3z + 12) (sqrt(z + 3) + sqrt(z))^2/(3 (2 sqrt(z + 3) + sqrt(z)))"
    true = judge(f"{DROP} = 2 log({inside})")
    assert true.verdict == "checked"
    assert 0 < true.points_on_cuts < true.points


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("(x^2 - 1)/(x - 1) = x + 1", "proved"),
        ("tan(x/2) = sin(x)/(1 + cos(x))", "proved"),
        ("x^a x^(b + 1) = x x^(a + b)", "proved"),
        ("cosh(x)^2 - sinh(x)^2 = 1", "proved"),
        ("sqrt(5 + 2 sqrt(6)) = sqrt(2) + sqrt(3)", "proved"),
        ("4 atan(1/5) - atan(1/239) = pi/4", "proved"),
        ("zeta(2) = pi^2/6", "checked"),
        ("asinh(-z) = -asinh(z)", "checked"),
        ("1/(x - x) = 3", "unchecked"),
        ("x = 1; x > 2; x < 1", "unchecked"),
        ("e^z != 0", "unchecked"),
        ("integrate(f(x), x) = x", "unchecked"),
    ],
)
def test_a_verdict_is_no_stronger_than_its_grounds(text, verdict):
    assert judge(text).verdict == verdict


def test_lists_shapes_and_generated_integers():
    def verdict(left, right, **options):
        return compare(read_term(left), read_term(right), Scope(), **options).verdict

    assert verdict("[[x + x, 1], [0, y]]", "[[2x, 1], [0, y]]") == "proved"
    assert verdict("[[x + x, 1], [0, y]]", "[[2x, 1], [0, x]]") == "refuted"
    assert verdict("[1, 2]", "[1, 2, 3]") == "refuted"
    assert verdict("e^(2 pi i n_1)", "1") == "refuted"
    assert verdict("e^(2 pi i n_1)", "1", integers=[Name("n_1")]) == "checked"


def test_points_repeat_and_meet_what_is_known():
    scope = Scope().assuming(read_term("0 < x < y"), read_term("y < 1/1000"))
    terms, conditions = [read_term("log(x + z)")], [read_term("im(z) >= 0")]
    points = sample_points(terms, scope, conditions, count=30)
    assert len(points) == 30
    assert points == sample_points(terms, scope, conditions, count=30)
    claims = [*scope.assumptions, *conditions]
    assert all(truth_value(claim, point) for claim in claims for point in points)
    assert any(truth_value(read_term("x + z < 0"), point) for point in points)
