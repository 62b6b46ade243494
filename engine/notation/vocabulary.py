"""The names that reading depends on: ours, and the user's, which win over ours."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.operators import OPERATORS, Operator
from scarab.engine.notation.symbols import NAMED_GLYPHS
from scarab.engine.terms import CONSTANTS
from scarab.engine.terms.dependence import Dependence
from scarab.engine.terms.domain_names import CONSTRUCTORS

_USUAL_FUNCTIONS = frozenset({"f", "g", "h"})
_FORMS = frozenset({"call", "derivative", "free_of", "is_number"})
# What notation such as ∫ and Σ stands for.
_CALCULUS = frozenset({"diff", "integrate", "limit", "sum", "product"})
_CALCULUS |= {"grad", "div", "curl", "laplacian", "advect", "partial"}


@dataclass(frozen=True)
class Vocabulary:
    builtin_functions: Mapping[str, str]  # each spelling of a function or command, to its name
    user_functions: frozenset[str] = frozenset()
    user_names: frozenset[str] = frozenset()
    operators: tuple[Operator, ...] = OPERATORS
    families: frozenset[str] = frozenset()  # of functions: P, after `P_n(x) := …`
    other_words: frozenset[str] = frozenset()  # declared, and neither values nor functions
    noncommuting: frozenset[str] = frozenset()
    vectors: frozenset[str] = frozenset()  # names and functions whose definitions show as vectors
    dependence: Dependence = field(default_factory=Dependence)
    foreign_names: Mapping[str, str] = field(default_factory=dict)  # in lower case, to our own

    def is_member(self, name: str) -> bool:
        """Whether it is a function of a family, as `P_3` may be."""
        return bool(self.families) and "_" in name and name.partition("_")[0] in self.families

    def is_users(self, name: str) -> bool:
        return name in self.user_functions or name in self.user_names

    def function(self, name: str) -> str | None:
        """The function that this name calls whatever its brackets hold, if any."""
        if self.is_users(name):
            return name if name in self.user_functions else None
        if name in _USUAL_FUNCTIONS or self.is_member(name):
            return name
        return self.builtin_functions.get(name)

    def is_bare(self, name: str) -> bool:
        """Whether it is a function that works without brackets."""
        known = functions().get(self.builtin_functions.get(name, ""))
        return known is not None and known.bare and not self.is_users(name)

    @cached_property
    def known_names(self) -> frozenset[str]:
        """All names that letters typed in the 2D editor may spell."""
        ours = {*self.builtin_functions, *NAMED_GLYPHS, *CONSTANTS}
        return frozenset(ours | self.user_functions | self.user_names | self.other_words)


@cache
def builtin_vocabulary(commands: frozenset[str] = frozenset()) -> Vocabulary:
    spellings = {name: name for name in commands | _FORMS | _CALCULUS | CONSTRUCTORS}
    for function in functions().values():
        spellings |= dict.fromkeys((function.name, *function.spellings), function.name)
    return Vocabulary(spellings)
