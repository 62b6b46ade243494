"""The LaTeX in what a browser copies from Wikipedia."""

import re

from scarab.engine.errors import ScarabError

_SOURCE = re.compile(r"\{\\(?:display|text|script)style\b")
_MARKUP = re.compile(r"\s*:*\s*<math(?:\s[^<>]*)?>(?P<latex>(?:(?!</|/>).)+)</math>[\s.,;]*", re.S)
_COMMAND = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{\w+\})?|\\[A-Za-z]+")
_BRACE = re.compile(r"\\.|[{}]", re.S)


def wikipedia_latex(text: str) -> str | None:
    """A copied formula comes twice: as its bare signs, and then as `{\\displaystyle …}`."""
    if markup := _MARKUP.fullmatch(text):
        return markup["latex"]
    if (source := _SOURCE.search(text)) is None:
        return None
    echo, end = text[: source.start()], _closing(text, source.start())
    latex = text[source.start() : end]
    is_echo = not set(echo) & set("\\^_$") and _letters(latex) <= _letters(echo)
    if not is_echo or not echo.strip() or echo.rstrip()[-1] in "+-=/(":
        return None
    if _SOURCE.search(text, end):
        raise ScarabError("This text holds several formulas. Copy one at a time.")
    return latex + text[end:].strip().rstrip(".,;")


def _letters(text: str) -> set[str]:
    return set(re.findall(r"[A-Za-z0-9]", _COMMAND.sub("", text)))


def _closing(text: str, start: int) -> int:
    depth = 0
    for brace in _BRACE.finditer(text, start):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if depth == 0:
            return brace.end()
    return len(text)
