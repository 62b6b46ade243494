import json
import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from scarab.app.publishing.article import article_of
from scarab.app.publishing.chains import displays
from scarab.app.publishing.export import PAPERS, Export, Paginate
from scarab.app.publishing.lines import broken, width_of
from scarab.app.publishing.pages import Formula, Image, Words, text_width
from scarab.display import typeset
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.reading import read_term
from scarab.engine.worksheet.script import sheet_from_script
from scarab.engine.worksheet.step import Failure, Heading, State, Text

AWKWARD = (
    r"50% of a_b & {c} #1 ~ ^ \input{nothing} \end{document} costs $5 or $6 <b>bold</b> &amp;"
    ' """ -- `code` *star* [link](target) café Łódź ß α ≤ β² € “q” Привет 漢字 🙂 \x00\x1b end'
    "\n# no heading\n1. no list\r[x] print('ran')\u2028print('ran')\x0cprint('ran')"
)
CHAIN = "(x^2 - 1)/(x - 1) + y\n#> cancel on (x^2 - 1)/(x - 1)\n#> substitute(y = 2)"
LONG = """expand((x + y + z)^7)
expand((x + y)^14)/expand((x - 2y)^14) w
sqrt(expand((1 + x)^22))^3 + sin(expand((1 + x)^22)/(x + 2))
200!
[[x^m y^n/(m + n) + 1 for n in 1..12] for m in 1..2]
"""


@pytest.fixture(scope="module")
def awkward(sheet_of):
    sheet = sheet_of("1 + 1").appended(Heading(AWKWARD)).appended(Text(AWKWARD))
    return sheet.appended(Text(r"With $\text{<i>100\% é}$ and $a_{i<j}$ in it."))


@pytest.fixture(scope="module")
def long(sheet_of):
    return sheet_of(LONG)


def test_a_chain_is_one_align_with_reasons_and_conditions(sheet_of, export):
    text = export(sheet_of(CHAIN), "chain.tex").read_text()
    assert text.count(r"\begin{align}") == 1
    assert r"& = x + 1 + y \quad \text{if } x \ne" in text
    assert r"\reason{Cancel" in text
    assert r"\verdict{proved}{2}" in text


@pytest.mark.parametrize(
    ("outline", "sign"),
    [
        ("x^2 - 1\n#> factor", "="),
        ("x^2 - 1\nfactor(%)", "="),
        ("integrate(x, x, 0, 1)", "="),
        ("pi\n#> N", "≈"),
        ("x^2 - 1\n#> diff(x)", ""),
        ("x^2 - 1\n#> substitute(x = 2)", ""),
        ("x^2 - 1 = 0\n#> factor", ""),
        ("x^2 - 1\ny\n#> factor in %1", ""),
        ("x^2 where x = 2", "="),
        ("x^2\n% where x = 2", ""),
        ("solve(x^2 - 1, x)", ""),
    ],
)
def test_an_equals_sign_joins_equal_things_only(sheet_of, outline, sign):
    assert displays(article_of(sheet_of(outline), "").blocks[-1])[-1].sign == sign


@pytest.mark.parametrize("name", ["a.tex", "a.md", "a.html", "a.py", "a.ipynb"])
def test_what_is_false_stale_or_not_run_says_so(sheet_of, export, name):
    sheet = sheet_of("check(sqrt(z^2) = z)\n1 + 1")
    stale = replace(sheet.steps[1], state=State.STALE, failure=Failure("It no longer fits."))
    sheet = sheet.with_step(stale).appended(sheet_from_script("x + y").steps[0].recipe)
    text = export(sheet, name).read_text()
    for words in ("refuted", "This is false", "out of date. It no longer", "has not been run"):
        assert words in text
    assert "2, 3" in Export(sheet, "", name).perform().warnings[0]


