"""The state of a search for actions. The window holds it between jobs."""

import math
from dataclasses import dataclass, field

from scarab.engine.commands.declaration import Action
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Selection


@dataclass
class Search:
    """How far `offers` has got, so that it can pause after a `stint` and go on in another job."""

    stint: float = math.inf  # seconds
    longest: float = math.inf  # for one preview
    tried: set[Action] = field(default_factory=set)
    slow: list[tuple[Action, Selection]] = field(default_factory=list)
    found: list[tuple[str, Outcome]] = field(default_factory=list)
    is_over: bool = False
