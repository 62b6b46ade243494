"""How much of a file of LaTeX formulas, one a line, survives a trip through Scarab.

Usage: python benchmarks/latex_corpus.py FILE
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.dom.minidom import parseString

from scarab.display import typeset
from scarab.engine.errors import ScarabError
from scarab.engine.notation.latex import read_latex
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.notation.mathml_writer import to_mathml
from scarab.engine.notation.unicode_writer import to_unicode

_PREAMBLE = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"


def pdflatex_failures(formulas: dict[int, str]) -> dict[int, str]:
    """The first error of each formula that has one, from one document that holds them all."""
    numbers = list(formulas)
    lines = [_PREAMBLE, *[f"\\[{text}\\]\\par" for text in formulas.values()], r"\end{document}"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "all.tex").write_text("\n".join(lines), "utf-8")
        options = ["-interaction=nonstopmode", "-file-line-error", "-draftmode", "-no-shell-escape"]
        run = subprocess.run(["pdflatex", *options, "all.tex"], cwd=folder, capture_output=True)
    found = re.findall(r"all\.tex:(\d+): (.*)", run.stdout.decode(errors="replace"))
    if run.returncode and not found:
        raise SystemExit("pdflatex failed without naming a line.")
    last = len(numbers) - 1
    return {numbers[min(max(int(line) - 2, 0), last)]: error for line, error in reversed(found)}


def main(path: Path) -> None:
    sources = {n: s for n, s in enumerate(path.read_text("utf-8").splitlines(), 1) if s.strip()}
    written: dict[int, str] = {}
    unchanged = 0
    for number, source in sources.items():
        try:
            row = read_latex(source)
            typeset(row, 20, width=600)
            parseString(to_mathml(row))
            to_unicode(row)
            written[number] = to_latex(row)
            if read_latex(written[number]) == row:
                unchanged += 1
            else:
                print(f"line {number} reads back differently: {written[number]}")
        except ScarabError as error:
            print(f"line {number}, column {error.column}: {error.message}")
    counts = {"read and laid out": len(written), "read back the same": unchanged}
    if shutil.which("pdflatex") and written:
        failures = pdflatex_failures(written)
        for number, message in sorted(failures.items()):
            print(f"line {number} does not compile: {message} {written[number]}")
        counts["compiled by pdflatex"] = len(written) - len(failures)
    for title, count in counts.items():
        print(f"{title:22}{count:6} of {len(sources)}  {count / len(sources):.2%}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]))
