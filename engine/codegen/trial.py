"""Building exported code, running it, and comparing it with the kernel."""

import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from scarab.engine.checking.balls import ball_value, truth_value
from scarab.engine.codegen.drivers import DRIVERS, Points
from scarab.engine.codegen.generation import compile_routines, generate
from scarab.engine.codegen.languages import language_named
from scarab.engine.codegen.options import Options, Routine
from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.terms import ZERO, I, Name, Term, add, free_names, multiply, number, subterms

_POINTS = 12
_TRIES = 300
_SECONDS = 120


@dataclass(frozen=True)
class Trial:
    """`error` is the largest difference from the kernel, relative to the largest entry there."""

    points: int
    error: float
    agrees: bool
    worst: str

    def __str__(self) -> str:
        if self.agrees:
            return f"It agrees with the kernel at {self.points} points, within {self.error:.0e}."
        return f"It differs from the kernel by {self.error:.0e} at {self.worst}."


def missing_tool(language: str) -> str | None:
    """The compiler or interpreter that testing needs, if it is not installed."""
    tool = DRIVERS[language].tool
    return None if shutil.which(tool) else tool


def run_code(routine: Routine, options: Options, points: Points) -> list[list[complex]]:
    """The entries of all results at each point, from the built code."""
    if options.language not in DRIVERS:
        raise ScarabError("Only code for a programming language can be tested.")
    if tool := missing_tool(options.language):
        raise ScarabError(f"Testing this code needs {tool}, which was not found.")
    options = replace(options, form="function", column_major=None, index_base=None)
    driver = DRIVERS[options.language]
    with deep_recursion():
        (unit,) = compile_routines(
            [routine], language_named(options.language), options, frozenset()
        )
    if any(argument.shape for argument in unit.function.arguments):
        raise ScarabError("Code with an array among its arguments cannot be tested here.")
    with tempfile.TemporaryDirectory() as folder:
        program = driver.program(generate([routine], options).text, unit.function, points)
        Path(folder, driver.file).write_text(program, encoding="utf-8")
        if driver.build:
            _run(driver.build, folder)
        printed = _run([str(Path(folder, "trial"))] if driver.build else driver.run, folder)
    numbers = [float(word) for word in printed.split()]
    values = [complex(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=True)]
    each = len(values) // len(points)
    return [values[start : start + each] for start in range(0, len(values), each)]


def _run(command: Sequence[str], folder: str) -> str:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_SECONDS,
            preexec_fn=None if sys.platform == "win32" else _lift_memory_cap,
        )
    except (OSError, subprocess.TimeoutExpired) as problem:
        raise ScarabError(f"{Path(command[0]).name} did not finish: {problem}") from problem
    if done.returncode:
        raise ScarabError(f"{Path(command[0]).name} failed: {done.stderr.strip()[-600:]}")
    return done.stdout


def _lift_memory_cap() -> None:
    """The worker's cap counts address space, of which node reserves far more than it uses."""
    if sys.platform != "win32":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (hard, hard))


def try_code(routine: Routine, options: Options) -> Trial:
    samples = _samples(routine, options.is_complex)
    if not samples:
        kind = "complex" if options.is_complex else "real"
        raise ScarabError(f"No sample point was found at which every part has a {kind} value.")
    computed = run_code(routine, options, [point for point, _ in samples])
    errors = []
    for (point, expected), values in zip(samples, computed, strict=True):
        scale = max(*map(abs, expected), 1e-3)
        gaps = [abs(a - b) / scale for a, b in zip(values, expected, strict=True)]
        errors.append((max(gap if gap == gap else float("inf") for gap in gaps), point))
    error, worst = max(errors, key=lambda pair: pair[0])
    place = ", ".join(
        f"{n.name} = {z if z.imag else z.real}"
        for n, z in zip(routine.arguments, worst, strict=True)
    )
    return Trial(
        len(samples), error, error < (1e-3 if options.single else 1e-9), place or "its one value"
    )


def _samples(routine: Routine, is_complex: bool) -> list[tuple[list[complex], list[complex]]]:
    """Points that floating point holds exactly, with the kernel's values. Half are on the axes."""
    dice = random.Random(0)
    entries = [term for output in routine.outputs for _, term in output.entries()]
    ends = [
        end
        for t in entries
        for p in subterms(t)
        if p.head in ("sum", "product")
        for end in p.args[2:]
    ]
    counts = {name for end in ends for name in free_names(end)}

    def coordinate(name: Name, attempt: int) -> complex:
        if name in counts:
            return complex(dice.randint(1, 8))
        x, y = (
            dice.choice([-1, 1] if attempt < _TRIES // 2 else [1]) * dice.randrange(1, 200, 2) / 64
            for _ in "xy"
        )
        return (
            dice.choice([complex(x, y), complex(x, y), complex(x), complex(0, y)])
            if is_complex
            else complex(x)
        )

    found = []
    for attempt in range(_TRIES if routine.arguments else 1):
        point = [coordinate(name, attempt) for name in routine.arguments]
        exact = dict(zip(routine.arguments, map(_exact, point), strict=True))
        if all(truth_value(condition, exact) for condition in routine.conditions):
            balls = [ball_value(term, exact, 192) for term in entries]
            is_sharp = all(b.is_finite() and b.rad() < 1e-20 and abs(b) < 1e30 for b in balls)
            if is_sharp and (is_complex or _stays_real(entries, exact)):
                found.append((point, [complex(ball.mid()) for ball in balls]))
        if len(found) == _POINTS:
            break
    return found


def _stays_real(entries: list[Term], point: dict[Name, Term]) -> bool:
    """Real code cannot go through a complex value, even to a real result."""

    def is_lazy(part: Term) -> bool:
        return part.head in ("cases", "sum", "product")

    parts = {
        p
        for entry in entries
        for p in subterms(entry, stop=is_lazy)
        if p.head[:1].isalpha() or p.head == "^"
    }
    risky = [
        part for part in parts if part.head != "^" or part.args[1].head or free_names(part.args[1])
    ]
    return all(ball_value(part, point, 64).imag.contains(0) for part in risky)


def _exact(z: complex) -> Term:
    return add(number(Fraction(z.real)), multiply(number(Fraction(z.imag)), I) if z.imag else ZERO)
