"""Exported code is built, run, and compared with Arb."""

import math
import shutil
import subprocess

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from scarab.engine.checking.balls import ball_value
from scarab.engine.codegen import sampling, trial
from scarab.engine.codegen.drivers import DRIVERS
from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.jobs import ReadSubject
from scarab.engine.codegen.options import SWITCHES, Options, Output
from scarab.engine.codegen.routines import routine_of
from scarab.engine.codegen.trial import run_code, try_code
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, list_of

# Debian has no Julia, so CI does not ask for it.
WITH_JULIA = pytest.mark.skipif(not shutil.which("julia"), reason="julia is not installed")
JULIA = pytest.param("julia", marks=WITH_JULIA)
RUN = [JULIA if name == "julia" else name for name in DRIVERS]
REAL = [
    "16/3 abs(x)^(-2/7) + 1/2",
    "-x*(y - 1) - -x^2",
    "-2 mod(x, y) + mod(x, 3) + floor(x) + ceiling(y)",
    "x*10^20/10^19 + 2^(-5)",
    "sign(x) + sign(x + 2) + heaviside(y) + max(x, y, 1/2)",
    "sec(x) + acot(-x) + csch(x) + asinh(x) + atanh(1/(2 + y^2)) + acosh(1 + x^2)",
    "abs(lambda)^double + pow - end",
    "x - 2X",
    "sin(t1+x0)^2 + cos(t1+x0) t1",
    "cases(sqrt(x) if 0 < x < 2, log(-x) if x < 0 and y != 0, -x otherwise)",
    "diff(x^2 sin(x^4) e^(-x^3), x, 3)",
    "expand((1 + x/13 + y/15)^20)",
    "sum(x^2/k + sum(j k, j, 1, k), k, 1, n) + product(1 + y/k, k, 1, 3)",
    "atan2(y, x) + (x^2 + y^2)^(-3/2) + log(abs(x), 2)",
    "binomial(-2, 3) + binomial(floor(x), 3)",
    "0",
]
INVERSES = [
    f"a{name}{h}(z)" for name in ["sin", "cos", "tan", "cot", "sec", "csc"] for h in ("", "h")
]
COMPLEX = [
    *INVERSES,
    "sqrt(1/z)",
    "log(-z) + arg(z)",
    "z^(1/3) + z^w + 2^z + 1/z^3",
    "e^(i z) + i/3 + tan(z) + cosh(w)",
    "sqrt(re(z)) + conj(w) abs(z) + csgn(z) + unwind(3z) + sign(w)",
    "sum(z/k, k, 1, 3) + product(z + k, k, 1, 3)",
    "atan2(z, w)",
]


def routine(text):
    return ReadSubject(text).perform(print).routines()[-1]


@pytest.fixture(scope="module")
def real():
    return routine(f"[{', '.join(REAL)}]")


@pytest.mark.parametrize("optimise", [True, False])
@pytest.mark.parametrize("language", RUN)
def test_real_code(needs, real, language, optimise):
    needs(DRIVERS[language].tool)
    result = try_code(real, Options(language, switches=frozenset(SWITCHES if optimise else ())))
    assert result.agrees and result.points == 12, result


@pytest.mark.parametrize("language", RUN)
def test_complex_code_on_cuts_whatever_the_sign_of_zero(needs, language):
    needs(DRIVERS[language].tool)
    subject = routine(f"f(z, w) := [{', '.join(COMPLEX)}]")
    texts = ["2", "-2", "1/2", "-1/2", "2i", "-2i", "i/2", "-i/2", "1 - 3i"]
    points, expected = [], []
    for text in texts:
        exact = {Name("z"): read_term(text), Name("w"): read_term("1/2 + i")}
        z = complex(ball_value(read_term(text), {}, 64).mid())
        values = [complex(ball_value(t, exact, 128).mid()) for t in subject.outputs[0].term.args]
        for zero in (0.0, -0.0):
            points.append([complex(z.real or zero, z.imag or zero), 0.5 + 1j])
            expected.append(pytest.approx(values, rel=1e-12))
    assert run_code(subject, Options(language, is_complex=True), points) == expected


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize(
    "language", ["c", "fortran", "fortran77", "numpy", "rust", "octave", JULIA]
)
def test_single_precision_and_several_results(needs, language, is_complex):
    needs(DRIVERS[language].tool)
    model = routine("A := [[p, 0, 1], [0, atan(p)/3, x]]\np := sqrt(2 + x^2)\nv := [p^2, 0]")
    assert [output.name for output in model.outputs] == ["p", "A", "v"]
    assert try_code(model, Options(language, single=True, is_complex=is_complex)).agrees


