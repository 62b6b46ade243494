"""A plot's view as a JSON object."""

from typing import Any

from scarab.engine.plotting.view import Region, View
from scarab.engine.terms import Name
from scarab.engine.worksheet.stored_terms import expect


def view_to_data(view: View) -> dict[str, Any]:
    data = {
        "region": view.region and list(view.region),
        "angles": view.angles != View().angles and list(view.angles),
        "sliders": {name.name: value for name, value in view.parameters},
    }
    return {key: value for key, value in data.items() if value}


def view_from_data(data: Any) -> View:
    """Raises ValueError or TypeError for one that could not be drawn."""
    region = Region(*_numbers(data["region"])) if "region" in expect(data, dict) else None
    if region and not (region.left < region.right and region.bottom < region.top):
        raise ValueError("the region is empty")
    elevation, azimuth = _numbers(data.get("angles", list(View().angles)))
    sliders = expect(data.get("sliders", {}), dict)
    values = zip(map(Name, sliders), _numbers(list(sliders.values())), strict=True)
    return View(region, (elevation, azimuth), tuple(values))


def _numbers(data: Any) -> list[float]:
    if not all(type(each) in (int, float) and abs(each) < 1e300 for each in expect(data, list)):
        raise ValueError("a number is wanted")
    return list(map(float, data))
