"""Names that a language accepts, each different from all the others."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

_LONGEST = 54  # with room for `_module` and a number, within Fortran's 63


class Names:
    def __init__(
        self, reserved: Iterable[str], ignores_case: bool, underscores: bool = True
    ) -> None:
        self._ignores_case, self._joint = ignores_case, "_" * underscores
        self._taken = set(map(str.lower, reserved) if ignores_case else reserved)
        self._temporaries = count(1)

    def _key(self, name: str) -> str:
        return name.lower() if self._ignores_case else name

    def avoid(self, words: Iterable[str]) -> None:
        self._taken.update(map(self._key, words))

    def claim(self, wanted: str) -> str:
        """The wanted name in ASCII; if that is taken, with `_`, `_2` and so on after it."""
        letters = unicodedata.normalize("NFKD", wanted.replace("'", "p"))
        stem = re.sub(r"[^A-Za-z0-9_]", "", letters)[: _LONGEST if self._ignores_case else None]
        stem = stem if self._joint else stem.replace("_", "")
        stem = stem if stem[:1].isalpha() else f"v{stem}"
        endings = ("", self._joint or "1")
        for number in count():
            name = stem + (endings[number] if number < 2 else f"{self._joint}{number}")
            if self._key(name) not in self._taken:
                break
        self._taken.add(self._key(name))
        return name

    def claim_all(self, wanted: list[str]) -> list[str]:
        """Those that are fine as they stand go first, so that no renamed one takes their place."""
        order = sorted(
            range(len(wanted)),
            key=lambda n: self._key(wanted[n]) in self._taken or not wanted[n].isidentifier(),
        )
        claimed = {index: self.claim(wanted[index]) for index in order}
        return [claimed[index] for index in range(len(wanted))]

    def temporary(self) -> str:
        name = next(f"t{n}" for n in self._temporaries if f"t{n}" not in self._taken)
        self._taken.add(name)
        return name
