"""Word's linear format, UnicodeMath, turned into LaTeX. Text from a PDF is often close to it.

Each italic letter is a name of its own, and an operand runs up to a blank or a sign: `1/2𝑎` has
2a below the bar.
"""

import re
import unicodedata
from collections.abc import Container

from scarab.editor.state import MAX_DEPTH, TOO_DEEP
from scarab.engine.errors import ScarabError
from scarab.engine.notation import characters

_ITALIC = "\U0001d434-\U0001d467\u210e\U0001d6e2-\U0001d71b"
_TELLTALE = re.compile(f"[{_ITALIC}▒〖■]")
_TOKEN = re.compile(
    rf"""[{_ITALIC}]+ | [A-Za-z]+ | [0-9]+(?:\.[0-9]+)? | ■[0-9]?\( | \s+
    | [{"".join(characters.SUPERSCRIPTS)}]+ | [{"".join(characters.SUBSCRIPTS)}]+ | .""",
    re.VERBOSE | re.DOTALL,
)
_APPLICATION = "\u2061"
_BRACKETS = {"(": ")", "[": "]", "{": "}", "〖": "〗"}
_ROOTS = {"√": "", "∛": "3", "∜": "4"}
_LARGE = {"∑": r"\sum", "∏": r"\prod", "∫": r"\int", "∬": r"\iint", "∮": r"\oint"}
_SIGNS = {"%": r"\%", "#": r"\#", "$": r"\$", "@": r"\\", "▒": " ", _APPLICATION: " "}
_SCRIPTS = {"^": "^", "_": "_", "┬": "_", "┴": "^"}


def is_unicode_math(text: str) -> bool:
    return _TELLTALE.search(text) is not None


def unicode_math_latex(text: str, functions: Container[str]) -> str:
    """Letters stay together only if they spell one of the `functions`."""
    tokens: list[str] = []
    shown = "".join(c for c in text if c == _APPLICATION or c not in characters.INVISIBLE)
    for token in _TOKEN.findall(shown):
        if token.isspace():
            tokens.append(" ")
        elif token.isalpha() and token[0] not in (*characters.SUPERSCRIPTS, *characters.SUBSCRIPTS):
            plain = unicodedata.normalize("NFKC", token) if is_unicode_math(token) else token
            is_word = len(plain) > 1 and (plain in functions or token == "lim")
            tokens += [plain] if is_word else plain
        else:
            tokens.append({"−": "-", "–": "-", "ⅆ": "d", "𝜕": "∂"}.get(token, token))
    return _Translator(tokens).row("")


class _Translator:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens[::-1]
        self._depth = 0

    @property
    def _next(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _take(self, *wanted: str) -> str:
        return self._tokens.pop() if self._next in wanted else ""

    def row(self, closing: str) -> str:
        parts = []
        while self._tokens and not self._take(closing):
            if factors := self._factors():
                parts.append(self._fraction(factors))
            else:
                sign = self._tokens.pop()
                parts.append(_SIGNS.get(sign, sign) + self._scripts())
        return "".join(parts)

    def _fraction(self, factors: list[str]) -> str:
        while self._take("/"):
            if not (below := self._factors()):
                return "".join(factors) + "/"
            factors = [rf"\frac{{{_bare(factors)}}}{{{_bare(below)}}}"]
        return "".join(factors)

    def _factors(self) -> list[str]:
        factors = []
        while atom := self._atom():
            factors.append(atom + self._scripts() + self._take("!"))
            if _is_function(atom) and self._take(_APPLICATION):
                factors[-1] += " " + "".join(self._deeper_factors())
        return factors

    def _deeper_factors(self) -> list[str]:
        self._descend()
        factors = self._factors()
        self._depth -= 1
        return factors

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise ScarabError(TOO_DEEP)

    def _scripts(self) -> str:
        written = ""
        while True:
            if mark := self._take(*_SCRIPTS):
                atoms = [sign] if (sign := self._take("-", "+", "'", "′", "∗")) else []
                while atom := self._atom():
                    atoms.append(atom)
                    if not (atom[0].isalnum() and self._next[:1].isalnum()):
                        break
                written += f"{_SCRIPTS[mark]}{{{_bare(atoms)}}}"
            elif self._next[:1] in characters.SUPERSCRIPTS:
                written += f"^{{{unicodedata.normalize('NFKC', self._tokens.pop())}}}"
            elif self._next[:1] in characters.SUBSCRIPTS:
                written += f"_{{{unicodedata.normalize('NFKC', self._tokens.pop())}}}"
            else:
                return written

    def _atom(self) -> str:
        token = self._next
        is_script = token[:1] in characters.SUPERSCRIPTS or token[:1] in characters.SUBSCRIPTS
        if (token[:1].isalnum() or token in ("∞", "∂")) and not is_script:
            self._tokens.pop()
            if token.isalpha() and len(token) > 1:
                return r"\lim " if token == "lim" else rf"\operatorname{{{token}}}"
            return token
        if token in _LARGE:
            return _LARGE[self._tokens.pop()] + " "
        if not (token in _BRACKETS or token in _ROOTS or token.startswith("■")):
            return ""
        self._descend()
        structure = self._structure(self._tokens.pop())
        self._depth -= 1
        return structure

    def _structure(self, opening: str) -> str:
        if opening in _ROOTS:
            index, radicand = _ROOTS[opening], _bare(self._factors())
            if "&" in radicand and r"\begin" not in radicand:
                index, _, radicand = radicand.partition("&")
            return rf"\sqrt[{index}]{{{radicand}}}" if index else rf"\sqrt{{{radicand}}}"
        if opening.startswith("■"):
            return rf"\begin{{matrix}}{self.row(')')}\end{{matrix}}"
        body = self.row(_BRACKETS[opening])
        if opening == "〖":
            return f"{{{body}}}"
        left, right = (r"\{", r"\}") if opening == "{" else (opening, _BRACKETS[opening])
        return rf"\left{left}{body}\right{right}"


def _is_function(atom: str) -> bool:
    return atom.startswith((r"\operatorname", r"\lim"))


def _bare(factors: list[str]) -> str:
    """Round brackets about a whole operand only group it."""
    text = "".join(factors)
    is_group = len(factors) == 1 and text.startswith(r"\left(") and text.endswith(r"\right)")
    return text.removeprefix(r"\left(").removesuffix(r"\right)") if is_group else text
