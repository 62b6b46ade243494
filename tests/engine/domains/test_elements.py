"""Statements about elements, with the text that each gives or the cause that it names."""

import re

import pytest
import sympy

from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.domains.hooks import command_on_elements
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.actions import offers, transform
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_statement, read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import WHOLE, Name, Selection

AES = "GF(256, a, modulus = a^8 + a^4 + a^3 + a + 1)"
BIG = f"GF({2**61 - 1})"
P5 = "Polynomials(GF(5), x)"
PZ = "Polynomials(Integers, x)"
HQ = "Quaternions(Rationals)"


def run(script):
    scope = Scope()
    for line in script.split(";"):
        parsed = read_statement(line, scope).parsed
        outcome = run_statement(parsed.term, (), scope, {}, lambda _: None)
        scope = scope.after(outcome.declaration)
    return outcome


ARITHMETIC = [
    (f"1/(a^6 + a^4 + a + 1 :: {AES})", f"a^7 + a^6 + a^3 + a :: {AES}"),
    ("a^8 :: GF(256)", "a^4 + a^3 + a^2 + 1 :: GF(256, a)"),
    ("2^(10^30) :: GF(7)", "2 :: GF(7)"),
    ("1/2 + 1/2 :: Integers", "1 :: Integers"),
    ("sqrt(2 :: GF(7))", "3 :: GF(7)"),
    ("(3 :: Naturals) - (5 :: Naturals)", "-2 :: Integers"),
    ("1/(1 + sqrt(2)) :: Rationals(sqrt(2))", "-1 + sqrt(2) :: Rationals(sqrt(2))"),
    ("pi :: Reals(30)", "3.14159265358979323846264338328 :: Reals(30)"),
    ("set digits = 5; 2/3 :: Reals", "0.66667 :: Reals"),
    ("(0.1 :: Reals) + 0.2 - 0.3", "0 :: Reals"),
    ("quaternion(0.5, 1, 0, 0)^2", "-0.75 + i :: Quaternions(Reals)"),
    ("(quaternion(1, 1, 1, 1)/2)^3", f"-1 :: {HQ}"),
    ("i j i :: Quaternions(Integers)", "j :: Quaternions(Integers)"),
    (f"[i j, j i, 0, 1] :: {HQ}", f"[k, -k, 0, 1] :: Vectors({HQ}, 4)"),
    ("abs(quaternion(1, 2, 2, 4))", "5 :: Rationals"),
    ("[quaternion(0, 0, 0, 1) k for k in 2..2]", f"[2*k :: {HQ}]"),
    ("1/(1 - x) :: Series(Integers, x, 3)", "1 + x + x^2 + O(x^3) :: Series(Integers, x, 3)"),
    ("sin(x)/x :: Series(Rationals, x, 4)", "1 - x^2/6 + O(x^3) :: Series(Rationals, x, 4)"),
    ("1/(1 + 2x) :: Polynomials(Mod(4), x)", "2*x + 1 :: Polynomials(Mod(4), x)"),
    ("(1, 3) + ((2, 1) :: DirectSum(Integers, Mod(2)))", "(3, 0) :: DirectSum(Integers, Mod(2))"),
    ("[2, 4, 6] :: Projective(GF(7), 2)", "[1, 2, 3] :: Projective(GF(7), 2)"),
    ("7 :: Quotient(Integers, [4, 6])", "1 :: Mod(2)"),
    (f"1/x :: Quotient({PZ}, [5, x^2 + 2])", f"2*x :: Quotient({PZ}, [5, x^2 + 2])"),
    ("([[1, 2], [3, 4]] :: GF(5)) [1, 2]", "[0, 1] :: Vectors(GF(5), 2)"),
    ("A := [[1, 2], [3, 4]] :: GF(5); A[2]", "[3, 4] :: Vectors(GF(5), 2)"),
    (f"x := x :: {P5}; (x + 1)^5", f"x^5 + 1 :: {P5}"),
    ("(2 :: GF(5))^n where n = 3", "3 :: GF(5)"),
    (f"(x^2 + 1 :: {P5}) where x = 4", "2 :: GF(5)"),
    (f"(x^2 :: {P5}) where x = [[0, 2], [1, 0]]", "[[2, 0], [0, 2]] :: Matrices(GF(5), 2, 2)"),
    ("[n for n in 1..6 if (n :: GF(7))^3 = 1]", "[1, 2, 4]"),
]
MAPS = [
    ("(2 :: Mod(6)) + (2 :: Mod(3))", "1 :: Mod(3)"),
    (f"(x :: {PZ})/2", "x/2 :: Polynomials(Rationals, x)"),
    (f"(x :: {PZ}) + (y :: Polynomials(GF(5), y))", "x + y :: Polynomials(GF(5), x, y)"),
    ("(2 :: GF(5)) x + 1/x", f"(2*x^2 + 1)/x :: Fractions({P5})"),
    ("domain((sqrt(2) :: Rationals(sqrt(2))) + sqrt(3))", "Rationals(sqrt(2), sqrt(3))"),
    ("domain((a :: GF(4, a)) + (b :: GF(8, b)))", "GF(64, c)"),
    ("domain((1 :: Reals(40)) + (i :: Complexes(50)))", "Complexes(40)"),
    ("convert(convert(a :: GF(4, a), GF(16, b)), GF(4, a))", "a :: GF(4, a)"),
    ("convert(8 :: GF(5), Integers)", "3 :: Integers"),
    ("compute_over([[x, 7, 1/x]], GF(5))", f"[[x, 2, 1/x]] :: Matrices(Fractions({P5}), 1, 3)"),
    (f"phi := homomorphism({P5}, GF(25, a), x -> a); phi(x^2 + 1)", "a + 4 :: GF(25, a)"),
    (
        "K := Rationals(sqrt(2), sqrt(3)); image(homomorphism(K, K, sqrt(2) -> -sqrt(2)), sqrt(6))",
        "-sqrt(6) :: Rationals(sqrt(2), sqrt(3))",
    ),
    (
        f"u := homomorphism({PZ}, {PZ}, x -> x^2); v := homomorphism({PZ}, {PZ}, x -> x + 1); "
        "[image(compose(u, v), x), v(u(x))]",
        f"[x^2 + 1 :: {PZ}, x^2 + 2*x + 1 :: {PZ}]",
    ),
    (f"image(homomorphism({HQ}, {HQ}, i -> j, j -> k), k)", f"i :: {HQ}"),
]
COMMANDS = [
    ("order(a :: GF(256, a))", "255"),
    ("order(3 :: Mod(100))", "20"),
    ("order([[1, 1], [1, 0]] :: Mod(10))", "60"),
    ("order([[0, -1], [1, 1]] :: Integers)", "6"),
    ("order([[1, 1], [0, 1]] :: Integers)", "inf"),
    ("order(Projective(GF(3), 2))", "13"),
    (f"factor(2x^4 + 2 :: {P5})", f"2*(x^2 + 2)*(x^2 + 3) :: {P5}"),
    (f"factor(6 - 6x^2 :: {PZ})", f"-2*3*(x - 1)*(x + 1) :: {PZ}"),
    (
        "factor(x^2 + 1 :: Polynomials(Rationals(i), x))",
        "(x - i)*(x + i) :: Polynomials(Rationals(i), x)",
    ),
    ("solve(x^2 = (1 :: GF(2^61 - 1)), x)", f"x = 1 :: {BIG} or x = {2**61 - 2} :: {BIG}"),
    (f"expand(factor(x^4 + 1 :: {P5}))", f"x^4 + 1 :: {P5}"),
    (f"gcd(x^2 + 1 :: {P5}, x - 2)", f"x + 3 :: {P5}"),
    (f"gcd(2x + 2 :: {PZ}, 4x^2 - 4)", f"2*x + 2 :: {PZ}"),
    (f"diff(x^5 + x^2 :: {P5}, x)", f"2*x :: {P5}"),
    ("discriminant(x^3 + x + 1 :: Polynomials(GF(3), x))", "2 :: GF(3)"),
    ("det([[1 :: GF(5), 2], [3, 4]])", "3 :: GF(5)"),
    ("det([[1, 2, 3], [4, 5, 6], [7, 8, 10]] :: Mod(8))", "5 :: Mod(8)"),
    ("inverse([[3, 3], [2, 5]] :: Mod(26))", "[[15, 17], [20, 9]] :: Matrices(Mod(26), 2, 2)"),
    ("rank([[1, 2], [3, 1]] :: GF(5))", "1"),
    ("nullspace([[1, 2], [3, 1]] :: GF(5))", "[[3, 1] :: Vectors(GF(5), 2)]"),
    ("solve(x^2 = (2 :: GF(7)), x)", "x = 3 :: GF(7) or x = 4 :: GF(7)"),
    ("solve(2x = (1 :: Mod(4)), x)", "false"),
    ("sum((2 :: GF(7))^k, k, 0, 3)", "1 :: GF(7)"),
    ("N(order(2 :: GF(5)), 3)", "4.0"),
    (f"is_a({PZ}, euclidean_domain)", "false"),
    ("is_a(Mod(6), field)", "false"),
    ("is_a(Quotient(Polynomials(GF(3), x), [x^2 + 1]), field)", "true"),
    ("domain(sin(x))", "Formulas"),
    ("order([[0, -1], [1, 0]])", "4"),
    ("order(Integers)", "inf"),
    ("is_a(Integers, UniqueFactorizationDomain)", "true"),
    (f"[is_prime(x^2 + 2 :: {P5}), is_prime(x^2 + 1 :: {P5})]", "[true, false]"),
    ("compute_over(rank([[1, 2], [2, 1]]), GF(3))", "1"),
    ("compute_over(x gcd(x^2 + 1, x + 2), GF(5))", f"x^2 + 2*x :: {P5}"),
    ("compute_over(factor(x^4 + 1), GF(5))", f"(x^2 + 2)*(x^2 + 3) :: {P5}"),
    ("compute_over(2^(10^30) x, GF(5))", f"x :: {P5}"),
    ("r(A) := rank(A, over=GF(3)); r([[1, 2], [2, 1]])", "1"),
    ("eigenvalues([[1, 2], [2, 1]], over=GF(3))", "[0 :: GF(3), 2 :: GF(3)]"),
    ("eigenvectors([[1, 1], [0, 1]] :: GF(3))", "[(1 :: GF(3), [1, 0] :: Vectors(GF(3), 2))]"),
    ("solve([x + y = 1, x - y = 2], [x, y], over=GF(5))", "x = 4 :: GF(5) and y = 2 :: GF(5)"),
    ("solve([x + y = 1, 2x + 2y = 2], [x, y], over=GF(5))", f"x = 4*y + 1 :: {P5[:-1]}, y)"),
    ("solve([y x = 2, y = 2], [x, y], over=GF(3))", "x = 1 :: GF(3) and y = 2 :: GF(3)"),
    ("solve(3x = 1, x, over=Mod(10^9))", "x = 666666667 :: Mod(1000000000)"),
    ("solve(x^3 = 2, x, over=Reals)", "x = 2^(1/3)"),
    (
        "S := Series(Integers, x); image(homomorphism(S, S, x -> x^2), 1 + x + O(x^2) :: S)",
        "1 + x^2 + O(x^4) :: Series(Integers, x)",
    ),
]


