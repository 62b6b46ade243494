"""What holds after any keys at all."""

import subprocess
import sys

from hypothesis import given, settings
from hypothesis import strategies as st

from scarab.editor.editor import MOTIONS
from scarab.editor.keymap import GRID_COMMANDS, KEYMAP
from scarab.editor.names import Names, spelling
from scarab.editor.state import MAX_DEPTH, Caret
from scarab.engine.notation.places import row_at

COMMANDS = {*MOTIONS, "up", "down", "delete_left", "delete_right", "undo", "redo"}
COMMANDS |= {*GRID_COMMANDS, "select_more", "select_less", "complete"}
TEXTS = [*"xsine12.+-*/^_()[]|=<:,! π²â√", "sin", "sqrt", "sum_", "expand_", ":=", " in ", "set "]
TEXTS += ["int", "\\", "\\matrix ", "\\cases ", "\\deriv ", "\\root ", "{", "}", ";", "2e+3"]
KEYS = [f"<{key}>" for key, command in KEYMAP.items() if command in COMMANDS]

keys = st.lists(st.sampled_from([*TEXTS, *KEYS, *["<Left>", "<Backspace>"] * 5]), max_size=40)
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)


@seeded
@given(keys)
def test_the_caret_stays_valid_and_names_are_settled(new_typist, keys):
    typist = new_typist()
    for key in keys:
        typist.press(key)
        state = typist.editor.state
        for caret in filter(None, (state.caret, state.anchor)):
            row = row_at(state.row, caret.address)
            assert 0 <= caret.index <= len(row)
            assert not caret.overhang or caret.overhang < len(spelling(row[caret.index - 1]))
        assert Names(typist.editor.vocabulary).recognise(state).row == state.row


@seeded
@given(keys)
def test_undoing_everything_gives_the_start(new_typist, keys):
    typist = new_typist()
    typist.press("".join(keys) + "<End>")
    while typist.editor.run("undo"):
        pass
    assert typist.editor.state.row == ()


@seeded
@given(keys)
def test_right_walks_to_the_end_and_left_retraces_it(new_typist, keys):
    typist = new_typist()
    typist.press("".join(keys) + "<Home>")
    editor = typist.editor
    walk = [editor.state.caret]
    while walk[-1] != Caret((), len(editor.state.row)):
        editor.run("right")
        assert editor.state.caret not in walk
        walk.append(editor.state.caret)
    for place in reversed(walk[:-1]):
        editor.run("left")
        assert editor.state.caret == place


def test_a_held_key_nests_no_deeper_than_the_limit(typist):
    typist.press("(" * (MAX_DEPTH + 10))
    assert len(typist.editor.state.caret.address) == MAX_DEPTH
    assert str(MAX_DEPTH) in typist.editor.refusal


def test_the_editor_needs_neither_qt_nor_sympy():
    script = "import sys, scarab.editor.editor; print({'PySide6', 'sympy'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.strip() == "set()"
