"""One declaration gives a command to the language, the menus, the actions panel and the help."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any

from scarab.engine.commands.parameters import Parameter, parameters_of
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Term

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.outcome import Outcome
    from scarab.engine.scope import Scope


class Menu(Enum):
    ALGEBRA = "Algebra"
    COMPLEX = "Complex"
    CALCULUS = "Calculus"
    SOLVE = "Solve"
    MATRIX = "Matrix"
    PLOT = "Plot"


@dataclass(frozen=True, slots=True)
class Action:
    """A command to run on a selection. `arguments` follow the selected part, as in a call.

    An option is an equation among them, as in `side = left`. The title is for display alone.
    What it is `assuming` holds while it runs, and becomes a condition of the result.
    """

    command: str
    arguments: tuple[Term, ...] = ()
    title: str = ""
    assuming: tuple[Term, ...] = ()


class UndecidedError(ScarabError):
    """A command could go on if one of `cases` were assumed. The window asks which."""

    cases: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Command:
    name: str
    function: Callable[..., Outcome]
    menu: Menu
    title: str
    group: str
    applies: Callable[[Term], bool]
    offers: Callable[[Term, Scope], Sequence[Action]] | None
    rewrites: bool
    maps: bool
    holds: int
    whole: bool
    rank: int
    aliases: tuple[str, ...]

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return parameters_of(self.function)

    @property
    def takes_part(self) -> bool:
        """Whether it gets the selection beside the whole formula."""
        return self.whole and any(parameter.name == "part" for parameter in self.parameters[1:])

    @property
    def further_parameters(self) -> tuple[Parameter, ...]:
        """Those that the selection does not supply."""
        supplied = ("part", "place") if self.whole else ()
        return tuple(p for p in self.parameters[1:] if p.name not in supplied)

    def call(self, positional: list[Any], options: dict[str, Any], context: Context) -> Outcome:
        declared = inspect.signature(self.function).parameters
        if "context" in declared:
            place = list(declared).index("context")
            if declared["context"].kind is not inspect.Parameter.KEYWORD_ONLY and place < len(
                positional
            ):
                return self.function(*positional[:place], context, *positional[place:], **options)
            options = {**options, "context": context}
        return self.function(*positional, **options)

    @property
    def help(self) -> str:
        prose = (self.function.__doc__ or "").partition(">>>")[0]
        prose = re.sub("`([^`]*)`", r"“\1”", prose)
        return "\n\n".join(" ".join(part.split()) for part in prose.strip().split("\n\n"))

    @property
    def examples(self) -> list[tuple[str, str]]:
        """Each statement of the worked example with its result's text, which may be empty."""
        blocks = (self.function.__doc__ or "").split(">>> ")[1:]
        parts = [block.partition("\n") for block in blocks]
        return [(statement, " ".join(result.split())) for statement, _, result in parts]


def command(
    *,
    menu: Menu,
    title: str,
    applies: Callable[[Term], bool],
    name: str = "",
    group: str = "",
    offers: Callable[[Term, Scope], Sequence[Action]] | None = None,
    rewrites: bool = True,
    maps: bool = True,
    holds: int = 0,
    whole: bool = False,
    rank: int = 50,
    aliases: tuple[str, ...] = (),
) -> Callable[[Callable[..., Outcome]], Command]:
    """Declare a command. Its docstring is its help, and ends in a worked example after `>>>`.

    The function's parameters are the command's: see `parameters`.

    applies:  whether to offer it for a selected part. It must be quick, and import no backend.
    name:     in the language, where Python cannot use that name for the function.
    group:    a submenu.
    offers:   the actions to preview for a part. By default there is one, or one for each of the
              part's likeliest variables if a variable is all that the command needs.
    rewrites: its result equals its first argument, so it takes a selected part's place.
              Otherwise the result is a step by itself.
    maps:     it acts on each side of a relation, and on each entry of a list.
    holds:    so many of its first arguments come unevaluated, for it to evaluate as it sees fit.
    whole:    whatever is selected, it gets the whole formula, which is also what `applies` sees.
              Its parameters `part` and `place`, if it has them, get the selection;
              `offers` sees the selection only if it has `part`.
    rank:     its place in the actions panel; lower is earlier.
    aliases:  its names in other systems, for search and for hints.
    """

    def declare(function: Callable[..., Outcome]) -> Command:
        return Command(
            name=name or function.__name__,
            function=function,
            menu=menu,
            title=title,
            group=group,
            applies=applies,
            offers=offers,
            rewrites=rewrites,
            maps=maps,
            holds=holds,
            whole=whole,
            rank=rank,
            aliases=aliases,
        )

    return declare
