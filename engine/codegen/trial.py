"""Building exported code, running it, and comparing it with the kernel."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from scarab.engine.codegen.drivers import DRIVERS, Points
from scarab.engine.codegen.generation import compile_routines, generate
from scarab.engine.codegen.language import Function
from scarab.engine.codegen.languages import language_named
from scarab.engine.codegen.options import Options, Routine
from scarab.engine.codegen.sampling import samples
from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion

_SECONDS = 120


@dataclass(frozen=True)
class Trial:
    """`error` is the largest difference from the kernel, relative to the size of that entry."""

    points: int
    error: float
    agrees: bool
    worst: str

    def __str__(self) -> str:
        if not self.error:
            return f"It agrees with the kernel at {self.points} points, to the last digit."
        if self.agrees:
            return f"It agrees with the kernel at {self.points} points, within {self.error:.0e}."
        return f"It differs from the kernel by {self.error:.0e} at {self.worst}."


def missing_tool(language: str) -> str | None:
    """The compiler or interpreter that testing needs, if it is not installed."""
    tool = DRIVERS[language].tool
    return None if shutil.which(tool) else tool


def _whole(options: Options) -> Options:
    return replace(options, form="function", column_major=None, index_base=None)


def _function(routine: Routine, options: Options) -> Function:
    if options.language not in DRIVERS:
        raise ScarabError("Only code for a programming language can be tested.")
    if tool := missing_tool(options.language):
        raise ScarabError(f"Testing this code needs {tool}, which was not found.")
    language = language_named(options.language)
    with deep_recursion():
        return compile_routines([routine], language, _whole(options), frozenset())[0].function


def run_code(routine: Routine, options: Options, points: Points) -> list[list[complex]]:
    """The entries of all results at each point, from the built code."""
    function, driver = _function(routine, options), DRIVERS[options.language]
    with tempfile.TemporaryDirectory() as folder:
        program = driver.program(generate([routine], _whole(options)).text, function, points)
        Path(folder, driver.file).write_text(program, encoding="utf-8")
        if driver.build:
            _run(driver.build, folder)
        printed = _run([str(Path(folder, "trial"))] if driver.build else driver.run, folder)
    numbers = [float(word) for word in printed.split()]
    values = [complex(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=True)]
    if len(values) != len(points) * sum(len(output.entries()) for output in routine.outputs):
        raise ScarabError("The code stopped before it had given all its values.")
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
    slots = _function(routine, options).arguments
    found = samples(routine, slots, options.is_complex)
    if not found:
        kind = "complex" if options.is_complex else "real"
        raise ScarabError(f"No sample point was found at which every part has a {kind} value.")
    computed = run_code(routine, options, [point for point, _ in found])
    # Where an entry all but cancels, its usual size is the fair measure.
    usual = [median(map(abs, entry)) for entry in zip(*[v for _, v in found], strict=True)]
    errors = []
    for (point, expected), values in zip(found, computed, strict=True):
        scales = [
            max(abs(value), size) or max(map(abs, expected)) or 1
            for value, size in zip(expected, usual, strict=True)
        ]
        gaps = [abs(a - b) / scale for a, b, scale in zip(values, expected, scales, strict=True)]
        errors.append((max(gap if gap == gap else float("inf") for gap in gaps), point))
    error, worst = max(errors, key=lambda pair: pair[0])
    place = ", ".join(
        f"{name.name} = {z if z.imag else z.real}"
        for name, z in zip(routine.arguments, worst, strict=True)
        if isinstance(z, complex)
    )
    return Trial(len(found), error, error < (1e-3 if options.single else 1e-9), place or "a point")
