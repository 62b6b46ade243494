"""Mathematics mode: rows, groups, scripts and single commands."""

import re
from dataclasses import replace

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_NESTING
from scarab.engine.notation import characters, sign_names
from scarab.engine.notation.latex import environments, prose, structures, tables
from scarab.engine.notation.latex.finishing import Finisher, atoms_in, sign_of
from scarab.engine.notation.latex.scanner import Scanner, unclosed_brace
from scarab.engine.notation.latex.words import letter, operator_word, upright_word
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.nodes import (
    BigOperator,
    Fence,
    Font,
    Kind,
    Node,
    Row,
    Scripts,
    Space,
    Token,
    digits,
    is_token,
    symbol,
    word,
)

_SCRIPT_SLOTS = {"^": "superscript", r"\sp": "superscript", "_": "subscript", r"\sb": "subscript"}
_ENDS_OF_ROW = {"", "}", "&", "$", "$$", r"\]", r"\)", r"\right", r"\end", *environments.LINE_ENDS}
_FUNCTION_WORDS = tables.OPERATOR_WORDS | tables.LIMIT_WORDS | tables.CUSTOMARY_WORDS
_WHOLE_NUMBER = re.compile(r"\s*\{([0-9]+)\}")
_REST_OF_WORD = re.compile(r"(?:\s*(?:[A-Za-z0-9]|\\_))*")
_SPELT_AS_WORDS = frozenset({Font.UPRIGHT, Font.ITALIC, Font.MONO})
_SIGN_OF_CHARACTER = {**characters.SIGN_SPELLINGS, "*": "∗", ":": "∶", "∣": "∣", "÷": "÷"}
_STRAY = {
    "}": "This brace } closes nothing.",
    r"\right": r"This \right has no \left before it.",
    r"\end": r"This \end has no \begin before it.",
}


def _is_argument(before: list[Node], group: list[Node]) -> bool:
    """Whether the group is the sum in `\\sin{x + 1}`, which must not come apart."""
    heads = [node for node in before[-2:] if not isinstance(node, Scripts)]
    is_function = bool(heads) and isinstance(heads[-1], Token) and heads[-1].font is Font.OPERATOR
    return is_function and any(sign_of(node) in ("+", "-") for node in group[1:])


