import pytest

from scarab.engine.errors import ScarabError

LEGENDRE = "P_0(x) := 1; P_1(x) := x; P_n(x) := ((2n-1) x P_(n-1)(x) - (n-1) P_(n-2)(x))/n if n > 1"
BY_CASES = "f(n) := cases(1 if n <= 0, n f(n-1) otherwise)"
PASCAL = "C_(n,0) := 1; C_(n,n) := 1; C_(n,k) := C_(n-1,k-1) + C_(n-1,k) if 0 < k < n"
FIBONACCI = "F_0 := 0; F_1 := 1; F_n := F_(n-1) + F_(n-2) if n > 1"


@pytest.mark.parametrize(
    ("script", "text"),
    [
        (f"{LEGENDRE}; P_3(1/2)", "-7/16"),
        (f"{LEGENDRE}; expand(P_2(t + 1))", "3*t^2/2 + 3*t + 1"),
        (f"{LEGENDRE}; [P_n'(1) for n in 1..4]", "[1, 3, 6, 10]"),
        (f"{LEGENDRE}; [P_(n+1)'(1) for n in 1..2]", "[3, 6]"),
        (f"{LEGENDRE}; diff(P_n(x), x); % where n = 2, x = 1", "3"),
        (f"{LEGENDRE}; sum(P_k(1), k, 0, 4)", "5"),
        (f"{LEGENDRE}; P_n(y)", "P_n(y)"),
        (f"{LEGENDRE}; coeff(expand(P_40(x)), x, 40) - binomial(80, 40)/2^40", "0"),
        (f"{LEGENDRE}; forget P; P_1(y)", "P_1(y)"),
        (f"{BY_CASES}; f(m)", "cases(1 if m <= 0, m*f(m - 1) otherwise)"),
        (f"{BY_CASES}; f(m); % where m = 4", "24"),
        (f"{BY_CASES}; cases(f(3) if x > 0, 0 otherwise)", "cases(6 if x > 0, 0 otherwise)"),
        ("Q_n(x) := n x; Q_m(y) := m + y; Q_2(3)", "5"),
        ("c_p(T) := 2T; c_p(3) + c_v(3)", "6 + c_v(3)"),
        (f"{PASCAL}; C_(30,15)", "155117520"),
        ("a_(2n) := n; a_(2n+1) := -n; [a_k for k in 2..5]", "[1, -1, 2, -2]"),
        ("s_0 := 0; s_n := s_(n-1) + n if n > 0; s_20000", "200010000"),
        ("s(0) := 0; s(n) := mod(s(n-1) + n, 1000) if n > 0; s(600)", "300"),
        ("C_0 := 1; C_n := sum(C_k C_(n-1-k), k, 0, n-1) if n > 0; C_30", "3814986502092304"),
        (
            "T_0(x) := 1; T_n(x) := expand(x T_(n-1)(x) + diff(T_(n-1)(x), x)) if n > 0; T_3(y)",
            "y^3 + 3*y",
        ),
        ("f(x) := x > 1; f(2)", "2 > 1"),
        ("a := k^2; [a for k in 1..3]", "[1, 4, 9]"),
        ("[10j + k for j in 1..3 if j > 1 for k in 1..j if k != j]", "[21, 31, 32]"),
        ("s := {mod(k^2, 5) for k in 1..9 for j in 1..2}; s ∪ {7, 9} ∩ {7, 8}", "{0, 1, 4, 7}"),
        ("{x} ∩ {y}", "intersection({x}, {y})"),
        ("count({1, 1, sqrt(2)})", "2"),
    ],
)
def test_values(run, script, text):
    assert run(script).text == text


def test_a_cycle_through_a_command_is_reported_with_its_members(run):
    with pytest.raises(ScarabError, match=r"circular: (a → b → a|b → a → b)"):
        run("a := mod(b, 2); b := mod(a, 3); a")


def test_a_shared_value_brings_its_conditions_each_time(run):
    assert run("u := cancel(x^2/x); [(u where x = 1), mod(u, 2)]").conditions == ["x != 0"]


def test_test_functions_refute_nothing_of_a_defined_family(run):
    assert run(f"{FIBONACCI}; check(F_(k+2) = F_(k+1) + F_k)").verdict == "unchecked"


@pytest.mark.parametrize("member", ["a_0", "a_(1/2)"])
def test_a_recurrence_that_misses_its_start_is_stopped_early(run, member):
    with pytest.raises(ScarabError, match="lacks a starting value"):
        run(f"a_1 := 1; a_n := a_(n-1) + 1; {member}")
