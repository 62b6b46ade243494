"""Typing keys into an editor, and showing the result with its caret.

In what is shown, `‸` is the caret, `«…»` the selection, `⟮` and `⟯` are provisional brackets,
`␣` is a space, a name of several letters is `<sin>` and a keyword is `<IF>`.
"""

import re

import pytest

from scarab.editor.editor import Editor
from scarab.editor.keymap import KEYMAP
from scarab.engine.notation.nodes import Fence, Fraction, Kind, Radical, Scripts, Space, Token
from scarab.engine.notation.places import slots_of
from scarab.engine.notation.vocabulary import builtin_vocabulary

COMMANDS = frozenset({"expand", "expand_log", "factor", "N", "solve", "apply", "det"})


def show_row(state, row, address):
    parts = [show_node(state, node, address, index) for index, node in enumerate(row)]
    if span := state.selection:
        if span.address == address:
            parts[span.start : span.end] = ["«", *parts[span.start : span.end], "»"]
    elif state.caret.address == address and state.caret.overhang:
        name, cut = parts[state.caret.index - 1], -state.caret.overhang - 1
        parts[state.caret.index - 1] = f"{name[:cut]}‸{name[cut:]}"
    elif state.caret.address == address:
        parts.insert(state.caret.index, "‸")
    return "".join(parts)


def show_node(state, node, address, index):
    slots = {s: show_row(state, row, (*address, (index, s))) for s, row in slots_of(node)}
    braced = "".join(f"{{{text}}}" for text in slots.values())
    match node:
        case Token(Kind.WORD, text):
            return f"<{text.upper()}>"
        case Token(kind, text):
            return f"<{text}>" if kind is Kind.NAME and len(text) > 1 else text
        case Space():
            return "␣"
        case Fraction():
            return "frac" + braced
        case Radical():
            return "√" + braced
        case Scripts():
            return "".join(f"{'_' if s == 'subscript' else '^'}{{{t}}}" for s, t in slots.items())
        case Fence(left, _, right, provisional):
            left = "⟮" if provisional == "left" else left
            return left + slots["body"] + ("⟯" if provisional == "right" else right)
    return getattr(node, "symbol", "grid") + braced


class Typist:
    def __init__(self):
        self.editor = Editor(builtin_vocabulary(COMMANDS))

    def press(self, keys):
        for key, character in re.findall(r"<([A-Z][\w+,]+)>|(.)", keys):
            if key:
                self.editor.run(KEYMAP[key])
            else:
                self.editor.type(character)
        return show_row(self.editor.state, self.editor.state.row, ())


@pytest.fixture(scope="session")
def new_typist():
    return Typist


@pytest.fixture
def typist():
    return Typist()
