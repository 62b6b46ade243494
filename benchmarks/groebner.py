"""Gröbner bases of cyclic-5 and Katsura-5 over the rationals, beside SymPy and Maxima.

The order is graded reverse lex; `--lex` adds lex, on which a peer may run out of time. Each time is
CPU time in a process that has started and loaded its code. Scarab's runs from text to text, and
is shown without and with the verification of the basis, which the peers do not do.
"""

import re
import shutil
import subprocess
import sys
import time

import sympy

from scarab.engine.clock import attempt
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.reading import read_statement
from scarab.engine.scope import Scope

PEER_SECONDS = 20
System = tuple[list[str], list[str]]  # polynomials and variables


def cyclic(count: int) -> System:
    names = [f"x{n}" for n in range(count)]
    sums = [
        " + ".join("*".join((names * 2)[start : start + length]) for start in range(count))
        for length in range(1, count)
    ]
    return [*sums, "*".join(names) + " - 1"], names


def katsura(last: int) -> System:
    """In one more variable than its number."""
    span = range(-last, last + 1)
    quadrics = [
        " + ".join(f"x{abs(n)}*x{abs(m - n)}" for n in span if m - n in span) + f" - x{m}"
        for m in range(last)
    ]
    linear = " + ".join(f"x{abs(n)}" for n in span) + " - 1"
    return [linear, *quadrics], [f"x{n}" for n in range(last + 1)]


def listed(system: System) -> str:
    return ", ".join(f"[{', '.join(part)}]" for part in system)


def by_scarab(system: System, order: str) -> tuple[float, float, int]:
    started, shown = time.process_time(), []

    def show(outcome: Outcome) -> None:
        term_text(outcome.term)
        shown.append(time.process_time() - started)

    read = read_statement(f"groebner({listed(system)}, order={order})", Scope())
    outcome = run_statement(read.parsed.term, read.lexed.row, Scope(), {}, show)
    assert outcome.judgement.verdict is Verdict.PROVED
    return shown[0], time.process_time() - started, len(outcome.term.args)


def by_sympy(system: System, order: str) -> tuple[float, int] | None:
    polynomials, names = (sympy.sympify(part) for part in system)
    started = time.process_time()
    basis = attempt(lambda: sympy.groebner(polynomials, *names, order=order), PEER_SECONDS)
    return None if basis is None else (time.process_time() - started, len(basis))


def by_maxima(system: System, order: str) -> tuple[float, int] | None:
    script = (
        f"load(grobner)$ poly_monomial_order: {order}$ started: elapsed_run_time()$"
        f"basis: poly_reduced_grobner({listed(system)})$"
        'print("took", elapsed_run_time() - started, length(basis))$'
    )
    command = ["maxima", "--very-quiet", f"--batch-string={script}"]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=PEER_SECONDS)
    except subprocess.TimeoutExpired:
        return None
    found = re.search(r"^took ([\d.e-]+) (\d+)", done.stdout, re.MULTILINE)
    if found is None:
        raise RuntimeError(f"Maxima gave no basis: {done.stdout[-300:]}")
    return float(found[1]), int(found[2])


def main(arguments: list[str]) -> None:
    peers = {"SymPy": by_sympy} | ({"Maxima": by_maxima} if shutil.which("maxima") else {})
    by_scarab(cyclic(3), "lex")
    by_sympy(cyclic(3), "lex")
    print(f"{'':20}{'members':>8}{'Scarab':>10}{'verified':>10}", *[f"{p:>9}" for p in peers])
    for order in ["grevlex", "lex"][: 1 + ("--lex" in arguments)]:
        for name, system in (("cyclic-5", cyclic(5)), ("Katsura-5", katsura(5))):
            shown, verified, count = by_scarab(system, order)
            results = [peer(system, order) for peer in peers.values()]
            assert all(result[1] == count for result in results if result)
            cells = [f"{r[0]:7.3f} s" if r else f"  > {PEER_SECONDS} s " for r in results]
            print(f"{name:11}{order:9}{count:8}{shown:8.3f} s{verified:8.3f} s", *cells)


if __name__ == "__main__":
    main(sys.argv[1:])
