"""Markdown with formulas between dollar signs, as GitHub, Jupyter and Pandoc read it."""

import re
from collections.abc import Mapping

from scarab.app.publishing.article import Article, Block, Chain, Figure, Paragraph, Prose, Section
from scarab.app.publishing.chains import Display, caption, displays, plain
from scarab.app.publishing.latex import line_latex, rows_of
from scarab.engine.notation.latex_writer import to_latex

_ROOM = 32.0  # ems
_MARKUP = re.compile(r"[`*_\[\]<>#|~&!{}^@]|(?<=\w):(?=\S)|(?<=www)\.")
_OPENS_A_BLOCK = re.compile(r"(?m)^(\d*)([-+=.):])")
# A formula is found in the source by some readers and on the page by others. None of them pairs a
# sign that stands in an element of its own.
_DELIMITERS = {"$": r"<span>\$</span>", "\\": r"<span>\\</span>"}
_IN_FORMULAS = {"<": r"\lt ", ">": r"\gt ", "`": r"\backprime "}


def to_markdown(article: Article, pictures: Mapping[int, str]) -> str:
    blocks = [block_markdown(block, pictures) for block in article.blocks]
    return "\n\n".join([title_markdown(article), *blocks]) + "\n"


def title_markdown(article: Article) -> str:
    return f"# {_prose(article.title)}"


def block_markdown(block: Block, pictures: Mapping[int, str]) -> str:
    match block:
        case Section(title, level):
            return f"{'#' * (level + 1)} {_prose(title)}"
        case Paragraph(prose):
            return _OPENS_A_BLOCK.sub(r"\1\\\2", _prose(prose)).replace("\n", "  \n")
        case Chain():
            return "\n\n".join(map(_step, displays(block)))
        case Figure(entry):
            words = f"**({entry.number})** {_prose(caption(block))}"
            if (picture := pictures.get(entry.number)) is None:
                return words
            described = re.sub(r"[\\$]", "", plain(caption(block)))
            return f"![{_escaped(described)}]({picture})\n\n{words}"


def _escaped(text: str) -> str:
    parts = re.split(r"([$\\])", text)
    return "".join([_DELIMITERS.get(part) or _MARKUP.sub(r"\\\g<0>", part) for part in parts])


def _guarded(latex: str) -> str:
    """A reader that knows no formulas must find no tag or link in one."""
    return latex.translate(str.maketrans(_IN_FORMULAS)).replace("](", "] (")


def _prose(prose: Prose) -> str:
    return "".join(
        [_escaped(p) if isinstance(p, str) else f"${_guarded(to_latex(p)).strip()}$" for p in prose]
    )


def _step(display: Display) -> str:
    remarks = [text for text in (_prose(display.reason), display.verdict) if text]
    parts = [f"**({display.number})** {' · '.join(remarks)}".rstrip()]
    rows = rows_of(display, _ROOM)
    if len(rows) > 1:
        lines = " \\\\\n".join(f"&{line_latex(row, is_continued)}" for row, is_continued in rows)
        parts.append(f"$$\n\\begin{{aligned}}\n{_guarded(lines)}\n\\end{{aligned}}\n$$")
    elif rows[0][0]:
        # Alone at the start of a line, a sign could open a list.
        latex = _guarded(to_latex(rows[0][0]))
        parts.append(f"$$\n{'{}' * latex.startswith(('+ ', '- ', '* ', '='))}{latex}\n$$")
    return "\n\n".join([*parts, *[f"> Note: {_escaped(note)}" for note in display.notes]])
