"""What a user waits for: the actions for a click, and the first screen of a 12,000-term result.

Each is timed through a real kernel, from the request to its answer. The peer for the actions is
plain SymPy running expand, factor, simplify and diff on the same formula, in this process.
"""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

import sympy

from scarab.display import typeset
from scarab.engine.backends.sympy_terms import to_sympy
from scarab.engine.kernel.client import Kernel
from scarab.engine.kernel.jobs import Evaluate, Suggest
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.outcome import Outcome
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import WHOLE

FORMULAS = (
    "x^2 - 1",
    "(x^2 - 1)/(x - 1)",
    "log(z w)",
    "1/(s + 1) - 1/(s + 2)",
    "sin(x)^2 cos(x)",
    "x^2 + 6x + 1 = 0",
    "x e^(-x^2)",
    "sqrt(x^2 + y^2)",
    "[[1, a], [a, 1]]",
    "(a + b)^3",
)


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1e3 * (time.perf_counter() - start)


def by_sympy(text: str) -> None:
    formula = to_sympy(read_term(text))
    formula = formula.lhs if isinstance(formula, sympy.Eq) else formula
    for operation in (sympy.expand, sympy.factor, sympy.simplify):
        operation(formula)
    formula.diff(min(formula.free_symbols, key=str))


def click(kernel: Kernel, text: str) -> tuple[float, float, int]:
    """Milliseconds to the first offer and to the last, and their number."""
    start, arrivals = time.perf_counter(), list[float]()
    job = Suggest(Outcome(read_term(text)), WHOLE, Scope())
    kernel.run(job, lambda offer: arrivals.append(1e3 * (time.perf_counter() - start)))
    return arrivals[0], arrivals[-1], len(arrivals)


def large_result(kernel: Kernel) -> None:
    job = Evaluate(read_term("expand((1+x+y+z)^20 ((1+x+y+z)^20 + 1))"), (), Scope())
    start = time.perf_counter()
    written = format_term(kernel.run(job).term, Folding())
    layout = typeset(written.row, 25, width=700)
    shown = 1e3 * (time.perf_counter() - start)
    hit = layout.hit(100, layout.baseline)
    assert hit is not None
    clicked = milliseconds(lambda: written.selection_at(hit.span))
    print(f"12,341 terms: computed and laid out in {shown:.0f} ms; a click takes {clicked:.0f} ms")


def main() -> None:
    kernel = Kernel()
    kernel.warm(previews=True)
    kernel.run(Evaluate(read_term("1"), (), Scope()))
    by_sympy("sin(t)/t")
    print(f"{'milliseconds':26} {'first':>6} {'last':>6} {'offers':>6} {'SymPy':>6}")
    rows = []
    for text in FORMULAS:
        rows.append((*click(kernel, text), milliseconds(partial(by_sympy, text))))
        print(f"{text:26}", *[f"{value:6.0f}" for value in rows[-1]])
    print(f"{'median':26}", *[f"{median(column):6.0f}" for column in zip(*rows, strict=True)])
    large_result(kernel)
    kernel.close()


if __name__ == "__main__":
    main()
