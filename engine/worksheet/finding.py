"""Finding words and formulas in a worksheet."""

from contextlib import suppress
from functools import lru_cache

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.plain import to_text
from scarab.engine.reading import read_notation, read_term
from scarab.engine.terms import Selection, Term
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.fitting import LARGEST_SEARCH, paths_to
from scarab.engine.worksheet.step import Input, Prose, Step, StepId

_LARGEST_WRITTEN = 200_000  # nodes


def matches(sheet: Worksheet, query: str) -> list[StepId]:
    """Case, spaces and `*` do not count, and a formula may be spelt in any way that is read."""
    spellings = {_folded(query)}
    with suppress(ScarabError):
        spellings.add(_folded(to_text(read_notation(query))))
    spellings.discard("")
    return [
        step.id
        for step in sheet.steps
        if any(spelling in text for text in _texts(step) for spelling in spellings)
    ]


def place_in(term: Term, query: str) -> Selection | None:
    """Where the query stands in the term, if it is a whole subterm."""
    with suppress(ScarabError):
        if term.size <= LARGEST_SEARCH and (paths := paths_to(read_term(query), term)):
            return Selection(min(paths))
    return None


def _folded(text: str) -> str:
    return "".join(text.casefold().split()).replace("*", "")


def _texts(step: Step) -> list[str]:
    recipe = step.recipe
    if isinstance(recipe, Prose):
        return [_folded(recipe.text)]
    terms = [step.outcome.term, *step.outcome.conditions] if step.outcome else []
    texts = [_written(term) for term in terms]
    if not isinstance(recipe, Input):
        texts += [_folded(recipe.action.title), _folded(recipe.action.command)]
    elif step.reading is not None:
        texts.append(_written(step.reading.statement))
    else:
        with suppress(ScarabError):
            texts.append(_folded(to_text(recipe.row)))
    return texts


@lru_cache(8192)
def _written(term: Term) -> str:
    with suppress(ScarabError):
        return _folded(term_text(term)) if term.size <= _LARGEST_WRITTEN else ""
    return ""
