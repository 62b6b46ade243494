"""Searching by name, by words, by regular expression, by question and by formula."""

import math
import re
import time
from collections.abc import Iterator
from difflib import get_close_matches

import regex

from scarab.engine.commands.registry import commands
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.entries import entries
from scarab.engine.knowledge.formulas import Formula, formulas
from scarab.engine.knowledge.index import Hit, Record, formula_hit, records, spaced
from scarab.engine.knowledge.occurrences import formulas_with, prepare
from scarab.engine.knowledge.pages.blocks import Address
from scarab.engine.knowledge.pages.types import domain_link
from scarab.engine.knowledge.questions import answer
from scarab.engine.knowledge.types import constructor_of, flaw_of
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import HOLE, contains

LONGEST_QUERY = 200
MOST_FORMULAS = 40
_SECONDS_FOR_A_TEXT, _SECONDS_FOR_ALL = 0.03, 2.0  # for a regular expression
_RUNAWAY = "This regular expression takes too long. A repeat inside a repeat is the usual cause."
_MOST_REPEATS = 10_000  # the library writes counted repeats out when it compiles
_LOOKS_REGULAR = re.compile(r"^[/^]|\$$|\.[*+]")
_LOOKS_LIKE_A_FORMULA = re.compile(r"\?[A-Za-z]|[()^=+*/!|\\]")
_FILLERS = frozenset({"what", "is", "a", "an", "the", "of"})
_FILLERS |= {"formula", "identity", "function", "rule", "law", "theorem"}
_SIGNS = {"ℕ": "Naturals", "ℤ": "Integers", "ℚ": "Rationals", "ℝ": "Reals", "ℂ": "Complexes"}
_SIGNS |= {"√": "sqrt", "∫": "integrate", "∑": "sum", "∏": "product", "∂": "diff", "∇": "grad"}
_SIGNS |= {"!": "factorial", "Γ": "gamma", "ζ": "zeta", "ψ": "digamma", "::": "convert"}
_NO_SCOPE = Scope()


def search(query: str, scope: Scope = _NO_SCOPE) -> list[Hit]:
    """The best first. A query that cannot be read, or would take too long, raises ScarabError."""
    return [hit for batch in batches(query, scope) for hit in batch]


def batches(query: str, scope: Scope = _NO_SCOPE) -> Iterator[list[Hit]]:
    """The same hits, in short steps of work, between which a window can draw."""
    query = _SIGNS.get(query.strip(), query.strip())
    _check_length(query)
    if _LOOKS_REGULAR.search(query) and not query.startswith("$"):
        is_fenced = query.startswith("/")
        yield from by_regex(query[1:].removesuffix("/") if is_fenced else query, scope)
    elif (answered := answer(query)) is not None:
        yield answered
    elif _LOOKS_LIKE_A_FORMULA.search(query):
        yield from _by_formula(query, scope)
    elif query:
        yield _by_words(query, scope)


def warm() -> Iterator[None]:
    """Read all that searching needs, a little at each step, so that no search has to."""
    for count, record in enumerate(records(_NO_SCOPE)):
        if record.all_words and not count % 100:
            yield
    for count, formula in enumerate(formulas().values()):
        prepare(formula)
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


def by_regex(pattern: str, scope: Scope = _NO_SCOPE) -> Iterator[list[Hit]]:
    """In batches. Matches in names come before matches in text. Case does not matter."""
    _check_length(pattern)
    if math.prod(max(int(n), 1) for n in re.findall(r"\{\s*(\d+)", pattern)) > _MOST_REPEATS:
        raise LimitError("This regular expression repeats too many times.")
    try:
        compiled = regex.compile(pattern, regex.IGNORECASE)
    except (regex.error, ValueError, KeyError, OverflowError, RecursionError) as problem:
        raise ScarabError(f"This is no regular expression: {problem}.") from None
    everything = records(scope)
    tries = [(r.hit, r.names) for r in everything if r.hit.address.kind != "formula"]
    tries += [(r.hit, (r.heading, r.text or r.hit.note)) for r in everything]
    found, spent = set[Address](), 0.0
    for hit, texts in tries:
        started = time.process_time()
        try:
            is_hit = any(compiled.search(text, timeout=_SECONDS_FOR_A_TEXT) for text in texts)
        except (TimeoutError, MemoryError):
            raise LimitError(_RUNAWAY) from None
        if (spent := spent + time.process_time() - started) > _SECONDS_FOR_ALL:
            raise LimitError(_RUNAWAY)
        yield [hit] if is_hit and hit.address not in found else []
        found.update([hit.address] * is_hit)


def _by_formula(query: str, scope: Scope) -> Iterator[list[Hit]]:
    """The formulas that could rewrite it; then those in which it occurs."""
    closed = query + ")" * (query.count("(") - query.count(")"))
    try:
        pattern = read_term(closed, scope)
    except ScarabError as error:
        if not (by_words := _by_words(query, scope)):
            raise ScarabError(f"This formula cannot be read. {error.message}") from None
        yield by_words
        return
    if not pattern.args or contains(pattern, lambda part: part is HOLE):
        yield _by_words(query, scope)
        return
    if (constructor := constructor_of(pattern)) is not None:
        link = domain_link(pattern)
        yield [Hit(link.address, link.text, flaw_of(pattern) or constructor.title)]
        return
    if pattern.head in commands() and pattern.head not in entries():
        yield [hit for hit in named(pattern.head, scope) if hit.address.kind == "command"]
    found: set[Formula] = set()
    for formula in formulas_with(pattern):
        if formula is None or formula in found:
            yield []
        else:
            found.add(formula)
            yield [formula_hit(formula.name)]
        if len(found) == MOST_FORMULAS:
            return
