"""An editor without a screen: the present state, its history, and the commands by name."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scarab.editor import motion
from scarab.editor.deletion import delete
from scarab.editor.history import History
from scarab.editor.importing import insert_row
from scarab.editor.keystrokes import type_character
from scarab.editor.names import Names, opened_at_caret
from scarab.editor.state import MAX_DEPTH, Caret, Direction, EditState, depth_of
from scarab.editor.structures import without_grouping
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.vocabulary import Vocabulary

BACKWARD, FORWARD = Direction.BACKWARD, Direction.FORWARD

# A motion gives None where it has nowhere to go.
MOTIONS: dict[str, Callable[[EditState], EditState | None]] = {
    "left": partial(motion.move, direction=BACKWARD),
    "right": partial(motion.move, direction=FORWARD),
    "jump_left": partial(motion.jump, direction=BACKWARD),
    "jump_right": partial(motion.jump, direction=FORWARD),
    "start": partial(motion.to_edge, direction=BACKWARD),
    "end": partial(motion.to_edge, direction=FORWARD),
    "previous_hole": partial(motion.to_hole, direction=BACKWARD),
    "next_hole": partial(motion.to_hole, direction=FORWARD),
    "select_left": partial(motion.extend, direction=BACKWARD),
    "select_right": partial(motion.extend, direction=FORWARD),
    "select_to_start": partial(motion.extend_to_edge, direction=BACKWARD),
    "select_to_end": partial(motion.extend_to_edge, direction=FORWARD),
    "select_more": motion.select_more,
    "select_all": motion.select_all,
}
VERTICAL = {"up": BACKWARD, "down": FORWARD}
EDITS: dict[str, Callable[[EditState], EditState]] = {
    "delete_left": partial(delete, direction=BACKWARD),
    "delete_right": partial(delete, direction=FORWARD),
}
# Straight after `)`, these finish a denominator or an exponent, whose brackets then go.
_FINISHING = ("right", "jump_right", "end", "next_hole")


class Editor:
    """`column` says how far across a place is, for moving up and down."""

    def __init__(
        self, vocabulary: Vocabulary, column: Callable[[Caret], float] = lambda caret: caret.index
    ) -> None:
        self.state = EditState()
        self.history = History()
        self.read_only = False
        self._names = Names(vocabulary)
        self._column = column
        self._just_closed = False

    @property
    def vocabulary(self) -> Vocabulary:
        return self._names.vocabulary

    def set_vocabulary(self, vocabulary: Vocabulary) -> None:
        """For the edits to come. What stands is left as the user sees it."""
        self._names = Names(vocabulary)

    def load(self, row: Row) -> None:
        """Start afresh with this formula, and the caret at its end."""
        self.history = History()
        self.go_to(insert_row(EditState(), row, self.vocabulary))

    def go_to(self, state: EditState) -> None:
        """Take up a state without recording an edit."""
        self.state = state
        self.history.end_group()
        self._just_closed = False

    def run(self, command: str) -> bool:
        """Run a command of the key map. False if it had nowhere to go, or nothing to undo."""
        if command in _FINISHING:
            self.finish()
        if command in EDITS:
            self.edit(EDITS[command], group=command)
            return True
        if command in VERTICAL:
            state = motion.move_vertically(self.state, VERTICAL[command], self._column)
        elif command in MOTIONS:
            state = MOTIONS[command](self.state)
        else:
            travel = {"undo": self.history.undo, "redo": self.history.redo}[command]
            state = travel(self.state) if self.can(command) else None
        if state is not None:
            self.go_to(state)
        return state is not None

    def can(self, command: str) -> bool:
        """Whether `undo` or `redo` has anything to do."""
        has_states = self.history.can_undo if command == "undo" else self.history.can_redo
        return has_states and not self.read_only

    def type(self, text: str) -> None:
        for character in text:
            typing = partial(type_character, character=character, vocabulary=self.vocabulary)
            self.edit(typing, group="word" if character.isalnum() else None)
            self._just_closed = character == ")" and not self.read_only

    def insert(self, row: Row) -> None:
        """Insert a row, and go to its first empty slot if it has one."""

        def inserting(state: EditState) -> EditState:
            place = state.selection or state.around(0, 0)
            state = insert_row(state, row, self.vocabulary)
            return motion.to_hole_in(state, replace(place, end=state.caret.index)) or state

        if row:
            self.edit(inserting)

    def finish(self) -> None:
        """Drop brackets that were just typed round a whole denominator or exponent."""
        if self._just_closed:
            self.go_to(self._names.recognise(without_grouping(self.state)))

    def edit(self, operation: Callable[[EditState], EditState], group: str | None = None) -> None:
        """Apply an operation, read the names again, and record it for undo."""
        if self.read_only:
            return
        before = self.state
        edited = operation(opened_at_caret(before))
        if (depth := depth_of(edited.row)) > MAX_DEPTH and depth > depth_of(before.row):
            return
        after = self._names.recognise(edited)
        if after.row == before.row:
            self.go_to(replace(after, row=before.row))
            return
        self.history.record(before, group)
        self.state = after
        self._just_closed = False
