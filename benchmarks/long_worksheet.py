"""Worksheets of 100 and of 1,000 steps: opening, scrolling, editing, saving and memory.

Each is measured in a window of its own process, in the CPU time of the window's thread.
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from scarab.engine.kernel.client import Kernel
from scarab.engine.worksheet.files import write_worksheet
from scarab.engine.worksheet.replay import replay
from scarab.engine.worksheet.script import sheet_from_script

SIZES = (100, 1000)
TEN_STEPS = """\
## Part {n}
#: With $\\omega = \\sqrt{{k/{n}}}$, the powers of $x + {n}$ follow from the binomial theorem.
a_{n} := {n}/7
expand((x + a_{n})^5)
% + y/{n}
factor(x^4 - {n}^4)
sin({n} t)/(1 + sqrt(t^2 + {n}))
[[{n}, 2], [3, 4]]^2
expand((x + y + {n})^3)
{n}! / 2^{n}
"""
_WHEEL_STEP = 60  # pixels


def milliseconds(action: Callable[[], object]) -> float:
    from PySide6.QtCore import QEvent
    from PySide6.QtWidgets import QApplication

    started = time.thread_time()
    action()
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return 1000 * (time.thread_time() - started)


def measure(path: Path) -> dict[str, float]:
    from PySide6.QtWidgets import QApplication

    from scarab.app.window import Window
    from scarab.engine.notation.lexer import read_text
    from scarab.engine.worksheet.editing import edited
    from scarab.engine.worksheet.step import Input

    _application = QApplication([])
    window = Window()
    milliseconds(window.show)
    figures = {"open, ms": milliseconds(lambda: window.open(path))}
    bar, bench = window.page.verticalScrollBar(), window.bench
    frames = []
    while bar.value() < bar.maximum():
        frames.append(milliseconds(lambda: bar.setValue(bar.value() + _WHEEL_STEP)))
    figures["scroll frame, median ms"] = statistics.median(frames)
    figures["scroll frame, 95th percentile ms"] = statistics.quantiles(frames, n=20)[-1]
    first, recipe = bench.sheet.numbered[0].id, Input(read_text("a_1 := 5"))
    figures["edit the first definition, ms"] = milliseconds(
        lambda: bench.change(edited(bench.sheet, first, recipe))
    )
    while bench.is_working:
        figures["edit the first definition, ms"] += milliseconds(lambda: time.sleep(0.05))
    figures["save, ms"] = milliseconds(lambda: window.file.save(path))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    figures["peak memory, MB"] = peak / (2**20 if sys.platform == "darwin" else 2**10)
    window.close()
    return figures


def main() -> None:
    columns = []
    environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ}
    with tempfile.TemporaryDirectory() as folder, closing(Kernel()) as kernel:
        for size in SIZES:
            script = "".join(TEN_STEPS.format(n=n) for n in range(1, size // 10 + 1))
            path = Path(folder) / f"{size}.scarab"
            write_worksheet(replay(sheet_from_script(script), kernel), path)
            output = subprocess.check_output([sys.executable, __file__, path], env=environment)
            columns.append(json.loads(output))
    print(f"{'steps':34}{SIZES[0]:>9}{SIZES[1]:>9}{'ratio':>8}")
    for name in columns[0]:
        short, long = (column[name] for column in columns)
        print(f"{name:34}{short:9.1f}{long:9.1f}{long / short:8.1f}")


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])))) if sys.argv[1:] else main()
