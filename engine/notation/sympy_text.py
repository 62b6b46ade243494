"""A term as text that plain `sympy.sympify` reads correctly. SymPy is not imported."""

import re
import string
from collections.abc import Collection

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.limits import MAX_WRITTEN_SIZE
from scarab.engine.notation.python_syntax import (
    Code,
    Level,
    arithmetic,
    bracketed,
    called,
    integer_literal,
    listed,
)
from scarab.engine.terms import (
    Constant,
    Decimal,
    Integer,
    Name,
    Packed,
    Term,
    as_integer,
    fold,
    heads,
    is_packed,
    matrix_shape,
)
from scarab.engine.terms.names import split_derived, split_indices

# sympify looks names up in SymPy and in Python's builtins. None there has these shapes.
_PLAIN_LETTERS = frozenset(string.ascii_letters) - set("EINOQSC")
_PLAIN_NAME = re.compile(r"[a-z][0-9]+|[A-Za-z]_[0-9]+")
_NAME = re.compile(r"[^\W\d][\w']*")
_NUMBER_SETS = {name: name for name in ("Integers", "Rationals", "Reals", "Complexes")}
_NUMBER_SETS["Naturals"] = "Naturals0"
_CONSTANTS = {"e": "E", "i": "I", "pi": "pi", "inf": "oo", "true": "true", "false": "false"}
_CONSTANTS |= {"eulergamma": "EulerGamma", "catalan": "Catalan"}
_CALLS = {
    heads.EQUAL: "Eq",
    heads.UNEQUAL: "Ne",
    heads.LESS: "Lt",
    heads.AT_MOST: "Le",
    heads.GREATER: "Gt",
    heads.AT_LEAST: "Ge",
    heads.MEMBER: "Contains",
    heads.AND: "And",
    heads.OR: "Or",
    heads.NOT: "Not",
    heads.SET: "FiniteSet",
    heads.TUPLE: "Tuple",
    heads.IF: "Tuple",
    heads.DEFINE: "Eq",
    "cases": "Piecewise",
    "quaternion": "Quaternion",
    "diff": "Derivative",
    "laplace": "LaplaceTransform",
}
_OVER_A_RANGE = {"integrate": "Integral", "sum": "Sum", "product": "Product"}
_TEMPLATES = {
    ("unwind", 1): "ceiling((im({0}) - pi)/(2*pi))",
    ("csgn", 1): (
        "Piecewise((1, Eq({0}, 0)), (sign(im({0})), Eq(re({0}), 0)), (sign(re({0})), True))"
    ),
    ("O", 3): "O({0}, ({1}, {2}))",
    ("root_of", 3): "CRootOf({0}, {1}, {2} - 1)",
    ("limit", 3): "Limit({0}, {1}, {2}, '+-')",
    ("inverse_laplace", 3): "InverseLaplaceTransform({0}, {1}, {2}, None)",
    (heads.RANGE, 2): "Range({0}, {1} + 1)",
}


def sympy_text(term: Term, noncommuting: Collection[str] = ()) -> str:
    """Raises `ScarabError` for what SymPy has no form of, such as a hole or ±."""
    if term.size > MAX_WRITTEN_SIZE and not is_packed(term):
        raise LimitError("This result is too large to write out.")
    if not noncommuting:
        return fold(term, _written, stop=is_packed).text

    def is_ordered(name: str) -> bool:
        bare = Name(name.rstrip("'"))
        return any(Name(known) in (bare, split_indices(bare)[0]) for known in noncommuting)

    def written(part: Term, operands: list[Code]) -> Code:
        if isinstance(part, Name) and is_ordered(part.name):
            return Code(f"Symbol({part.name!r}, commutative=False)")
        if heads.is_function(part.head) and is_ordered(split_derived(part)[0]):
            return _unknown_function(part, operands, ", commutative=False")
        return _written(part, operands)

    return fold(term, written, stop=is_packed).text


def _symbol(name: str) -> str:
    if name in _NUMBER_SETS:
        return _NUMBER_SETS[name]
    return name if name in _PLAIN_LETTERS or _PLAIN_NAME.fullmatch(name) else f"Symbol({name!r})"


