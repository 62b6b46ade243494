"""What the modules that add subcommands share."""

import argparse
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from scarab.engine.decoding import decode_text, is_guessed

if TYPE_CHECKING:
    Subcommands: TypeAlias = argparse._SubParsersAction[Any]
else:
    Subcommands = Any


def positive_number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = 0
    if not 0 < value < 1e9 or math.isnan(value):
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return value


def read_input(name: str) -> str:
    """A file's text, or for `-` the standard input's. One that cannot be read is wrong usage."""
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as problem:
        print(f"scarab: cannot read {name}: {problem.strerror}", file=sys.stderr)
        raise SystemExit(2) from problem
    text = decode_text(data)
    if is_guessed(data):
        print(
            f"scarab: note: {name} is not UTF-8, so it was read as Windows-1252.", file=sys.stderr
        )
    return text
