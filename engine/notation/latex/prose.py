"""Text mode: the inside of `\\text{…}`, and whatever stands round `$…$`."""

from __future__ import annotations

import re
import unicodedata
from typing import TYPE_CHECKING

from scarab.engine.errors import ScarabError
from scarab.engine.notation import sign_names
from scarab.engine.notation.latex import tables
from scarab.engine.notation.latex.scanner import unclosed_brace
from scarab.engine.notation.latex.words import upright_word
from scarab.engine.notation.nodes import Font, Kind, Node, Space, Token, symbol, word
from scarab.engine.notation.symbols import KEYWORDS

if TYPE_CHECKING:
    from scarab.engine.notation.latex.reader import Reader

_CLOSERS = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_BRACE_OR_DOLLAR = re.compile(r"\\.|[{}$]", re.DOTALL)
_SPELT = {**sign_names.TEXT_LETTERS, **tables.TEXT_ESCAPES}


def has_delimited_mathematics(source: str) -> bool:
    depth = 0
    for piece in _BRACE_OR_DOLLAR.findall(source):
        depth += (piece == "{") - (piece == "}")
        if depth == 0 and piece in _CLOSERS:
            return True
    return False


def argument(reader: Reader, font: Font) -> list[Node]:
    column = reader.source.column
    if reader.source.accept("{"):
        return text(reader, font, column)
    return reader.raw_argument(Font.UPRIGHT if font is Font.USUAL else font)


def box_contents(reader: Reader, font: Font) -> list[Node]:
    """A box holds text, but sources that have lost their dollars put mathematics in it."""
    start = reader.source.position
    contents = reader.source.verbatim()
    reader.source.position = start
    is_text = "$" in contents or not re.search(r"[\\^_=]", contents)
    return argument(reader, Font.USUAL) if is_text else reader.raw_argument(font)


def text(reader: Reader, font: Font, opened_at: int | None) -> list[Node]:
    """Up to the brace that closes the one at `opened_at`; with None, to the end."""
    source = reader.source
    nodes: list[Node] = []
    run, column, depth = "", source.position + 1, 0
    while (piece := source.peek_raw()) and (piece != "}" or depth):
        if (characters := _characters(reader, piece)) is not None:
            run += characters
            depth += (piece == "{") - (piece == "}")
            continue
        nodes += [source.placed(node, column) for node in _tokens(run, font)]
        if piece in _CLOSERS:
            if opened_at is None and nodes and not run.strip():
                nodes.append(Space(18))  # two formulas are not one product
            nodes += _mathematics(reader, font if font is Font.BOLD_ITALIC else Font.USUAL)
        elif piece[1:] in tables.FONT_SWITCHES:
            font = tables.FONT_SWITCHES[source.take()[1:]]
            source.skip_blanks()
        elif piece in (r"\right", r"\end", r"\]", r"\)"):
            raise reader.stray()
        else:
            nodes += reader.atom(font, whole_words=False)
        run, column = "", source.position + 1
    if opened_at is not None and not source.accept("}"):
        raise unclosed_brace(opened_at)
    nodes += [source.placed(node, column) for node in _tokens(run, font)]
    return nodes or ([Space(6)] if run and opened_at is not None else [])


def _characters(reader: Reader, piece: str) -> str | None:
    """Take the piece if it is plain text, and give what it spells."""
    source, command = reader.source, piece[1:]
    if piece in _CLOSERS:
        return None
    if piece[0] != "\\":
        source.position += len(piece)
        return {"{": "", "}": "", "~": " ", "\ufeff": ""}.get(piece, piece)
    if command in tables.TEXT_ACCENTS:
        source.take()
        base = source.verbatim().strip().replace(r"\i", "i")
        return unicodedata.normalize("NFC", base + tables.TEXT_ACCENTS[command])
    if command in _SPELT or command in (" ", ",", ";", "\\", "\n"):
        source.position += len(piece)
        if command.isalpha():
            source.skip_blanks()
        return _SPELT.get(command, " ")
    return None


def _mathematics(reader: Reader, font: Font) -> list[Node]:
    source = reader.source
    column, opener = source.column, source.take()
    nodes = reader.block(font)
    closer = _CLOSERS[opener]
    source.skip_blanks()
    if not source.text.startswith(closer, source.position):
        if source.peek() in ("}", r"\right", r"\end"):
            raise reader.stray()
        raise ScarabError(f"This {opener} is never closed: a {closer} is missing.", column=column)
    source.position += len(closer)
    return nodes


def _tokens(run: str, font: Font) -> list[Node]:
    run = re.sub(r"\s+", " ", run)
    core = run.strip()
    if not core:
        return []
    if core in KEYWORDS:
        return [word(core)]
    if core in (".", ",", ";") or run in sign_names.TEXT_LETTERS.values():
        return [symbol(core)]
    if core[:-1] in KEYWORDS and core[-1] in ".,":
        return [word(core[:-1]), symbol(core[-1])]
    if run.isascii() and run.isalpha():
        font = Font.UPRIGHT if font is Font.USUAL else font
        if len(run) == 1 or font in (Font.UPRIGHT, Font.ITALIC, Font.MONO):
            return upright_word(run, font)
    font = {Font.BOLD_ITALIC: Font.BOLD}.get(font, font)
    return [Token(Kind.TEXT, run, font if font in tables.TEXT_COMMANDS.values() else Font.USUAL)]
