"""Searching by name, by words, by regular expression, by question and by formula."""

import math
import re
import time
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from itertools import islice

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.fitting import called_in, fitting_uses, use_of
from scarab.engine.knowledge.formulas import Formula, formulas
from scarab.engine.knowledge.index import Hit, Record, formula_hit, records, spaced
from scarab.engine.knowledge.questions import answer
from scarab.engine.matching import is_wildcard, matches
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Term, contains, heads, subterms

LONGEST_QUERY = 200
MOST_FORMULAS = 40
REGEX_SECONDS = 0.1
_PATTERN_SECONDS = 0.25
_MOST_REPEATS = 10_000  # the library writes counted repeats out when it compiles
_LOOKS_REGULAR = re.compile(r"^[/^]|\$$|\.[*+]")
_LOOKS_LIKE_A_FORMULA = re.compile(r"\?[A-Za-z]|[()^=+*/!|\\]")
_FILLERS = frozenset({"what", "is", "a", "an", "the", "of"})
_NO_SCOPE = Scope()


def search(query: str, scope: Scope = _NO_SCOPE) -> list[Hit]:
    """The best first. A query that cannot be read, or would take too long, raises ScarabError."""
    query = query.strip()
    _check_length(query)
    if _LOOKS_REGULAR.search(query) and not query.startswith("$"):
        is_fenced = query.startswith("/")
        return by_regex(query[1:].removesuffix("/") if is_fenced else query, scope)
    if (answered := answer(query)) is not None:
        return answered
    if _LOOKS_LIKE_A_FORMULA.search(query):
        return _by_formula(query, scope)
    return _by_words(query, scope) if query else []


def warm() -> Iterator[None]:
    """Read all that searching needs, a little at each step, so that no search has to."""
    for count, record in enumerate(records(_NO_SCOPE)):
        if record.all_words and not count % 100:
            yield
    for count, formula in enumerate(formulas().values()):
        _called(formula), _parts(formula), use_of(formula), use_of(formula, True)
        if not count % 5:
            yield


def _check_length(query: str) -> None:
    if len(query) > LONGEST_QUERY:
        raise LimitError(f"A search may be at most {LONGEST_QUERY} characters long.")


def _rank(record: Record, query: str, folded: str, words: list[str]) -> int | None:
    is_formula = record.hit.address.kind == "formula"
    if query in record.names:
        return 0 if query == record.names[0] else 1
    if folded in record.folded_names or folded == record.heading.casefold():
        return 2
    if not is_formula and any(name.startswith(folded) for name in record.folded_names):
        return 3 if record.folded_names[0].startswith(folded) else 4
    if words and all(word in record.heading_words for word in words):
        return 7 if is_formula else 5
    if not is_formula and folded in record.folded_names[0]:
        return 6
    return 8 if words and all(word in record.all_words for word in words) else None


def _by_words(query: str, scope: Scope) -> list[Hit]:
    everything, folded, words = records(scope), query.casefold(), spaced(query).split()
    starts = [f" {word}" for word in [word for word in words if word not in _FILLERS] or words]
    ranks = [(_rank(record, query, folded, starts), record.hit) for record in everything]
    found = sorted([(rank, hit) for rank, hit in ranks if rank is not None], key=lambda p: p[0])
    if found:
        return [hit for _, hit in found]
    named = {
        name: record.hit
        for record in reversed(everything)
        if record.hit.address.kind != "formula"
        for name in record.folded_names
    }
    return list(dict.fromkeys(named[n] for n in get_close_matches(folded, named, 5, 0.75)))


def named(name: str, scope: Scope = _NO_SCOPE) -> list[Hit]:
    """Whatever has just this name, here or in another system."""
    ranks = [(_rank(r, name, name.casefold(), []), r.hit) for r in records(scope)]
    best = min([rank for rank, _ in ranks if rank is not None and rank <= 2], default=-1)
    return [hit for rank, hit in ranks if rank == best]


def by_regex(pattern: str, scope: Scope = _NO_SCOPE, seconds: float = REGEX_SECONDS) -> list[Hit]:
    """Matches in names come before matches in text. Case does not matter."""
    import regex

    _check_length(pattern)
    if math.prod(max(int(n), 1) for n in re.findall(r"\{\s*(\d+)", pattern)) > _MOST_REPEATS:
        raise LimitError("This regular expression repeats too many times.")
    try:
        compiled = regex.compile(pattern, regex.IGNORECASE)
    except (regex.error, ValueError, KeyError, OverflowError, RecursionError) as problem:
        raise ScarabError(f"This is no regular expression: {problem}.") from None
    everything = records(scope)
    deadline = time.process_time() + seconds

    def is_in(*texts: str) -> bool:
        if (left := deadline - time.process_time()) <= 0:
            raise TimeoutError
        return any(compiled.search(text, timeout=left) for text in texts)

    try:
        first = [r.hit for r in everything if r.hit.address.kind != "formula" and is_in(*r.names)]
        later = [r.hit for r in everything if is_in(r.heading, r.text or r.hit.note)]
    except (TimeoutError, MemoryError):
        raise LimitError(
            "This regular expression takes too long, and was stopped. "
            "A repeat inside a repeat is the usual cause."
        ) from None
    return list(dict.fromkeys([*first, *later]))


@cache
def _called(formula: Formula) -> frozenset[str]:
    return called_in(formula.claim)


@cache
def _parts(formula: Formula) -> list[Term]:
    return [part for part in subterms(formula.claim) if part.args]


def _by_formula(query: str, scope: Scope) -> list[Hit]:
    """The formulas that could rewrite it; then those in which it occurs."""
    try:
        pattern = read_term(query, scope)
    except ScarabError as error:
        raise ScarabError(f"This formula cannot be read yet. {error.message}") from None
    if not pattern.args:
        return _by_words(repr(pattern), scope)
    has_wildcards = "?" in query
    rewriting = [] if has_wildcards else [use.formula for use in fitting_uses(pattern)]
    found = [*rewriting, *islice(_containing(pattern), MOST_FORMULAS)]
    return [formula_hit(formula.name) for formula in dict.fromkeys(found)]


def _outline(term: Term) -> list[str]:
    return [term.head, *[operand.head for operand in term.args]]


def _containing(pattern: Term) -> Iterator[Formula]:
    """First those whose left side it is."""
    needs, is_call = called_in(pattern), pattern.head not in heads.ARITHMETIC
    is_call &= pattern.head not in ("exp", "sqrt", "root")
    is_literal = not contains(pattern, is_wildcard)
    deadline = time.process_time() + _PATTERN_SECONDS

    def fits(part: Term) -> bool:
        if is_call and part.head != pattern.head:
            return False
        if pattern.head == heads.ADD != part.head or (is_literal and part.size < pattern.size):
            return False
        if needs and not is_call and not needs <= called_in(part):
            return False
        if time.process_time() > deadline:
            raise LimitError("This pattern fits in too many ways to try. Make it more definite.")
        return any(matches(pattern, part, defaults=False))

    candidates = [formula for formula in formulas().values() if needs <= _called(formula)]
    # A sign or a divisor is a factor too, but the formula that looks like the pattern comes first.
    candidates.sort(key=lambda formula: _outline(formula.claim.args[0]) != _outline(pattern))
    leading = set()
    for formula in candidates:
        if fits(formula.claim.args[0]):
            leading.add(formula)
            yield formula
    yield from (f for f in candidates if f not in leading and any(map(fits, _parts(f))))