@pytest.mark.parametrize("line", LONG.splitlines()[:4])
def test_broken_lines_fit_and_mean_the_same(line):
    term = Context().evaluate(read_term(line))
    lines = broken(format_term(term).row, 25)
    assert len(lines) > 1
    assert max(map(width_of, lines)) <= 26
    again = read_term(f"${to_latex(tuple(node for row in lines for node in row))}$")
    values = [
        Context().evaluate(read_term(f"N(({text} where x = 1/3, y = 1/5, z = 2, w = 7))"))
        for text in map(term_text, (term, again))
    ]
    assert values[0] is values[1]


def test_long_formulas_stay_within_latexs_margins(long, export, pdflatex):
    assert "Overfull \\hbox" not in pdflatex(export(long, "long.tex"))


@pytest.mark.parametrize("paper", PAPERS.values())
def test_all_stays_on_the_pages(qapp, long, paper):
    sheet = long.appended(Text("漢字" * 200 + " word" * 900 + " " + AWKWARD))
    pages = Paginate(sheet, "Title", paper).perform()
    assert len(pages) > 1
    for page in pages:
        for item in page[:-1]:
            if isinstance(item, Formula):
                layout = typeset(item.row, item.size, width=item.width, display=item.display)
                width, below = layout.width, layout.height - layout.baseline
            else:
                width, below = text_width(item.text.rstrip(), item.size), 0
            assert item.x + width < paper[0] - 60
            assert item.y + below < paper[1] - 60
    words = "".join(item.text for page in pages for item in page if isinstance(item, Words))
    assert words.count("word") == 900


def test_the_pdf_has_as_many_pages(long, export):
    data = export(long.appended(Text("word " * 1500)), "long.pdf").read_bytes()
    pages = Paginate(long.appended(Text("word " * 1500)), "Untitled", PAPERS["a4"]).perform()
    assert len(re.findall(rb"/Type /Page\b", data)) == len(pages) > 1


def test_text_stays_text_in_latex(awkward, export, pdflatex):
    document = export(awkward, "text.tex")
    assert "Missing character" not in pdflatex(document)
    text = document.read_text()
    assert r"50\% of a\_b \& \{c\} \#1" in text
    assert "Привет 漢字" in text
    assert "has no shape for “П" in Export(awkward, "", "text.tex").perform().warnings[0]


def test_text_stays_text_in_html(awkward, export):
    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.add(tag)

        def handle_data(self, data):
            words.append(data)

    tags, words = set(), []
    Reader().feed(export(awkward, "text.html").read_text())
    assert not tags & {"b", "i"}
    assert "math" in tags
    assert "costs $5 or $6 <b>bold</b> &amp;" in "".join(words)


def test_text_stays_text_in_markdown(awkward, export):
    text = export(awkward, "text.md").read_text()
    assert r"\<b\>bold\</b\> \&amp;" in text
    assert r"\`code\` \*star\* \[link\](target)" in text
    assert "\n\\# no heading  \n1\\. no list" in text
    assert "<i>" not in text
    assert "<j" not in text


def test_text_stays_text_in_python(awkward, export, python):
    script = export(awkward.appended(Heading("coding: utf-7")), "text.py")
    done = python(script)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "agrees: 1")
    assert "ran" not in done.stdout
    assert "Привет 漢字 🙂" in script.read_text()


def test_a_plot_goes_into_each_format(sheet_of, export, pdflatex):
    sheet = sheet_of("plot(a sin(x), x)")
    pdflatex(export(sheet, "my plot_1.5 é.tex"))
    text = export(sheet, "my plot.md")
    assert "](my-plot-plot-1.png)" in text.read_text()
    assert (text.parent / "my-plot-plot-1.png").read_bytes().startswith(b"\x89PNG")
    assert 'src="data:image/png;base64,' in export(sheet, "plot.html").read_text()
    cells = json.loads(export(sheet, "plot.ipynb").read_text())["cells"]
    assert any("plot-1.png" in cell.get("attachments", ()) for cell in cells)
    assert any(isinstance(item, Image) for item in Paginate(sheet, "", PAPERS["a4"]).perform()[0])
