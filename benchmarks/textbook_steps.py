"""Fifty textbook steps, beside plain SymPy: text in, text out, and Scarab's verdict included.

Both run in this process, already imported, with their caches of results emptied before each run.
A time is the least CPU time of three runs. `--all` lists each step.
"""

import statistics
import sys
import time
from collections.abc import Callable
from functools import partial

import sympy
from sympy.core.cache import clear_cache

from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_statement
from scarab.engine.scope import Scope

# Each command, with the nearest that SymPy has and the formulas that both get.
STEPS: list[tuple[str, str, list[str]]] = [
    ("expand({})", "expand({})", ["(x+1)^5", "(a+b)*(a-b)", "(x+y+1)^3", "(x-2)*(x+3)*(2*x-1)"]),
    ("factor({})", "factor({})", ["x^2-5*x+6", "x^6-1", "a^3+b^3", "6*x^2*y+5*x*y-6*y"]),
    ("cancel({})", "cancel({})", ["(x^2-1)/(x-1)", "(x^3-y^3)/(x^2-y^2)"]),
    ("together({})", "together({})", ["1/x+1/(x+1)", "1/a+1/b+1/c"]),
    ("apart({}, x)", "apart({}, x)", ["1/(x^2-1)", "(x^3+2)/(x*(x+1)^2)", "(3*x+1)/(x^3+x)"]),
    ("collect({}, x)", "collect({}, x)", ["a*x^2+b*x+c*x^2+d*x+1"]),
    ("rationalize({})", "radsimp({})", ["1/(1+sqrt(2))", "1/(sqrt(x)+sqrt(y))"]),
    ("horner({}, x)", "horner({}, x)", ["2*x^4+3*x^3-x+5"]),
    ("gcd({})", "gcd({})", ["x^3-1, x^2-1"]),
    ("discriminant({}, x)", "discriminant({}, x)", ["a*x^2+b*x+c"]),
    ("resultant({}, x)", "resultant({}, x)", ["x^2+y^2-1, x-y"]),
    ("expand_log({})", "expand_log({}, force=True)", ["log(x*y)", "log(x^2/y)", "log(2*x^3)"]),
    ("combine_log({})", "logcombine({}, force=True)", ["log(x)+log(y)", "2*log(x)-log(3)"]),
    ("expand_power({})", "expand({}, force=True)", ["sqrt(x*y)", "x^(a+b)"]),
    ("combine_power({})", "powsimp({}, force=True)", ["exp(x)*exp(y)", "x^a*y^a"]),
    ("expand_trig({})", "expand_trig({})", ["sin(x+y)", "cos(3*x)", "tan(2*x)"]),
    ("reduce_trig({})", "TR8({})", ["sin(x)^2", "sin(a)*cos(b)"]),
    ("rewrite({}, exp)", "({}).rewrite(exp)", ["sin(x)", "tanh(x)"]),
    ("rect({})", "expand_complex({})", ["exp(2+3*i)", "sin(1+i)"]),
    ("residue({}, z, 0)", "residue({}, z, 0)", ["exp(z)/z^3"]),
    (
        "simplify({})",
        "simplify({})",
        [
            "sin(x)^2+cos(x)^2",
            "(1-cos(2*x))/sin(2*x)",
            "(x^2+2*x+1)/(x+1)",
            "1/(1+1/(1+1/x))",
            "cosh(x)^2-sinh(x)^2",
            "exp(2*log(x))",
            "sin(a)*cos(b)+cos(a)*sin(b)",
            "log(8)/log(2)",
            "gamma(x+1)/gamma(x)",
        ],
    ),
]
SYMPY_NAMES = {"i": sympy.I, "TR8": sympy.FU["TR8"]}


def with_scarab(text: str) -> str:
    scope = Scope()
    read = read_statement(text, scope)
    outcome = run_statement(read.parsed.term, read.lexed.row, scope, {}, lambda early: None)
    return f"{term_text(outcome.term)}  [{outcome.judgement.verdict}]"


def with_sympy(text: str) -> str:
    return str(sympy.sympify(text, locals=SYMPY_NAMES))


def empty_caches() -> None:
    """Those of results. Tables that take no argument, read once at the start, stay."""
    clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith(
            ("scarab.engine.branches", "scarab.engine.checking", "scarab.engine.evaluation")
        ):
            for member in vars(module).values():
                is_own = getattr(member, "__module__", "") == name
                if is_own and hasattr(member, "cache_clear") and member.cache_info().currsize > 1:
                    member.cache_clear()


def milliseconds(work: Callable[[], str]) -> float:
    times = []
    for _ in range(3):
        empty_caches()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def main() -> None:
    rows = []
    for ours, theirs, formulas in STEPS:
        for formula in formulas:
            step = partial(with_scarab, ours.format(formula))
            peer = partial(with_sympy, theirs.format(formula))
            rows.append((milliseconds(step), milliseconds(peer)))
            if "--all" in sys.argv:
                print(f"{rows[-1][0]:7.1f} {rows[-1][1]:7.1f}  {ours.format(formula)} = {step()}")
    ratios = [own / other for own, other in rows]
    print(f"{len(rows)} textbook steps, ms {'median':>9} {'slowest':>9}")
    for title, times in zip(("Scarab, checked", "SymPy"), zip(*rows, strict=True), strict=True):
        print(f"{title:21} {statistics.median(times):9.1f} {max(times):9.1f}")
    print(f"{'Ratio, step by step':21} {statistics.median(ratios):9.2f} {max(ratios):9.2f}")


if __name__ == "__main__":
    main()
