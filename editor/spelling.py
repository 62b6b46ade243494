"""Splitting a run of letters and digits into names: `sint` is sin t, and `rim` is r i m."""

import re
from functools import lru_cache

from scarab.engine.notation.symbols import KEYWORDS, NAMED_GLYPHS
from scarab.engine.notation.vocabulary import Vocabulary

# Keywords this long are found without spaces round them; `in` and `or` would turn up everywhere.
LONG_WORD = 5

_LETTER_WITH_DIGITS = re.compile(r"[^\W\d_][0-9]+")
_LONG_KEYWORDS = frozenset(word for word in KEYWORDS if len(word) >= LONG_WORD)
_DOMAINS = frozenset(
    ("GF", "Mod", "Polynomials", "Fractions", "Series", "Matrices", "Quaternions", "DirectSum")
)


class Speller:
    """`own_names` are known in this formula alone."""

    def __init__(self, vocabulary: Vocabulary, own_names: frozenset[str] = frozenset()) -> None:
        users = own_names | vocabulary.user_names | vocabulary.user_functions
        users |= vocabulary.other_words
        families = [name.partition("_") for name in users if "_" in name]
        self.users = users | {base for base, _, _ in families}
        self.subscripts = frozenset(subscript for _, _, subscript in families)
        self._bare = frozenset(filter(vocabulary.is_bare, vocabulary.builtin_functions))
        self._called = vocabulary.known_names | self.users | _LONG_KEYWORDS
        self._uncalled = frozenset(
            name for name in self._called if name in self.users or not self._needs_brackets(name)
        )
        self._called |= _DOMAINS
        self._longest = max(map(len, self._called))
        self.split = lru_cache(maxsize=4096)(self._split)

    def _needs_brackets(self, name: str) -> bool:
        """Whether it is more likely something else, as in `re^(it)`, `sinc` and `atan2x`."""
        if name in self._bare or name in NAMED_GLYPHS:
            return False
        rests = [name.removeprefix(bare) for bare in self._bare if name.startswith(bare)]
        return len(name) <= 2 or any(len(rest) == 1 or rest in NAMED_GLYPHS for rest in rests)

    def _split(self, run: str, called: bool) -> tuple[str, ...]:
        """The split with the longest names. `called` says that a round bracket follows."""
        best: dict[int, tuple[int, tuple[str, ...]]] = {len(run): (0, ())}
        for start in reversed(range(len(run))):
            options = []
            for end in range(min(len(run), start + self._longest), start + 1, -1):
                known = self._called if called and end == len(run) else self._uncalled
                if (piece := run[start:end]) in known:
                    # The extra point makes `psinx` p sin x rather than ψ n x.
                    options.append((len(piece) ** 2 + (piece in self._bare), end))
            numbered = _LETTER_WITH_DIGITS.match(run, start)
            options.append((0, numbered.end() if numbered else start + 1))
            score, end = max(options, key=lambda option: option[0] + best[option[1]][0])
            best[start] = (score + best[end][0], (run[start:end], *best[end][1]))
        return best[0][1]
