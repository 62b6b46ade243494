"""How the user has moved a plot and set its sliders. The worksheet keeps this."""

from dataclasses import dataclass
from typing import NamedTuple

from scarab.engine.terms import Name


class Region(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


@dataclass(frozen=True)
class View:
    region: Region | None = None
    angles: tuple[float, float] = (25.0, -60.0)  # elevation and azimuth, in degrees
    parameters: tuple[tuple[Name, float], ...] = ()

    def value_of(self, parameter: Name) -> float:
        return dict(self.parameters).get(parameter, 1.0)
