"""Boxes of recent nodes, so that an edit lays out only the path that changed."""

from collections.abc import Hashable

from scarab.display.boxes import Box


class BoxCache:
    """Keeps the boxes used lately, up to a total weight, in two generations.

    Keys hold the identities of nodes, as hashing one walks all that is in it. An entry keeps its
    `owners` alive, so that no other object can take their identities.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._weight = 0
        self._young: dict[Hashable, tuple[Box, object]] = {}
        self._old: dict[Hashable, tuple[Box, object]] = {}

    def get(self, key: Hashable) -> Box | None:
        if entry := self._young.get(key):
            return entry[0]
        if entry := self._old.get(key):
            self.put(key, *entry)
            return entry[0]
        return None

    def put(self, key: Hashable, box: Box, owners: object) -> None:
        self._weight += 1 + sum([placed.row.lines[-1].end for placed in box.slots])
        if self._weight > self._capacity:
            self._old, self._young, self._weight = self._young, {}, 0
        self._young[key] = (box, owners)
