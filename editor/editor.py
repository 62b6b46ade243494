"""An editor without a screen: the present state, its history, and the commands by name."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scarab.editor import grids, motion
from scarab.editor.completion import Search
from scarab.editor.deletion import delete
from scarab.editor.history import History
from scarab.editor.importing import insert_row
from scarab.editor.inserting import insert_form, insert_template
from scarab.editor.keystrokes import continues_power, letters_before, type_character
from scarab.editor.names import Names, opened_at_caret
from scarab.editor.sign_words import with_signs
from scarab.editor.state import MAX_DEPTH, TOO_DEEP, Caret, Direction, EditState, depth_of
from scarab.editor.structures import is_grouped, leave, script, without_grouping
from scarab.editor.subterms import Subterms, gathered, selecting
from scarab.editor.templates import Template
from scarab.engine.errors import ScarabError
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
    "select_all": motion.select_all,
}
VERTICAL = {"up": BACKWARD, "down": FORWARD}
EDITS: dict[str, Callable[[EditState], EditState]] = {
    "delete_left": partial(delete, direction=BACKWARD),
    "delete_right": partial(delete, direction=FORWARD),
    "add_row": partial(grids.add_row, direction=FORWARD),
    "add_row_above": partial(grids.add_row, direction=BACKWARD),
    "add_column": partial(grids.add_column, direction=FORWARD),
    "add_column_before": partial(grids.add_column, direction=BACKWARD),
    "remove_row": grids.remove_row,
    "remove_column": grids.remove_column,
}
_SPELLING = ("word", "delete_left", "delete_right")  # edits that may spell a sign
# Straight after `)`, these finish a denominator or an exponent, whose brackets then go.
_FINISHING = ("right", "jump_right", "end", "next_hole")


class Editor:
    """For moving up and down, `column` says how far across a place is, and `next_line` gives the
    place at a column of the line above or below, where the formula is wrapped.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        column: Callable[[Caret], float] = lambda caret: caret.index,
        next_line: Callable[[Caret, Direction, float], Caret | None] = lambda *_: None,
    ) -> None:
        self.state = EditState()
        self.history = History()
        self.read_only = False
        self.search: Search | None = None
        self.refusal = ""  # why the last edit was not made; whoever shows it clears it
        self._names = Names(vocabulary)
        self._column, self._next_line = column, next_line
        self._just_closed = False
        self._raised = ""  # the character just typed, in case a dead key made it an exponent
        self._kept_column: float | None = None
        self._narrower: list[EditState] = []
        self._subterms: Subterms | None = None

    @property
    def vocabulary(self) -> Vocabulary:
        return self._names.vocabulary

    @property
    def subterms(self) -> Subterms:
        if self._subterms is None or self._subterms.row is not self.state.row:
            self._subterms = Subterms(self.state.row, self.vocabulary)
        return self._subterms

    def set_vocabulary(self, vocabulary: Vocabulary) -> None:
        """For the edits to come. What stands is left as the user sees it."""
        self._names, self._subterms = Names(vocabulary), None

    def load(self, row: Row) -> None:
        """Start afresh with this formula, and the caret at its end."""
        self.history = History()
        self.go_to(insert_row(EditState(), row, self.vocabulary))

    def go_to(self, state: EditState) -> None:
        """Take up a state without recording an edit."""
        self._take(state)
        self.history.end_group()

    def run(self, command: str) -> bool:
        """Run a command of the key map. False if it had nowhere to go, or nothing to undo."""
        if self.search is not None and self._run_in_search(self.search, command):
            return True
        if command in _FINISHING:
            self.finish()
        if command in EDITS:
            self.edit(EDITS[command], command if command.startswith("delete") else None)
        elif command in VERTICAL:
            return self._move_vertically(VERTICAL[command])
        elif command in ("select_more", "select_less"):
            self._resize_selection(grows=command == "select_more")
        elif command == "complete":
            self._begin_search("", "".join(token.text for token in letters_before(self.state)))
        elif command in MOTIONS:
            return self._go_if_any(MOTIONS[command](self.state))
        else:
            travel = {"undo": self.history.undo, "redo": self.history.redo}[command]
            return self._go_if_any(travel(self.state) if self.can(command) else None)
        return True

    def can(self, command: str) -> bool:
        """Whether `undo` or `redo` has anything to do."""
        has_states = self.history.can_undo if command == "undo" else self.history.can_redo
        return has_states and not self.read_only

    def type(self, text: str) -> None:
        for character in text.replace("⁽", "^("):
            if continues_power(self._raised, character):
                self.edit(partial(script, slot="superscript"))
            if self.search is not None and self._type_in_search(self.search, character):
                continue
            if character == "\\":
                self._begin_search(character, "")
                continue
            if self._just_closed and character in "+-" and is_grouped(self.state):
                self.edit(leave)  # `1/(x-1)+2` is typed by the habits of a line of text
            typing = partial(type_character, character=character, vocabulary=self.vocabulary)
            self.edit(typing, group="word" if character.isalnum() else None)
            self._just_closed = character == ")" and not self.read_only
            self._raised = character

    def insert(self, row: Row) -> None:
        """Insert a row, and go to its first empty slot if it has one."""
        self.end_search()
        if row:
            self.edit(partial(insert_form, row=row, vocabulary=self.vocabulary))

    def insert_template(self, template: Template) -> None:
        self.end_search()
        if template.typed:
            self.type(template.typed)
        else:
            self.edit(partial(insert_template, row=template.row, vocabulary=self.vocabulary))

    def replace_all(self, row: Row) -> None:
        """As an edit, which can be undone."""
        self.edit(lambda _: insert_row(EditState(), row, self.vocabulary), group="whole")

    def finish(self) -> None:
        """Drop brackets that were just typed round a whole denominator or exponent."""
        if self._just_closed:
            self.go_to(self._names.recognise(without_grouping(self.state)))

    def edit(self, operation: Callable[[EditState], EditState], group: str | None = None) -> None:
        """Apply an operation, read the names again, and record it for undo."""
        if self.read_only:
            return
        before = self.state
        try:
            edited = operation(gathered(opened_at_caret(before)))
            kept = set(map(id, before.row))
            depth = depth_of(tuple(node for node in edited.row if id(node) not in kept))
            if depth > MAX_DEPTH and depth > depth_of(before.row):
                raise ScarabError(TOO_DEEP)
        except ScarabError as error:
            self.refusal = error.message
            return
        after = self._names.recognise(edited)
        if group in _SPELLING and (signed := with_signs(after, self.vocabulary)) is not after:
            after = self._names.recognise(signed) if depth < MAX_DEPTH else after
        if after.row == before.row:
            # A key in the linear field may change nothing, and yet belongs with its neighbours.
            (self._take if group == "whole" else self.go_to)(replace(after, row=before.row))
            return
        self.history.record(before, group)
        self._take(after)

    def accept_completion(self) -> None:
        if (search := self.search) is None or (chosen := search.chosen) is None:
            self.end_search()
            return
        self.search = None
        if search.stem:
            count = len(letters_before(self.state))
            self.go_to(selecting(self.state, self.state.around(count, 0)))
            self.edit(EditState.inserted)
        self.insert_template(chosen.template)

    def end_search(self) -> None:
        """Give up on completing. The letters that were typed meanwhile stay."""
        search, self.search = self.search, None
        if search is not None:
            self.type(search.typed)

    def _take(self, state: EditState) -> None:
        self.state, self.search, self._raised = state, None, ""
        self._just_closed, self._kept_column, self._narrower = False, None, []

    def _go_if_any(self, state: EditState | None) -> bool:
        if state is not None:
            self.go_to(state)
        return state is not None

    def _move_vertically(self, direction: Direction) -> bool:
        state, kept = self.state, self._kept_column
        wanted = self._column(state.caret) if kept is None else kept
        moved = motion.move_vertically(state, direction, self._column, wanted)
        if moved is None and (place := self._next_line(state.caret, direction, wanted)):
            moved = state.at(place)
        has_moved = self._go_if_any(moved)
        self._kept_column = wanted
        return has_moved

    def _resize_selection(self, grows: bool) -> None:
        """Shrinking retraces the way by which it grew."""
        state, way = self.state, self._narrower
        if grows:
            self.go_to(self.subterms.wider(state))
            self._narrower = way if self.state == state else [*way, state]
        else:
            self.go_to(way[-1] if way else self.subterms.narrower(state))
            self._narrower = way[:-1]

    def _begin_search(self, lead: str, stem: str) -> None:
        if not self.read_only:
            self.search = Search(self.vocabulary, lead, stem)

    def _run_in_search(self, search: Search, command: str) -> bool:
        """False if the command is not for the search, which it then ends."""
        if command in VERTICAL:
            search.move(VERTICAL[command])
        elif command == "next_hole":
            self.accept_completion()
        elif command == "delete_left" and search.typed:
            search.retype(search.typed[:-1])
        else:
            self.end_search()
            return command == "delete_left" and bool(search.lead)
        return True

    def _type_in_search(self, search: Search, character: str) -> bool:
        """False if the character has ended the search, and is still to be typed."""
        if search.continues(character):
            search.retype(search.typed + character)
            return True
        if search.lead and search.typed in ("left", "right"):
            search.retype("")  # brackets grow by themselves
        # `\sin x` is typed as `sinx` is, without brackets.
        if not search.is_settled or self.vocabulary.is_bare(search.stem + search.typed):
            self.end_search()
            return False
        self.accept_completion()
        is_in_call = self.state.slot == "body" and not self.state.current_row
        return character == " " or (character == "(" and is_in_call)