@pytest.mark.parametrize(("script", "text"), ARITHMETIC + MAPS + COMMANDS)
def test_results(script, text):
    assert term_text(run(script).term) == text


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("convert(1, GF(6))", "power of a prime"),
        ("1 :: GF(4, a, modulus = a^2 + 1)", "irreducible"),
        ("1 :: Polynomials(GF(4, a), a)", "two generators"),
        ("1 :: Fractions(Mod(6))", r"integral domain, and Mod\(6\)"),
        ("1 :: ZZ", "Write Integers"),
        ("1/(2 :: Mod(6))", r"no inverse.*Mod\(6\) is not a field"),
        ("1/5 :: GF(5)", "Division by zero"),
        ("1/x :: Series(Rationals, x)", "not a field"),
        ("(2 :: GF(5)) + (3 :: GF(7))", r"GF\(5\) and GF\(7\) have no common domain"),
        ("(2 :: GF(5)) + 0.5", "decimal"),
        ("(2 :: GF(5)) < 3", "ordered field"),
        ("2^(3 :: GF(5))", "exponent"),
        ("gcd(2 :: Mod(6), 4)", "GCD domain"),
        (f"remainder(x :: {PZ}, 2x)", "Euclidean"),
        (f"det([[i, j], [1, k]] :: {HQ})", "commutative ring"),
        ("inverse([[1, 2], [3, 4]] :: Integers)", "determinant, -2, is not a unit"),
        ("([1, 2] :: GF(5)) + 1", "not a ring"),
        ("sin(2 :: GF(5))", "does not apply"),
        ("u := 2 :: GF(5); N(u)", "does not apply"),
        ("u_0 := 2 :: GF(5); u_n := 3 u_(n-1) if n > 0; N(u_2)", "does not apply"),
        ("quaternion([1, 2], 0, 0, 0)", "scalars"),
        ("is_a(Quaternions(Rationals(sqrt(2))), division_ring)", "cannot tell"),
        (f"is_a(Quotient({PZ}, [x^2 + 1]), integral_domain)", "cannot tell"),
        ("u := 2 :: GF(5); sum(u^k, k, 0, n)", "bounds"),
        ("quaternion(1, 2, 3, 4) (j i)", "commute"),
        ("quaternion(1, 2, 3, 4) k where k = 2", "generator"),
        ("convert(a :: GF(8, a), GF(4, a))", "no canonical map"),
        ("homomorphism(GF(4, a), GF(4, a), a -> 1)", "no homomorphism"),
        (f"homomorphism({P5}, Rationals, x -> 1)", "5 is 0"),
        (f"homomorphism(Polynomials(Integers, x, y), {HQ}, x -> i, y -> j)", "no homomorphism"),
        ("homomorphism(Rationals(i), Rationals(i), i -> 1)", "no homomorphism"),
        ("(2 :: Integers)^(10^12)", "too large"),
    ],
)
def test_errors_name_their_cause(script, cause):
    with pytest.raises(ScarabError) as raised:
        run(script)
    assert re.search(cause, raised.value.message, re.IGNORECASE)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("(2 :: GF(5))^4 = 1", Verdict.PROVED),
        ("(2 :: GF(5))^3 = 1", Verdict.REFUTED),
        ("(1 :: GF(5)) = x^4", Verdict.UNCHECKED),
        (f"(x :: {PZ}) + 1 = x", Verdict.REFUTED),
        ("(1/3 :: Reals) 3 = 1", Verdict.UNCHECKED),
        ("quaternion(sin(t)^2 + cos(t)^2, 0, 0, 0) = 1", Verdict.UNCHECKED),
    ],
)
def test_verdicts(claim, verdict):
    assert run(f"check({claim})").judgement.verdict is verdict


