"""Export to C beside SymPy's `cse` with `ccode`: operations in the code, and the time to make it.

Both start from the finished formulas. One counter reads both texts: each + - * / and each call is
an operation, and pow(x, n) for a whole n costs the multiplications that squaring would.
"""

import ast
import re
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import sympy

from scarab.engine.backends.sympy_terms import to_sympy
from scarab.engine.codegen.form import multiplications
from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.jobs import ReadSubject
from scarab.engine.codegen.options import Options

EXAMPLES = Path(__file__).parent.parent / "docs" / "examples"
X = [f"x{n}" for n in range(1, 11)]


def first_block(name: str) -> str:
    return (EXAMPLES / name).read_text("utf-8").partition("<*")[2].partition("*>")[0]


WORKLOADS = {
    "Newton": first_block("newton.c.in").rstrip("; ") + "\nJ := jacobian(equations, [x, y])",
    "Runge-Kutta": first_block("runge_kutta.py.in"),
    "stiffness": first_block("stiffness.f90.in"),
    "Hessian 10x10": (
        f"hessian(e^(-({'+'.join(f'{x}^2' for x in X)})/2) sin({' '.join(X)})"
        f" + log(1 + ({'+'.join(f'{n}{x}' for n, x in enumerate(X, 1))})^2), [{', '.join(X)}])"
    ),
}


def operations(code: str) -> int:
    total = 0
    for value in re.findall(r"(?m)^[^(\n]* = ([^;]*);", code):
        for node in ast.walk(ast.parse(" ".join(value.split()), mode="eval")):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "pow":
                exponent = ast.unparse(node.args[1])
                is_whole = exponent.lstrip("-").isdecimal()
                total += (
                    multiplications(abs(int(exponent))) + (exponent[0] == "-") if is_whole else 1
                )
            elif isinstance(node, ast.BinOp):
                total += not all(isinstance(side, ast.Constant) for side in (node.left, node.right))
            else:
                total += isinstance(node, ast.Call)
    return total


def timed(make: Callable[[], str]) -> tuple[int, float]:
    times = []
    for _ in range(3):
        sympy.core.cache.clear_cache()
        start = time.process_time()
        code = make()
        times.append(time.process_time() - start)
    return operations(code), min(times)


def compare(title: str, script: str) -> tuple[float, float]:
    routine = ReadSubject(script).perform(print).routines()[-1]
    formulas = [to_sympy(term) for output in routine.outputs for _, term in output.entries()]

    def by_sympy() -> str:
        shared, results = sympy.cse(formulas, sympy.numbered_symbols("t"))
        named = [*shared, *enumerate(results)]
        return "\n".join(f"v{name} = {sympy.ccode(value)};" for name, value in named)

    ours, our_time = timed(lambda: generate([routine], Options("c")).text)
    theirs, their_time = timed(by_sympy)
    print(f"{title:14} {theirs:6} {ours:6} {1e3 * their_time:9.1f} {1e3 * our_time:9.1f}")
    return ours / theirs, their_time / our_time


def main() -> None:
    print(f"{'':14} {'operations':>13} {'milliseconds':>19}")
    print(f"{'':14} {'SymPy':>6} {'Scarab':>6} {'SymPy':>9} {'Scarab':>9}")
    shares, speeds = zip(*[compare(*workload) for workload in WORKLOADS.items()], strict=True)
    print(f"Geometric means: {1 - geometric_mean(shares):.0%} fewer operations, ", end="")
    print(f"generated {geometric_mean(speeds):.1f} times as fast")


if __name__ == "__main__":
    main()
