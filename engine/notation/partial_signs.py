"""When ∂ and d differ. Where they cannot, both are read as `diff`."""

from collections.abc import Sequence

from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import Name, Term, free_names, heads, subterms


def is_unknown(term: Term, vocabulary: Vocabulary) -> bool:
    return heads.is_function(term.head) and term.head not in vocabulary.builtin_functions


def may_differ(function: Term, variables: Sequence[Term], vocabulary: Vocabulary) -> bool:
    """Whether something in the function may vary with a variable by way of another variable."""
    if any(map(vocabulary.dependence.is_chained, variables)):
        return True
    if isinstance(function, Name) and function in vocabulary.dependence.variables:
        return False
    if any(name.name in vocabulary.user_names for name in free_names(function)):
        return True
    paths = [part for part in subterms(function, open_packed=False) if len(part.args) == 1]
    paths = [part for part in paths if is_unknown(part, vocabulary) and part.args[0] in variables]
    names = [name for name in free_names(function) if _is_path(name, variables, vocabulary)]
    return bool(names) or any(path is not function for path in paths)


def _is_path(name: Name, variables: Sequence[Term], vocabulary: Vocabulary) -> bool:
    behind = vocabulary.dependence.behind(name)
    return len(behind) == 1 and not behind.isdisjoint(variables)
