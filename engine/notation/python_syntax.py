"""Python's operators and brackets, for the writers whose text Python will read."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from scarab.engine.terms import heads

_LONGEST_DECIMAL_BITS = 14_000  # Python refuses a decimal literal of over 4,300 digits


class Level(IntEnum):
    RELATION = 0
    SUM = 1
    NEGATIVE = 2  # as in `-x*y`, which can open a sum or a product but not follow a sign
    PRODUCT = 3
    POWER = 4
    ATOM = 5


class Code(NamedTuple):
    text: str
    level: Level = Level.ATOM


def integer_literal(value: int) -> Code:
    return Code(str(value) if value.bit_length() < _LONGEST_DECIMAL_BITS else hex(value))


def bracketed(code: Code, least: Level) -> str:
    return code.text if code.level >= least else f"({code.text})"


def called(function: str, arguments: Sequence[Code]) -> Code:
    return Code(f"{function}({', '.join([argument.text for argument in arguments])})")


def listed(entries: Sequence[Code]) -> Code:
    return Code(f"[{', '.join([entry.text for entry in entries])}]")


def arithmetic(head: str, operands: Sequence[Code]) -> Code:
    first, *others = operands
    if head == heads.NEGATE:
        return Code(f"-{bracketed(first, Level.PRODUCT)}", Level.NEGATIVE)
    if head == heads.POWER:
        return Code("**".join([bracketed(part, Level.ATOM) for part in operands]), Level.POWER)
    if head == heads.ADD:
        later = [
            f" - {part.text[1:]}"
            if part.level == Level.NEGATIVE
            else f" + {bracketed(part, Level.PRODUCT)}"
            for part in others
        ]
        return Code(bracketed(first, Level.SUM) + "".join(later), Level.SUM)
    later = [bracketed(part, Level.POWER) for part in others]
    return Code(head.join([bracketed(first, Level.PRODUCT), *later]), Level.PRODUCT)
