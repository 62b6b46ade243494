"""How the time of each stage grows when a formula is made ten times as large.

A ratio near 10 is in step with the input. Times are CPU times of this process, without the garbage
collector, and each run has names of its own, so that no cache helps.
"""

import gc
import time
from collections.abc import Callable, Iterator

from scarab.display import typeset
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.lexer import read_text
from scarab.engine.reading import read_term
from scarab.engine.worksheet import editing
from scarab.engine.worksheet.copying import Form, Spell
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.files import read_bytes
from scarab.engine.worksheet.step import Input
from scarab.engine.worksheet.stored_sheet import SheetWriter
from scarab.engine.worksheet.work import answered, work_for

SHAPES: dict[str, tuple[int, Callable[[int, str], str]]] = {
    "sum": (300, lambda n, x: " + ".join(f"sin({k} {x})/({x} + {k})" for k in range(2, n + 2))),
    "product": (300, lambda n, x: " ".join(f"({x} + {k})" for k in range(1, n + 1))),
    "nesting": (150, lambda n, x: f"1 + {x}*(" * n + x + ")" * n),
    "matrix": (
        30,
        lambda n, x: str([[f"{x}^{j} + {k}" for j in range(10)] for k in range(n)]).replace(
            "'", ""
        ),
    ),
}


def stages(text: str) -> Iterator[str]:
    """Does one stage, and then yields its name."""
    term = read_term(text)
    yield "read"
    sheet = editing.inserted(Worksheet(), Input(read_text(text)))
    work = work_for(sheet, step := sheet.steps[0])
    sheet = editing.settled(sheet, answered(step, work, work.job.perform(lambda early: None)))
    yield "run"
    typeset(format_term(term, Folding()).row, 25, width=700)
    yield "show"
    latex = Spell(term, Form.LATEX).perform(print)
    yield "LaTeX"
    read_term(f"${latex}$")
    yield "reread"
    Spell(term, Form.MATHML).perform(print)
    yield "MathML"
    Spell(term, Form.PYTHON).perform(print)
    yield "Python"
    saved = SheetWriter().text(sheet).encode()
    yield "save"
    assert not read_bytes(saved, "sheet").problems
    yield "open"


def milliseconds(text: str) -> dict[str, float]:
    times, start = {}, time.process_time()
    for stage in stages(text):
        times[stage], start = 1e3 * (time.process_time() - start), time.process_time()
    return times


def main() -> None:
    gc.disable()
    names = list(milliseconds("t"))
    print(f"{'':22}" + "".join(f"{name:>8}" for name in names))
    for title, (size, build) in SHAPES.items():
        milliseconds(build(3, "t"))
        small, large = milliseconds(build(size, "x")), milliseconds(build(10 * size, "y"))
        print(f"{f'{title} of {10 * size:,}, ms':22}" + "".join(f"{large[n]:8.0f}" for n in names))
        print(f"{'  ratio':22}" + "".join(f"{large[n] / small[n]:8.1f}" for n in names), flush=True)


if __name__ == "__main__":
    main()
