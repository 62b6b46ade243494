"""The data files under resources/knowledge."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def table(*path: str) -> dict[str, Any]:
    return tomllib.loads(files("scarab.resources").joinpath("knowledge", *path).read_text("utf-8"))