@pytest.fixture(scope="module")
def loops():
    return routine("""
        P_0(x) := 1
        P_1(x) := x
        P_n(x) := ((2n - 1) x P_(n-1)(x) - (n - 1) P_(n-2)(x))/n if n > 1
        f(x, n) := [P_n(P_n(x)/9), sum(x^k/k!, k, 0, n), a_0 + sum(a_(2-k) x^k, k, 0, 2),
                    sum(sum(A[j, k] x^j, k, 1, 3), j, 1, 2)]""")


@pytest.mark.parametrize(
    ("language", "is_complex"), [(name, False) for name in DRIVERS] + [("javascript", True)]
)
def test_recurrences_and_arrays(needs, loops, language, is_complex, monkeypatch):
    if language == "julia" and not shutil.which("julia"):
        pytest.skip("julia is not installed")
    needs(DRIVERS[language].tool)
    monkeypatch.setattr(sampling, "_POINTS", 4)
    result = try_code(loops, Options(language, is_complex=is_complex))
    assert result.agrees and result.points == 4, result


def test_the_edges_of_c_s_library(needs):
    needs("gcc")
    subject = routine("f(x, n) := [mod(x, 3), binomial(5, n), beta(170, n), loggamma(1/2 - n)]")
    ((remainder, binomial, beta, complex_value),) = run_code(subject, Options(), [[2.0**57, 7.0]])
    assert (remainder, binomial) == (2, 0)
    assert beta == pytest.approx(720 / math.prod(range(170, 177)), rel=1e-10, abs=0)
    assert math.isnan(complex_value.real)


def test_special_functions_come_from_scipy():
    names = [
        "erfi",
        "digamma",
        "ei",
        "si",
        "shi",
        "fresnels",
        "fresnelc",
        "airyai",
        "airybiprime",
        "lambertw",
    ]
    calls = [f"{name}(x^2)" for name in names] + ["besselj(2, x)", "li(2 + x^2)", "ci(x^2)"]
    calls += ["hermite(3, x)", "laguerre(40, x)"]
    assert try_code(routine(f"[{', '.join(calls)}]"), Options("python")).agrees


def test_the_trial_can_fail(monkeypatch):
    honest = trial.generate
    monkeypatch.setattr(trial, "generate", lambda _, o: honest([routine("f(x) := abs(x)")], o))
    assert not try_code(routine("f(x) := x"), Options("python")).agrees
    monkeypatch.setattr(trial, "generate", lambda _, o: honest([routine("f(x) := [x, 0]")], o))
    assert not try_code(routine("f(x) := [x, x/10^30]"), Options("python")).agrees


def test_real_c_is_also_cpp(needs, real, tmp_path):
    needs("g++")
    (tmp_path / "f.cpp").write_text(generate([real], Options("c")).text)
    subprocess.run(["g++", "-Wall", "-Werror", "-fsyntax-only", "f.cpp"], cwd=tmp_path, check=True)


def test_maxima_reads_the_same_values(needs):
    needs("maxima")
    texts = [t for t in REAL if "sum" not in t and "expand" not in t] + ["acot(-2) + acoth(3)"]
    subject = routine(f"[{', '.join(texts)}]")
    point = {name: read_term(f"{n + 3}/7") for n, name in enumerate(subject.arguments)}
    call = f"f({', '.join(f'{n + 3}/7' for n in range(len(point)))})"
    script = generate([subject], Options("maxima")).text
    script += f'for v in float(rectform({call})) do print("=", v)$'
    printed = subprocess.check_output(["maxima", "--very-quiet"], input=script, text=True)
    values = [
        float(line[1:].replace(" ", "")) for line in printed.splitlines() if line.startswith("=")
    ]
    expected = [float(ball_value(term, point, 128).real) for term in subject.outputs[0].term.args]
    assert values == pytest.approx(expected)


def grown(inner):
    shapes = ["{} + {}", "{} - {}", "{} - {} + x", "{}*{}", "-{}/(3 + {}^2)", "{}^3 - 2*{} y"]
    shapes += ["sin({})*{}", "sqrt(1 + {}^2)/7 - {}", "cases({} if x < y, {} otherwise)"]
    return st.builds(lambda s, a, b: f"({s.format(a, b)})", st.sampled_from(shapes), inner, inner)


formulas = st.recursive(st.sampled_from(["x", "y", "z", "2", "(5/3)", "pi"]), grown, max_leaves=8)


@pytest.mark.parametrize("language", ["c", "fortran", "fortran77", "python"])
@settings(
    max_examples=8,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],  # each try is a compilation, so shrinking would take minutes
    suppress_health_check=list(HealthCheck),
)
@given(st.lists(formulas, min_size=15, max_size=20), st.booleans())
def test_random_terms(needs, language, texts, is_complex):
    needs(DRIVERS[language].tool)
    subject = routine_of([Output("f", list_of(map(read_term, texts)))], "f")
    for switches in (frozenset(), frozenset(SWITCHES)):
        result = try_code(subject, Options(language, is_complex=is_complex, switches=switches))
        assert result.agrees, result