@pytest.mark.parametrize("name", ["integrate", "series", "limit", "plot", "expm", "laplace"])
def test_other_commands_refuse_an_element(name):
    command = commands()[name]
    with pytest.raises(ScarabError, match=r"does not apply to an element of GF\(5\)"):
        command_on_elements(command, [(command.parameters[0], read_term("2 :: GF(5)"))], Context())


def test_a_converted_result_says_where_its_command_ran():
    assert "gcd ran on plain numbers" in run(f"gcd(x^2 + 1, x + 2) :: {P5}").notes[0]


def test_an_equation_to_solve_is_not_called_false():
    assert not run("compute_over(x^2 + 1 = 0, GF(5))").notes


def test_the_sympy_form_is_the_representative():
    assert sympy.sympify(sympy_text(run("a^3 :: GF(8, a)").term)) == sympy.Symbol("a") + 1


def test_the_sympy_form_keeps_the_order_of_noncommuting_names():
    assert sympy.sympify(sympy_text(read_term("B*A - A*B"), {"A", "B"})) != 0


def test_an_action_on_a_part_of_an_element_works_in_its_domain():
    source = run("x^2 + 1 :: Polynomials(GF(2), x)")
    step = transform(source, Selection((0,)), Action("factor"), Scope(), lambda _: None)
    assert term_text(step.term) == "(x + 1)^2 :: Polynomials(GF(2), x)"


def test_an_element_is_offered_what_its_domain_has():
    found = {a.command: term_text(o.term) for a, _, o in offers(run("3 :: GF(7)"), WHOLE, Scope())}
    assert found["inverse"] == "5 :: GF(7)"
    assert found["order"] == "6"


def test_compute_over_is_an_action():
    action = Action("compute_over", (Name("Integers"),))
    step = transform(run("(x + 1)^2"), WHOLE, action, Scope(), lambda _: None)
    assert term_text(step.term) == f"x^2 + 2*x + 1 :: {PZ}"
