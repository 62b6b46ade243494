"""Kinds of structure, and what each domain is. resources/knowledge/types.toml has the fields."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from scarab.engine.knowledge.tables import table
from scarab.engine.reading import read_term
from scarab.engine.terms import TRUE, Name, Term, as_integer, contains, heads, operands_of

_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
_SURELY_TESTED_BELOW = 3 * 10**24  # by those witnesses


@dataclass(frozen=True, slots=True)
class Operation:
    name: str
    written: str
    text: str
    introduced_in: str


@dataclass(frozen=True, slots=True)
class Axiom:
    """For all elements a, b, c and scalars r, s that meet the condition, the formula is true."""

    title: str
    formula_text: str
    condition_text: str
    introduced_in: str

    @property
    def formula(self) -> Term:
        return read_term(self.formula_text)

    @property
    def condition(self) -> Term:
        return read_term(self.condition_text) if self.condition_text else TRUE


@dataclass(frozen=True, slots=True)
class Structure:
    name: str
    title: str
    text: str
    aliases: tuple[str, ...]
    parents: tuple[str, ...]
    restates: tuple[str, ...]
    parameters: tuple[tuple[str, str], ...]
    operations: tuple[Operation, ...]
    axioms: tuple[Axiom, ...]
    examples: tuple[str, ...]
    unlike: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Rule:
    kind: str
    given: tuple[tuple[str, str], ...]  # a parameter, and the kind that it must be of
    facts: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Constructor:
    name: str
    title: str
    text: str
    aliases: tuple[str, ...]
    written: str
    parameters: tuple[tuple[str, str], ...]
    rules: tuple[Rule, ...]
    scalars: str
    exact: bool
    examples: tuple[str, ...]


def _shared_fields(name: str, entry: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "name": name,
        "title": entry["title"],
        "text": entry["text"],
        "aliases": tuple(entry.get("aliases", ())),
        "parameters": tuple(map(tuple, entry.get("parameters", ()))),
        "examples": tuple(entry.get("examples", ())),
    }


@cache
def structures() -> Mapping[str, Structure]:
    """Parents come before their children."""
    return {
        name: Structure(
            **_shared_fields(name, entry),
            parents=tuple(entry.get("parents", ())),
            restates=tuple(entry.get("restates", ())),
            operations=tuple(Operation(a, b, c, name) for a, b, c in entry.get("operations", ())),
            axioms=tuple(Axiom(a, b, "".join(rest), name) for a, b, *rest in entry["axioms"]),
            unlike=tuple(entry.get("unlike", ())),
        )
        for name, entry in table("types.toml")["structures"].items()
    }


@cache
def constructors() -> Mapping[str, Constructor]:
    return {
        name: Constructor(
            **_shared_fields(name, entry),
            written=entry["written"],
            rules=tuple(
                Rule(rule["kind"], tuple(rule.get("given", {}).items()), (*rule.get("facts", ()),))
                for rule in entry["is"]
            ),
            scalars=entry.get("scalars", ""),
            exact=entry.get("exact", True),
        )
        for name, entry in table("types.toml")["domains"].items()
    }


def with_ancestors(kinds: Iterable[str]) -> frozenset[str]:
    return frozenset().union(
        *[with_ancestors(structures()[kind].parents) | {kind} for kind in kinds]
    )


def most_specific(kinds: Iterable[str]) -> list[str]:
    """Those of the kinds that no other one implies."""
    given = set(kinds)
    implied = with_ancestors(parent for kind in given for parent in structures()[kind].parents)
    return [kind for kind in structures() if kind in given - implied]


def children(kind: str) -> list[str]:
    return [name for name, structure in structures().items() if kind in structure.parents]


@cache
def _inherited_from(kind: str) -> frozenset[str]:
    structure = structures()[kind]
    found = frozenset({kind}).union(*map(_inherited_from, structure.parents))
    return found.difference(structure.restates)


def _lineage(kinds: Iterable[str]) -> list[Structure]:
    found = frozenset[str]().union(*map(_inherited_from, most_specific(kinds)))
    return [structure for name, structure in structures().items() if name in found]


def axioms_of(kinds: Iterable[str]) -> list[Axiom]:
    """With the inherited ones. A ring is a group under +, so it has no axiom of a^(-1)."""
    return [axiom for structure in _lineage(kinds) for axiom in structure.axioms]


def operations_of(kinds: Iterable[str]) -> list[Operation]:
    return [operation for structure in _lineage(kinds) for operation in structure.operations]


def introducing(operation: str) -> list[Operation]:
    """Each place at which an operation of this name comes in."""
    return [o for each in structures().values() for o in each.operations if o.name == operation]


def fact_text(fact: str) -> str:
    return str(table("types.toml")["facts"][fact])


def kinds_from(
    constructor: str, parts: Mapping[str, Container[str]], facts: Container[str] = ()
) -> frozenset[str]:
    """All that a domain is, given all that each of its parts is and the facts that hold of it."""
    met = [
        rule.kind
        for rule in constructors()[constructor].rules
        if all(kind in parts.get(parameter, ()) for parameter, kind in rule.given)
        and all(fact in facts for fact in rule.facts)
    ]
    return with_ancestors(["set", *met])


def constructor_of(domain: Term) -> Constructor | None:
    if isinstance(domain, Name):
        found = constructors().get(domain.name)
        return found if found and not found.parameters else None
    return constructors().get("NumberField" if domain.head == "Rationals" else domain.head)


def kinds_of(domain: Term) -> frozenset[str]:
    """All that a written domain is known to be, without a backend: ideals are not examined."""
    if (constructor := constructor_of(domain)) is None:
        return frozenset()
    parts = domain.args if constructor.name == "DirectSum" else domain.args[:1]
    shared = frozenset.intersection(*map(kinds_of, parts)) if parts else frozenset()
    return kinds_from(constructor.name, {"D": shared}, _plain_facts(domain))


def flaw_of(domain: Term) -> str:
    """Why there is plainly no such domain; empty if there may be."""
    first = domain.args[0] if domain.args else domain
    size = as_integer(first)
    if domain.head == "GF" and size is not None and size < _SURELY_TESTED_BELOW:
        roots = [(size, 1), *[(round(abs(size) ** (1 / n)), n) for n in range(2, 82)]]
        if not any(root**n == size and _is_prime(root) for root, n in roots):
            return f"There is no field with {size} elements: the size must be a power of a prime."
    if domain.head == "Mod" and size is not None and size < 2:
        return "The modulus of Mod must be a whole number from 2 up."
    needed = {"Fractions": "integral_domain", "Projective": "field"}.get(domain.head)
    is_plain = constructor_of(first) and not contains(first, lambda p: p.head == "Quotient")
    if needed and is_plain and needed not in kinds_of(first):
        return f"{domain.head} needs a domain of the kind “{structures()[needed].title}”."
    return next(filter(None, map(flaw_of, filter(constructor_of, domain.args))), "")


def _plain_facts(domain: Term) -> list[str]:
    rest = domain.args[1:]
    holding = {
        "prime": len(domain.args) == 1 and _is_prime(as_integer(domain.args[0]) or 0),
        "square": len(rest) == 2 and rest[0] is rest[1],
        "one_variable": len(rest) == 1 and len(operands_of(heads.LIST, rest[0])) == 1,
    }
    return [fact for fact, holds in holding.items() if holds]


def _is_prime(n: int) -> bool:
    """By Miller and Rabin's test, as far as it is certain."""
    if n <= _WITNESSES[-1] or n >= _SURELY_TESTED_BELOW:
        return n in _WITNESSES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = (n - 1) >> twos
    return all(
        pow(a, odd, n) == 1 or any(pow(a, odd << k, n) == n - 1 for k in range(twos))
        for a in _WITNESSES
    )
