"""Layout beside ziamath's and mathtext's, and the first screen of a large result.

Every run starts from LaTeX that it has not seen before, so that no cache of formulas helps.
"""

import importlib
import itertools
import time
from collections.abc import Callable

from scarab.display import typeset
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.latex import read_latex
from scarab.engine.notation.latex_writer import term_latex
from scarab.engine.terms import Name, Packed, heads

_EM, _WIDTH = 20, 900
_SEEDS = itertools.count()


def fastest(prepare: Callable[[int], Callable[[], object]], runs: int) -> float:
    """The least CPU time in milliseconds. The first run, which loads fonts, does not count."""
    times = []
    for _ in range(runs + 1):
        work = prepare(next(_SEEDS))
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times[1:])


def polynomial_latex(seed: int) -> str:
    powers = [(i, j) for i in range(9) for j in range(9 - i)]
    return " + ".join(f"{17 * (i + j) + seed + 2} x^{{{i + 2}}} y^{{{j + 2}}}" for i, j in powers)


def packed_sum(count: int, seed: int) -> Packed:
    text = " + ".join(f"{n + seed + 2}*x^{n // 110 + 2}*y^{n % 110 + 2}" for n in range(count))
    return Packed(heads.ADD, count, text, [Name("x"), Name("y")])


def scarab_layout(seed: int) -> Callable[[], object]:
    row = read_latex(polynomial_latex(seed))
    return lambda: typeset(row, _EM)


def first_screen(count: int) -> float:
    def prepare(seed: int) -> Callable[[], object]:
        term = packed_sum(count, seed)
        return lambda: typeset(format_term(term, Folding()).row, _EM, width=_WIDTH)

    return fastest(prepare, 7)


def main() -> None:
    ziamath = importlib.import_module("ziamath")
    mathtext = importlib.import_module("matplotlib.mathtext").MathTextParser("path")
    to_mathml = importlib.import_module("latex2mathml.converter").convert

    def ziamath_layout(seed: int) -> Callable[[], object]:
        mathml = to_mathml(polynomial_latex(seed))
        return lambda: ziamath.Math(mathml)

    contestants = (
        (scarab_layout, 10),
        (lambda seed: lambda: typeset(read_latex(polynomial_latex(seed)), _EM), 10),
        (ziamath_layout, 1),
        (lambda seed: lambda: mathtext.parse(f"${polynomial_latex(seed)}$"), 1),
    )
    # By turns, since a machine's speed drifts.
    rounds = [[fastest(prepare, runs) for prepare, runs in contestants] for _ in range(10)]
    layout, both, *peers = map(min, zip(*rounds, strict=True))
    print(f"45-term polynomial\n  {'Scarab, layout':36}{layout:9.2f} ms")
    print(f"  {'Scarab, reading LaTeX and layout':36}{both:9.2f} ms")
    for title, taken in zip(("ziamath, from MathML", "mathtext, from LaTeX"), peers, strict=True):
        print(
            f"  {title:36}{taken:9.2f} ms  {taken / layout:.0f} and {taken / both:.0f} times those"
        )
    small, large = first_screen(120), first_screen(12_000)
    print(f"First screen\n  {'120 terms':36}{small:9.2f} ms")
    print(f"  {'12,000 terms':36}{large:9.2f} ms  {large / small:.1f} times that")
    whole = packed_sum(12_000, 0)
    print(
        f"{'LaTeX of all 12,000 terms':38}{fastest(lambda _: lambda: term_latex(whole), 2):9.2f} ms"
    )


if __name__ == "__main__":
    main()
