"""Actions and notes in words, as the page and the exported documents say them."""

import re

from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.symbols import NAMED_GLYPHS
from scarab.engine.terms import free_names, heads

_LARGEST_ARGUMENT = 20  # nodes
# How the arguments after the first read, by command and number of them.
_WORDINGS = {
    ("diff", 1): " by {}",
    ("diff", 2): " by {}, order {}",
    ("integrate", 1): " over {}",
    ("integrate", 3): " over {} from {} to {}",
    ("limit", 2): " as {} tends to {}",
    ("residue", 2): " in {} at {}",
    ("series", 3): " in {} about {}, to order {}",
    ("stationary_points", 1): " in {}",
    ("complete_square", 1): " in {}",
    ("jacobian", 1): " by {}",
    ("hessian", 1): " by {}",
    ("sum", 3): " over {} from {} to {}",
    ("product", 3): " over {} from {} to {}",
    ("laplace", 2): " from {} to {}",
    ("inverse_laplace", 2): " from {} to {}",
    ("integral", 1): " over {}",
    ("integral", 3): " over {} from {} to {}",
    ("coeff", 2): " of {} to the power {}",
    ("continue_along", 5): ": {} = {}, for {} from {} to {}",
    ("charpoly", 1): " in {}",
    ("rewrite_as", 1): " {}",
    ("eliminate", 1): " {}",
    ("solve", 1): " for {}",
    ("dsolve", 1): " for {}",
    ("collect", 1): " in {}",
    ("apart", 1): " in {}",
    ("rewrite", 1): " {}",
    ("substitute", 1): " {}",
    (heads.WHERE, 1): " {}",
}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "()")
_WHOLE_POWER = re.compile(r"\^(\d+|\(-\d+\))(?!\d|\.\d|[\^!])")
_SIGNS = {
    r" != ": " ≠ ",
    r" <= ": " ≤ ",
    r" >= ": " ≥ ",
    r" -> ": " → ",
    r" - ": " − ",
    r"(?<![\w)-])-(?=[\w(])": "−",
    r"(?<=[\w)])\*(?=[\w(])": "·",
    r"\bsqrt\((\d+|[a-zA-Z])\)": r"√\1",
    r"\bsqrt\(": "√(",
    r"\bpi\b": "π",
    r"\binf\b": "∞",
}


def readable(text: str) -> str:
    """With the signs of print in its formulas: `e^(-1) != -2` is e⁻¹ ≠ −2. Both can be typed."""
    text = _WHOLE_POWER.sub(lambda power: power[1].translate(_RAISED), text)
    for plain, sign in _SIGNS.items():
        text = re.sub(plain, sign, text)
    return text


def title_of(action: Action) -> str:
    command = commands().get(action.command)
    return _with_glyphs(action.title or (command.title if command else action.command), action)


def joints(action: Action) -> list[str]:
    """The words before each argument. A title of its own, such as "Solve for x", needs none."""
    command = commands().get(action.command)
    if command is not None and " ".join(action.title.split()) not in ("", command.title):
        return []
    count = len(action.arguments)
    colon = " " if title_of(action).endswith(("?", "…")) else ": "
    wording = _WORDINGS.get((action.command, count), colon + ", ".join(["{}"] * count))
    return wording.split("{}")[:count]


def described(action: Action) -> str:
    """Its title and its arguments, in one line."""
    command = commands().get(action.command)
    if command is None or command.whole or action.command.startswith("plot"):
        return title_of(action)  # the result shows what it was given
    texts = [term_text(a) if a.size <= _LARGEST_ARGUMENT else "…" for a in action.arguments]
    details = "".join(map(str.__add__, joints(action), texts))
    return title_of(action) + readable(_with_glyphs(details, action))


def _with_glyphs(text: str, action: Action) -> str:
    for name in (name.name for argument in action.arguments for name in free_names(argument)):
        if name in NAMED_GLYPHS:  # "by θ", as the formula has it
            text = re.sub(rf"\b{name}\b", NAMED_GLYPHS[name], text)
    return text
