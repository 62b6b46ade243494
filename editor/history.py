"""Undo and redo: the states before and after the present one."""

from scarab.editor.state import EditState


class History:
    def __init__(self) -> None:
        self._past: list[EditState] = []
        self._future: list[EditState] = []
        self._group: str | None = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def record(self, before: EditState, group: str | None = None) -> None:
        """Note an edit. Edits in a row with the same `group` are undone together."""
        if group is None or group != self._group:
            self._past.append(before)
        self._future.clear()
        self._group = group

    def end_group(self) -> None:
        self._group = None

    def undo(self, present: EditState) -> EditState:
        return self._travel(present, self._past, self._future)

    def redo(self, present: EditState) -> EditState:
        return self._travel(present, self._future, self._past)

    def _travel(
        self, present: EditState, source: list[EditState], target: list[EditState]
    ) -> EditState:
        self.end_group()
        if not source:
            return present
        target.append(present)
        return source.pop()
