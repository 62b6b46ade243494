"""Whatever is typed or pasted gives a result or a located message, never a traceback."""

import json
import os
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from scarab.app.publishing.export import Export
from scarab.display import typeset
from scarab.engine.clock import attempt
from scarab.engine.codegen.options import Options
from scarab.engine.codegen.templates import fill_template
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.notation.mathml_reader import read_mathml
from scarab.engine.notation.mathml_writer import to_mathml
from scarab.engine.notation.plain import to_text
from scarab.engine.reading import read_notation, read_statement
from scarab.engine.scope import Scope
from scarab.engine.worksheet.editing import deleted, rerun
from scarab.engine.worksheet.files import read_bytes
from scarab.engine.worksheet.finding import matches
from scarab.engine.worksheet.stored_sheet import SheetWriter

ROUNDS = int(os.environ.get("SCARAB_FUZZ_ROUNDS", "1500"))
TEXT = [
    "(x^2 - 1)/(x - 1) + log(z w)",
    "p_n := ((2n-1) x p_(n-1))/n if n > 1",
    "[[1, 2.5e-3], [a, |b|]][1, 2]!",
    "cases(sin^2 x if 0 < x <= 1, y''(t) otherwise) where x = 2",
    "[n^2 for n in 1..5 if n != 2]",
    "rule r: f(?a, ?b) -> ?a + ?b if ?a > 0",
    "assume x in Reals and not y = %1",
    "∇×[x², √y, θ₁] ± ∫ x dx",
    "sum(a_k, k, 1, 3) :: GF(5)",
    "factor(diff(x^3 = y, x, 2))",
    "set digits = 20",
]
LATEX = [
    r"\frac{d^2 y}{dx^2} + \sqrt[3]{\alpha_1'} \le \left| \hat{x} \right|^{-1}",
    r"\[ \int_0^\infty \sum_{k=1}^n \lim_{x \to 0^+} \sin^2 x \,\mathrm{d}x \]",
    r"\begin{pmatrix} a & b \\ c & \binom{n}{2} \end{pmatrix}",
    r"f(x) = \begin{cases} 1 & \text{if } x<0 \\ {a \over b} & \text{otherwise} \end{cases}",
    r"$\operatorname{erf}\big( \mathbb{R} \big) \overline{z} \log_2 8$",
]


def mutants(seeds, count):
    dice = random.Random(0)
    split = [re.findall(r"</?\w+[^>]*>|\\[a-zA-Z]+|[a-zA-Z]+|:=|.", seed) for seed in seeds]
    alphabet = [piece for pieces in split for piece in pieces] + ["\0", "\n", "\ud800", "é", "0"]
    for _ in range(count):
        pieces = list(dice.choice(split))
        for _ in range(dice.randint(1, 3)):
            start = dice.randrange(len(pieces) + 1)
            pieces[start : start + dice.choice([0, 1, 1, 4])] = dice.sample(
                alphabet, dice.randint(0, 2)
            )
        yield "".join(pieces)


def show(row):
    typeset(row, 20, width=300, holes=True)
    for writer in (to_latex, to_mathml, to_text):
        writer(row)


def faults(inputs, use):
    found = {}
    for text in inputs:
        try:
            with suppress(ScarabError):
                use(text)
        except Exception as fault:
            found.setdefault(f"{type(fault).__name__}: {str(fault)[:60]}", text)
    return found


@pytest.mark.parametrize("seeds", [TEXT, LATEX], ids=["text", "latex"])
def test_statements(seeds):
    def use(text):
        try:
            show(read_notation(text))
            parsed = read_statement(text, Scope()).parsed
        except ScarabError as error:
            assert 1 <= error.column <= len(text) + 1
            raise
        show(format_term(parsed.term).row)
        outcome = attempt(lambda: run_statement(parsed.term, parsed.row, Scope(), {}, print), 0.3)
        assert outcome is None or term_text(outcome.term)

    assert faults(mutants(seeds, ROUNDS), use) == {}


def test_mathml():
    seeds = [to_mathml(read_notation(text)) for text in LATEX]
    assert faults(mutants(seeds, ROUNDS), lambda text: show(read_mathml(text))) == {}


@pytest.mark.parametrize("language", ["c", "fortran77", "maple"])
def test_templates(language):
    seeds = [
        "a\n  <* k := x^2; *>\n  <* y = [k, sum(k/j, j, 1, n)] *>"
        " <* cases(k if x < 1, v[2] otherwise) *>",
        "<* declarations *>\n<* f(x, y) := mod(x, y)^2 + log(x, 2) *>",
    ]
    assert faults(mutants(seeds, ROUNDS // 5), lambda t: fill_template(t, Options(language))) == {}


def places(data):
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield data, key
        yield from places(data[key])


def worksheet_mutants(count):
    """Sound JSON with values lost or swapped, as a bad merge leaves it."""
    dice = random.Random(0)
    text = (Path(__file__).parent / "engine/worksheet/version-1.scarab").read_text("utf-8")
    for _ in range(count):
        data = json.loads(text)
        spots = list(places(data["steps"]))
        values = [None, -1, 0, 10**30, 1.5, True, "", [], {}, *[at[key] for at, key in spots]]
        for at, key in dice.sample(spots, 3):
            with suppress(LookupError):
                if dice.random() < 0.3:
                    del at[key]
                else:
                    at[key] = json.loads(json.dumps(dice.choice(values[: dice.choice([9, None])])))
        yield json.dumps(data)


def test_worksheets():
    def use(text):
        sheet = read_bytes(text.encode(), "sheet").sheet
        for step in sheet.steps:
            if step.outcome:
                for term in (step.outcome.term, *step.outcome.conditions):
                    show(format_term(term).row)
        matches(sheet, "x")
        SheetWriter().text(sheet)
        for name in ("a.tex", "a.py"):
            Export(sheet, "A", name).perform()
        rerun(deleted(sheet, sheet.steps[1].id))

    assert faults(worksheet_mutants(ROUNDS // 30), use) == {}
