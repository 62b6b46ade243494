"""All commands, gathered from the modules of this package."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

import scarab.engine.commands as package
from scarab.engine.commands.declaration import Command


@cache
def commands() -> Mapping[str, Command]:
    """By name, module by module and in the order declared, which is the order of the menus."""
    found: dict[str, Command] = {}
    for module in pkgutil.iter_modules(package.__path__):
        members = vars(importlib.import_module(f"{package.__name__}.{module.name}"))
        for member in members.values():
            if isinstance(member, Command) and found.setdefault(member.name, member) is not member:
                raise RuntimeError(f"Two commands are named {member.name}.")
    return found


@cache
def foreign_names() -> Mapping[str, str]:
    """Each alias in lower case, to the first command that has it."""
    last_first = reversed(list(commands().values()))
    return {alias.lower(): each.name for each in last_first for alias in each.aliases}
