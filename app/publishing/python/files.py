"""The Python script and the Jupyter notebook."""

import base64
import inspect
import json
import re
import textwrap
from collections.abc import Mapping
from typing import Any

from scarab.app.publishing.article import Article, Block, Chain, Figure, Paragraph, Section
from scarab.app.publishing.chains import Display, caption, displays, linear, plain
from scarab.app.publishing.markdown import block_markdown, title_markdown
from scarab.app.publishing.python import comparing, fields
from scarab.app.publishing.python.names import Names
from scarab.app.publishing.python.recomputing import step_code
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Term, heads, substitute

_ABOUT = (
    "Written by Scarab; needs SymPy. step[n] holds Scarab's result of step n. compare() computes "
    "the step again with SymPy and prints whether the two agree, exactly or at sample points. "
    "state() marks a result that is only stated."
)
_LONGEST_QUOTED = 300  # characters of a formula in a comment
_PLOTTERS = {
    "curves": "plot",
    "parametric": "plot_parametric",
    "implicit": "plot_implicit",
    "surface": "plotting.plot3d",
}
_BIDI_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")  # they could disguise a comment


def to_script(article: Article, pictures: Mapping[int, str]) -> str:
    """Users' text stands in comments, below the two lines in which one could set the encoding."""
    coder = _Coder(article)
    about = f"{_ABOUT} The exit status is 1 if a result differs. With --plots, it draws too."
    parts = [
        _comment(about) + "\n#\n" + _comment(plain(article.title)),
        'SHOW_PLOTS = "--plots" in sys.argv',
    ]
    for block in article.blocks:
        match block:
            case Section(title):
                parts.append(_comment(f"--- {plain(title)} ---"))
            case Paragraph(prose):
                parts.append(_comment(plain(prose)))
            case Chain():
                parts += coder.chain(block)
            case Figure(entry):
                picture = pictures.get(entry.number)
                where = f" Scarab's picture is {picture}." if picture else ""
                words = _comment(f"Step {entry.number}: {plain(caption(block))}{where}")
                bindings, drawing = coder.figure(block)
                guarded = [f"if SHOW_PLOTS:\n    {drawing}"] if drawing else []
                parts.append("\n".join([words, *bindings, *guarded]))
    parts.insert(1, "import sys\n" + _setup("\n".join(parts)))
    return "\n\n".join([*parts, "sys.exit(summary())\n"])


def to_notebook(article: Article, pictures: Mapping[int, bytes]) -> str:
    """Scarab's results and pictures are in the text cells, so it reads before it is run."""
    coder = _Coder(article)
    cells = [_cell("markdown", title_markdown(article))]
    for block in article.blocks:
        cells += _cells(block, coder, pictures)
    code = "".join([line for cell in cells if "outputs" in cell for line in cell["source"]])
    cells.insert(1, _cell("code", f"{_comment(_ABOUT)}\n{_setup(code)}"))
    cells[1]["metadata"] = {"jupyter": {"source_hidden": True}}
    cells.append(_cell("code", "_ = summary()"))
    notebook = {
        "cells": [{"id": f"cell-{place}", **cell} for place, cell in enumerate(cells, 1)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _cells(block: Block, coder: "_Coder", pictures: Mapping[int, bytes]) -> list[dict[str, Any]]:
    if not isinstance(block, Figure):
        text = _cell("markdown", block_markdown(block, {}))
        code = "\n\n".join(coder.chain(block)) if isinstance(block, Chain) else ""
        return [text, _cell("code", code)] if code else [text]
    number = block.entry.number
    links = {number: f"attachment:plot-{number}.png"} if number in pictures else {}
    text = _cell("markdown", block_markdown(block, links))
    if links:
        data = base64.b64encode(pictures[number]).decode()
        text["attachments"] = {f"plot-{number}.png": {"image/png": data}}
    bindings, drawing = coder.figure(block)
    code = "\n".join([*bindings, *[f"_ = {drawing}"] * bool(drawing)])
    return [text, _cell("code", code)] if code else [text]


def _cell(kind: str, source: str) -> dict[str, Any]:
    cell = {"cell_type": kind, "metadata": {}, "source": source.splitlines(keepends=True)}
    return {**cell, "execution_count": None, "outputs": []} if kind == "code" else cell


def _setup(code: str) -> str:
    source = inspect.getsource(comparing).split('"""', 2)[2].strip()
    if re.search(r"\b(Nabla|components|euler_lagrange)\(", code):
        source += "\n\n\n" + inspect.getsource(fields).partition("import sympy")[2].strip()
    return f"{source}\n\n\nfrom sympy import *"


def _comment(text: str) -> str:
    lines = _BIDI_CONTROLS.sub("", text).splitlines()
    wrapped = [part for line in lines for part in textwrap.wrap(line, 96, break_long_words=False)]
    return "\n".join(f"# {line}" for line in wrapped)


class _Coder:
    def __init__(self, article: Article) -> None:
        chains = [block for block in article.blocks if isinstance(block, Chain)]
        self._used = {n for chain in chains for entry in chain.entries for n in entry.sources}
        self._names = Names()
        self._stored: dict[int, Term] = {}

    def chain(self, chain: Chain) -> list[str]:
        steps = []
        for entry, display in zip(chain.entries, displays(chain), strict=True):
            lines = [_comment(_heading(display)), *map(_comment, display.notes)]
            if (outcome := entry.outcome) is None:
                lines.append(f"state({entry.number}, 'it has no result in the worksheet')")
            elif outcome.declaration is None or (
                _is_value(outcome.term) and entry.number in self._used
            ):
                lines += step_code(entry, outcome, self._names, self._stored)
            steps.append("\n".join(lines))
        return steps

    def figure(self, figure: Figure) -> tuple[list[str], str]:
        """The lines that bind its names, and the call that draws it if SymPy can."""
        plot, names = figure.plot, self._names
        stated = f"state({figure.entry.number}, 'SymPy does not draw such a plot')"
        if plot.kind not in _PLOTTERS or (plot.kind == "implicit" and len(plot.subjects) > 1):
            return [stated], ""
        names.enter(figure.entry.scope)

        def write(term: Term) -> str:
            return names.write(substitute(term, figure.values))

        try:
            ends = [(axis.variable, axis.start, axis.end) for axis in plot.axes]
            ranges = [f"({', '.join(map(write, axis))})" for axis in ends]
            arguments = ", ".join([*map(write, plot.subjects), *ranges])
        except ScarabError:
            return [*names.take_lines(), stated], ""
        return names.take_lines(), f"{_PLOTTERS[plot.kind]}({arguments})"


def _is_value(declaration: Term) -> bool:
    """Whether a later `%n` could stand for it, as for the right side of `k := 2`."""
    return declaration.head == heads.DEFINE and not declaration.args[0].args


def _heading(display: Display) -> str:
    reason = f"{plain(display.reason)}:" if display.reason else ""
    formula = linear(display.signed[bool(display.sign) :])
    formula = textwrap.shorten(formula, _LONGEST_QUOTED, placeholder=" …")
    verdict = f"({display.verdict})" if display.verdict else ""
    return " ".join(filter(None, (f"Step {display.number}.", reason, formula, verdict)))