class Reader:
    """Methods that return a list give raw nodes; a `Row` has been through the finisher."""

    def __init__(self, source: Scanner) -> None:
        self.source = source
        self.finisher = Finisher(source)
        self._nesting = 0

    def document(self) -> Row:
        if prose.has_delimited_mathematics(self.source.text):
            nodes = prose.text(self, Font.USUAL, opened_at=None)
        else:
            nodes = self.block(Font.USUAL)
        if self.source.peek():
            raise self.stray()
        return self.finisher.row(nodes)

    def stray(self) -> ScarabError:
        piece = self.source.peek()
        message = _STRAY.get(piece, f"This {piece} is out of place.")
        return ScarabError(message, column=self.source.column)

    def block(self, font: Font) -> list[Node]:
        """A row, or lines to be aligned if it has `&` or `\\\\`."""
        column = self.source.column
        nodes = environments.aligned(self, environments.table(self, font))
        return [self.source.placed(node, column) for node in nodes]

    def sequence(self, font: Font, closer: str = "") -> list[Node]:
        """Up to the end of the group or cell, or to `closer`."""
        source = self.source
        nodes: list[Node] = []
        while (piece := source.peek()) not in _ENDS_OF_ROW and piece != closer:
            command = piece[1:] if piece[0] == "\\" else ""
            if command in tables.FONT_SWITCHES:
                source.take()
                font = tables.FONT_SWITCHES[command]
            elif command in structures.INFIX_FRACTIONS:
                return structures.infix_fraction(self, nodes, font, closer)
            elif piece in _SCRIPT_SLOTS:
                self._add_scripts(nodes, font)
            elif command in ("limits", "nolimits") and nodes and isinstance(nodes[-1], BigOperator):
                source.take()
                stacked = replace(nodes[-1], stacked=command == "limits")
                nodes[-1] = source.in_place_of(nodes[-1], stacked)
            else:
                column = source.column
                atom = self.atom(font, whole_words=True)
                if piece == "{" and (source.peek() in _SCRIPT_SLOTS or _is_argument(nodes, atom)):
                    atom = self._as_base(atom, column)
                nodes += atom
        return nodes

    def argument(self, font: Font) -> Row:
        if font is Font.USUAL and (number := self.source.match(_WHOLE_NUMBER)):  # the usual case
            return (self.source.placed(digits(number[1]), number.start(1) + 1),)
        return self.finisher.row(self.raw_argument(font))

    def raw_argument(self, font: Font) -> list[Node]:
        source = self.source
        if source.peek() in _ENDS_OF_ROW or source.peek() in _SCRIPT_SLOTS:
            raise ScarabError("An argument in braces is missing here.", column=source.column)
        if (switch := tables.FONT_SWITCHES.get(source.peek()[1:])) is not None:
            source.take()  # as in x_\rm a
            return self.raw_argument(switch)
        return self.atom(font, whole_words=False)

    def option(self, font: Font) -> Row | None:
        """An argument in square brackets, if there is one."""
        column = self.source.column
        if not self.source.accept("["):
            return None
        nodes = self.sequence(font, "]")
        if not self.source.accept("]"):
            raise ScarabError("This bracket [ is never closed: a ] is missing.", column=column)
        return self.finisher.row(nodes)

    def atom(self, font: Font, whole_words: bool) -> list[Node]:
        """One group, command or character."""
        source = self.source
        column, piece = source.column, source.take()
        self.descend(column)
        if piece == "{":
            nodes = self.block(font)
            if not source.accept("}"):
                raise self.stray() if source.peek() in _STRAY else unclosed_brace(column)
        elif piece[0] == "\\":
            nodes = self._command(piece[1:] or " ", font, column)
        elif piece.isascii() and piece.isalpha():
            if whole_words and font in _SPELT_AS_WORDS and (rest := source.match(_REST_OF_WORD)):
                piece += re.sub(r"[\s\\]", "", rest[0])
            nodes = upright_word(piece, font)
        else:
            nodes = self._character(piece, font)
        self.ascend()
        return [source.placed(node, column) for node in nodes]

    def descend(self, column: int) -> None:
        self._nesting += 1
        if self._nesting > 2 * MAX_NESTING:  # a command and its group are one level
            message = f"Groups are nested beyond the limit of {MAX_NESTING:,} levels."
            raise LimitError(message, column=column)

    def ascend(self) -> None:
        self._nesting -= 1

    def _as_base(self, group: list[Node], column: int) -> list[Node]:
        """Scripts belong to the whole of a group, as in `{a+b}^2`, or to nothing, as in `{}^2`."""
        row = self.finisher.row(group)
        return list(row) if atoms_in(row) == 1 else [self.source.placed(Fence("", row, ""), column)]

    def _add_scripts(self, nodes: list[Node], font: Font) -> None:
        source = self.source
        column = source.column
        rows: dict[str, Row] = {}
        while (slot := _SCRIPT_SLOTS.get(source.peek())) is not None:
            if slot in rows:
                message = f"This is a second {slot}. Use braces to show what it belongs to."
                raise ScarabError(message, column=source.column)
            source.take()
            rows[slot] = self.argument(font)
        lower, upper = rows.get("subscript"), rows.get("superscript")
        base = nodes[-1] if nodes else None
        takes_limits = lower is not None and is_token(base, Kind.NAME, *tables.WORDS_WITH_LIMITS)
        if takes_limits and isinstance(base, Token) and base.font is Font.OPERATOR:
            base = source.in_place_of(base, BigOperator(base.text))
        if isinstance(base, BigOperator) and base.lower is None and base.upper is None:
            nodes[-1] = source.in_place_of(base, replace(base, lower=lower, upper=upper))
            return
        if base is None:  # not what stands before the group
            nodes.append(source.placed(Fence("", (), ""), column))
        nodes.append(source.placed(Scripts(lower, upper), column))

    def _character(self, piece: str, font: Font) -> list[Node]:
        if piece in "0123456789":
            kept = {Font.BOLD_ITALIC: Font.BOLD, Font.BOLD: font, Font.BLACKBOARD: font}
            return [Token(Kind.NUMBER, piece, kept.get(font, Font.USUAL))]
        if piece == "~":
            return [Space(6)]
        if piece.isascii() or piece in _SIGN_OF_CHARACTER:
            return [symbol(_SIGN_OF_CHARACTER.get(piece, piece))]
        if piece in sign_names.BIG_OPERATORS.values():
            return [BigOperator(piece)]
        for table in (characters.SUPERSCRIPTS, characters.SUBSCRIPTS):
            while piece[0] in table and self.source.peek_raw() in table:
                piece += self.source.take()
        try:
            return list(read_text(piece))
        except ScarabError:  # a lone bracket
            return [symbol(characters.plain_form(piece))]

    def _command(self, command: str, font: Font, column: int) -> list[Node]:
        source = self.source
        if command in tables.LETTERS:
            return [letter(tables.LETTERS[command], font)]
        if command in tables.SIGN_COMMANDS:
            return [symbol(tables.SIGN_COMMANDS[command])]
        if command in tables.SPACES:
            return [Space(tables.SPACES[command])]
        if command in sign_names.BIG_OPERATORS:
            return [BigOperator(sign_names.BIG_OPERATORS[command])]
        if command in _FUNCTION_WORDS:
            return [operator_word(command)]
        if command in tables.LOGIC_WORDS:
            return [word(tables.LOGIC_WORDS[command])]
        if command in tables.SET_LETTERS:
            return [letter(tables.SET_LETTERS[command], Font.BLACKBOARD)]
        if command in tables.FONT_COMMANDS:
            return self.raw_argument(tables.FONT_COMMANDS[command])
        if command in tables.TEXT_COMMANDS:
            return prose.argument(self, tables.TEXT_COMMANDS[command])
        if command in tables.LENGTH_SPACES:
            source.accept("*")
            return [Space(source.length())]
        if command in tables.IGNORED_WITH_ARGUMENT:
            source.accept("*")
            source.verbatim()
            return []
        if command in tables.IGNORED:
            return []
        if command in tables.TRANSPARENT:
            return self.raw_argument(font)
        if command == "begin":
            return environments.environment(self, font, column)
        if (nodes := structures.structure(self, command, font, column)) is not None:
            return nodes
        raise ScarabError(f"\\{command} is not a LaTeX command that Scarab knows.", column=column)
