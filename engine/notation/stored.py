"""Notation as JSON, exactly, finished or not. What is read back is checked, and never executed.

A row is a list. A token is `[kind, text]` or `[kind, text, font]`; a structure is an object with
its `type` and those of its fields that are not at their defaults.
"""

import json
from dataclasses import MISSING, fields
from typing import Any

from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
)

_TYPES: dict[str, Any] = {
    "space": Space,
    "fraction": Fraction,
    "radical": Radical,
    "scripts": Scripts,
    "fence": Fence,
    "operator": BigOperator,
    "accent": Accent,
    "grid": Grid,
}
_NAMES = {kind: text for text, kind in _TYPES.items()}
_CHOICES = {
    "bar": (True, False),
    "grouping": (True, False),
    "style": ("display", "text"),
    "stacked": (True, False),
    "provisional": ("left", "right"),
    "layout": ("matrix", "cases", "aligned", "array"),
}
_WIDEST_SPACE = 1000


def row_to_json(row: Row) -> str:
    return json.dumps(row_to_data(row), ensure_ascii=False, separators=(",", ":"))


def row_from_json(text: str) -> Row:
    try:
        return row_from_data(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise ScarabError("This is not a formula as Scarab stores it.") from error


def row_to_data(row: Row) -> list[Any]:
    return [_node_to_data(node) for node in row]


def _node_to_data(node: Node) -> Any:
    if isinstance(node, Token):
        return [node.kind.value, node.text, *[node.font.value] * (node.font is not Font.USUAL)]
    if type(node) not in _NAMES:
        raise ScarabError("A formula with parts folded away cannot be stored.")
    data: dict[str, Any] = {"type": _NAMES[type(node)]}
    for field in fields(node):
        value = getattr(node, field.name)
        if field.name == "cells":
            data["cells"] = [[row_to_data(cell) for cell in line] for line in value]
        elif field.default is MISSING or value != field.default:
            data[field.name] = row_to_data(value) if field.name in node.slots else value
    return data


def row_from_data(data: Any) -> Row:
    try:
        return _row(data)
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise ScarabError("This is not a formula as Scarab stores it.") from error


def _row(data: Any) -> Row:
    if not isinstance(data, list):
        raise TypeError("a row is a list")
    return tuple(map(_node, data))


def _node(data: Any) -> Node:
    if isinstance(data, list):
        kind, text, font = data if len(data) == 3 else (*data, Font.USUAL.value)
        if not (isinstance(text, str) and text):
            raise TypeError("a token has text")
        text.encode()  # raises for half of a surrogate pair
        return Token(Kind(kind), text, Font(font))
    kind = _TYPES[data["type"]]
    values = {key: _field(kind, key, value) for key, value in data.items() if key != "type"}
    node: Node = kind(**values)
    if isinstance(node, Scripts) and not values:
        raise ValueError("scripts have a slot")
    if isinstance(node, Grid) and (
        max(node.column_rules, default=0) > len(node.cells[0])
        or max(node.line_rules, default=0) > len(node.cells)
    ):
        raise ValueError("a rule lies outside its grid")
    return node


def _field(kind: Any, key: str, value: Any) -> Any:
    if key in kind.slots:
        return _row(value)
    if key == "cells":
        cells = tuple(tuple(map(_row, line)) for line in value)
        is_valid = len({len(line) for line in cells}) == 1 and bool(cells[0])
        value = cells
    elif key in ("column_rules", "line_rules"):
        value = tuple(value)
        is_valid = all(type(number) is int and number >= 0 for number in value)
    elif key == "width":
        is_valid = isinstance(value, int | float) and abs(value) <= _WIDEST_SPACE
    else:
        is_valid = value in _CHOICES[key] if key in _CHOICES else isinstance(value, str)
    if not is_valid:
        raise ValueError(key)
    return value
