"""The mathematical functions that the language knows, and how each is called."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@dataclass(frozen=True, slots=True)
class Function:
    name: str
    title: str
    arities: tuple[int, ...]  # empty for any number of arguments
    sympy: str  # SymPy's name for it; empty where SymPy has none
    spellings: tuple[str, ...]  # other names that read as this one
    bare: bool  # it works without brackets, as in `sin 2x`
    inverse: str  # what `^-1` on its name means


@cache
def functions() -> Mapping[str, Function]:
    text = (files("scarab.resources") / "knowledge" / "signatures.toml").read_text("utf-8")
    return {
        name: Function(
            name=name,
            title=entry["title"],
            arities=tuple(entry.get("arities", [1])),
            sympy=entry.get("sympy", name),
            spellings=tuple(entry.get("spellings", [])),
            bare=entry.get("bare", False),
            inverse=entry.get("inverse", ""),
        )
        for name, entry in tomllib.loads(text).items()
    }
