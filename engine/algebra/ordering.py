"""The order of variables that `set order = [y, x]` asks for, while a result is being written."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from scarab.engine.terms import Term

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_chosen: ContextVar[tuple[Term, ...]] = ContextVar("order", default=())


@contextmanager
def in_order(scope: Scope) -> Iterator[None]:
    setting = scope.setting("order")
    token = _chosen.set(() if setting is None else setting.args)
    try:
        yield
    finally:
        _chosen.reset(token)


def chosen_place(name: Term) -> int:
    """Negative for the names that the user listed, the first being lowest; zero for the rest."""
    order = _chosen.get()
    return order.index(name) - len(order) if name in order else 0


@contextmanager
def leading(variable: Term) -> Iterator[None]:
    """Put the variable that a command works in before all others."""
    token = _chosen.set((variable, *_chosen.get()))
    try:
        yield
    finally:
        _chosen.reset(token)