def _packed(term: Packed) -> Code:
    text = term.text
    if any(_symbol(name.name) != name.name for name in term.names):
        names = {name.name: _symbol(name.name) for name in term.names}
        text = _NAME.sub(lambda match: names.get(match[0], match[0]), text)
    text = text.replace("^", "**")
    if term.head == heads.LIST:
        return Code(f"[{text}]")
    # Python cannot compile thousands of terms joined by +, but it can a call with as many.
    return Code(f"Add({text.replace(' - ', ', -').replace(' + ', ', ')})")


def _written(term: Term, operands: list[Code]) -> Code:
    match term:
        case Packed():
            return _packed(term)
        case Integer(value):
            return integer_literal(value)
        case Decimal(text):
            return Code(text)
        case Name(name):
            return Code(_symbol(name))
        case Constant(name) if name in _CONSTANTS:
            return Code(_CONSTANTS[name])
    if term.head == heads.ADD and len(operands) > 100:
        return called("Add", operands)
    if term.head in heads.ARITHMETIC:
        return arithmetic(term.head, operands)
    if term.head == heads.LIST:
        return called("Matrix", [listed(operands)]) if matrix_shape(term) else listed(operands)
    if template := _TEMPLATES.get((term.head, len(operands))):
        return Code(template.format(*[bracketed(operand, Level.SUM) for operand in operands]))
    return _compound(term, operands)


def _compound(term: Term, operands: list[Code]) -> Code:
    head = term.head
    if head == heads.EQUAL and any(side.head == heads.LIST for side in term.args):
        sides = zip(term.args, operands, strict=True)
        return called(
            "Eq", [called("Matrix", [c]) if s.head == heads.LIST else c for s, c in sides]
        )
    if head in _CALLS:
        return called(_CALLS[head], operands)
    if head in _OVER_A_RANGE:
        limits = [called("", operands[1:])] if len(operands) == 4 else operands[1:]
        return called(_OVER_A_RANGE[head], [*operands[:1], *limits])
    if head == "limit" and len(operands) == 4:
        side = "'-'" if Name("left") in (term.args[3], *term.args[3].args) else "'+'"
        return called("Limit", [*operands[:3], Code(side)])
    if head in (heads.CONVERT, heads.ASSUME):
        return operands[0]
    if head == heads.WHERE and all(clause.head == heads.EQUAL for clause in term.args[1:]):
        columns = zip(*[clause.args for clause in term.args[1:]], strict=True)
        tuples = [called("Tuple", [Code(sympy_text(part)) for part in side]) for side in columns]
        return called("Subs", [operands[0], *tuples])
    if head in (heads.SUBSCRIPT, heads.INDEX) and isinstance(base := term.args[0], Name):
        return called("Indexed", [Code(f"IndexedBase({base.name!r})"), *operands[1:]])
    if head == "root" and as_integer(term.args[-1]) is None:
        return arithmetic(heads.POWER, [operands[0], Code(f"(1/({operands[1].text}))")])
    if head in functions() and functions()[head].bare and _is_misread(term.args[0]):
        return called(functions()[head].sympy or head, [*operands, Code("evaluate=False")])
    if head == "O" or head in functions():
        return called(functions()[head].sympy or head, operands)
    if heads.is_function(head):
        return _unknown_function(term, operands)
    raise ScarabError("SymPy has no form for this.", term)


def _is_misread(argument: Term) -> bool:
    """SymPy turns cosh(acoth z), and so cos(acot iz), into roots that are wrong on the cut."""
    inner = argument.args[0] if argument.head == heads.NEGATE else argument
    factors = inner.args if inner.head == heads.MULTIPLY else (inner,)
    return any(factor.head in ("acoth", "acot") for factor in factors)


def _unknown_function(term: Term, operands: list[Code], options: str = "") -> Code:
    name, orders = split_derived(term)
    known = functions()[name].sympy if name in functions() and not options else None
    function = known or f"Function({name!r}{options})"
    if not any(orders):
        return called(function, operands)
    is_plain = all(isinstance(a, Name) for a in term.args) and len(set(term.args)) == len(orders)
    slots = operands if is_plain else [Code(f"Symbol('_{n}')") for n in range(len(operands))]
    counts = [Code(f"({slot.text}, {n})") for slot, n in zip(slots, orders, strict=True) if n]
    derivative = called("Derivative", [called(function, slots), *counts])
    if is_plain:
        return derivative
    return called("Subs", [derivative, called("Tuple", slots), called("Tuple", operands)])
