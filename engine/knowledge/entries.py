"""The functions' entries, family by family. docs/knowledge.md explains the fields."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from scarab.engine.knowledge.functions import functions
from scarab.engine.knowledge.tables import table
from scarab.engine.terms import E, Term, heads


@dataclass(frozen=True, slots=True)
class Family:
    name: str
    title: str
    text: str
    parent: str
    members: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Entry:
    name: str
    family: str
    title: str
    text: str
    call: str
    shown: str
    plot: tuple[int, int]
    plane: int
    is_real: bool
    is_inverse: bool
    domain: str
    range: str
    dlmf: str
    aliases: tuple[str, ...]
    related: tuple[str, ...]
    defined_by: str
    lacks: Mapping[str, str]  # for a section without formulas, the reason
    fields: Mapping[str, Any]


@cache
def families() -> Mapping[str, Family]:
    found = {}
    for name, parent in table("families.toml").items():
        content = table("functions", f"{name}.toml")
        members = tuple(key for key in content if key != "family")
        heading = content["family"]
        found[name] = Family(name, heading["title"], heading["text"], parent, members)
    return found


@cache
def entries() -> Mapping[str, Entry]:
    return {
        name: _entry(name, family.name) for family in families().values() for name in family.members
    }


def _entry(name: str, family: str) -> Entry:
    content = table("functions", f"{family}.toml")
    own = content[name]
    fields = content["family"] | own
    signature = functions().get(name)
    return Entry(
        name=name,
        family=family,
        title=signature.title if signature else own["title"],
        text=own["text"],
        call=own["call"],
        shown=own.get("shown", f"{name}(z)"),
        plot=tuple(fields.get("plot", (-4, 4))),
        plane=fields.get("plane", 4),
        is_real=own.get("real", False),
        is_inverse=fields.get("inverse", False),
        domain=fields.get("domain", ""),
        range=fields["range"],
        dlmf=fields.get("dlmf", ""),
        aliases=(*(signature.spellings if signature else ()), *own.get("aliases", ())),
        related=tuple(own["related"]),
        defined_by=own.get("defined_by", ""),
        lacks=content["family"].get("lacks", {}) | own.get("lacks", {}),
        fields=own,
    )


def entry_name(term: Term) -> str:
    """The entry for the function that the term is a call of; empty if there is none."""
    if term.head == heads.POWER:
        return "exp" if term.args[0] is E else "power"
    return term.head if term.head in entries() else ""
