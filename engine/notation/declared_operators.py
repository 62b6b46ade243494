"""What an `operator` statement declares.

An operator is a way to write a function: `a ⊗ b` is the term `otimes(a, b)`. So definitions,
rules, the checker and the exports need to know nothing of signs.
"""

import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from scarab.engine.errors import ScarabError
from scarab.engine.notation import sign_names
from scarab.engine.notation.operators import OPERATORS, Level, Operator
from scarab.engine.terms import Apply, Integer, Name, Term, heads, operands_of

PROPERTIES = ("linear", "commutative", "associative", "antisymmetric")
OPTIONS = ("precedence", "grouping", "latex", "name", "constants")
LEVELS = {
    "relation": Level.RELATION,
    "sum": Level.SUM,
    "product": Level.PRODUCT,
    "power": Level.POWER,
}
_LARGEST_SHIFT = 4
_GLYPHS = {**sign_names.ORDINARY, **sign_names.RELATIONS, **sign_names.BINARY}
_COMMANDS = {glyph: command for command, glyph in reversed(_GLYPHS.items())}
_FREED = frozenset("⊗⊙∪∩∖")  # ours, unless the user declares them
_TAKEN = ({op.sign for op in OPERATORS} - _FREED) | {*",;:?%|'_.√∛∜∇∂°％\\#$\"", ":=", "·", "÷"}
_Form = Literal["left", "right", "prefix", "postfix"]


@dataclass(frozen=True, slots=True)
class DeclaredOperator:
    operator: Operator
    properties: frozenset[str]
    constants: frozenset[Term]  # the names that a linear operator lets through


@lru_cache(maxsize=256)
def declared_operator(statement: Term) -> DeclaredOperator:
    """Raises ScarabError if the statement makes no sense."""
    shape, *settings = statement.args
    place = next(n for n, part in enumerate(shape.args) if part.head == heads.SIGN)
    sign = repr(shape.args[place].args[0])
    if sign in _TAKEN:
        raise ScarabError(f"{sign} has a meaning already. Choose another sign, or a word.", shape)
    form: _Form = "prefix" if place == 0 else "left" if len(shape.args) == 3 else "postfix"
    properties, options = _read_settings(settings)
    if form != "left" and (properties - {"linear"} or "grouping" in options):
        raise ScarabError("An operator with one operand can only be linear.", shape)
    if {"commutative", "antisymmetric"} <= properties:
        raise ScarabError("An operator cannot be both commutative and antisymmetric.", shape)
    level = _level(options.get("precedence"), form)
    if (grouping := options.get("grouping")) is not None:
        if grouping not in (Name("left"), Name("right")):
            raise ScarabError("grouping is left or right.", grouping)
        form = "right" if grouping is Name("right") else "left"
    constants = operands_of(heads.LIST, options["constants"]) if "constants" in options else ()
    if not all(isinstance(name, Name) for name in constants):
        raise ScarabError("constants is a list of names, as in [k, m].", options["constants"])
    glyph = _glyph(options.get("latex"))
    operator = Operator(sign, _head(sign, options.get("name")), level, form, glyph=glyph or sign)
    return DeclaredOperator(operator, properties, frozenset(constants))


def _read_settings(settings: list[Term]) -> tuple[frozenset[str], dict[str, Term]]:
    properties, options = set(), {}
    for setting in settings:
        match setting:
            case Name(word) if word in PROPERTIES:
                properties.add(word)
            case Apply(heads.EQUAL, (Name(key), value)) if key in OPTIONS:
                options[key] = value
            case _:
                raise ScarabError(
                    f"An operator's properties are {', '.join(PROPERTIES)}, and its options "
                    f"{', '.join(f'{key} = …' for key in OPTIONS)}.",
                    setting,
                )
    return frozenset(properties), options


def _level(given: Term | None, form: _Form) -> int:
    if given is None:
        return {"prefix": Level.PRODUCT + 1, "postfix": Level.POSTFIX}.get(form, Level.PRODUCT - 1)
    base, shift = given, 0
    match given:
        case Apply(heads.ADD, (base, Integer(shift))):
            pass
        case Apply(heads.ADD, (base, Apply(heads.NEGATE, (Integer(down),)))):
            shift = -down
    if not isinstance(base, Name) or base.name not in LEVELS or abs(shift) > _LARGEST_SHIFT:
        raise ScarabError(
            f"precedence is one of {', '.join(LEVELS)}. To bind tighter or looser, add or "
            f"subtract up to {_LARGEST_SHIFT}, as in product + 1.",
            given,
        )
    return LEVELS[base.name] + shift


def _glyph(command: Term | None) -> str:
    if command is None:
        return ""
    if (glyph := _GLYPHS.get(repr(command))) is None or glyph in _TAKEN:
        raise ScarabError(
            "latex is the name of one of LaTeX's signs, without its backslash, such as otimes, "
            "star or dagger.",
            command,
        )
    return glyph


def _head(sign: str, given: Term | None) -> str:
    if given is not None:
        if not isinstance(given, Name) or not given.name.isalnum():
            raise ScarabError("name is a word, such as kron.", given)
        return given.name
    if sign.isalnum():
        return sign
    described = unicodedata.name(sign[0], "operator").lower()
    return _COMMANDS.get(sign) or "".join(filter(str.isalpha, described)) or "operator"
