"""A term as a Python expression over real numbers, in terms of `math`.

A term that mentions i uses `cmath` where that has the function.
"""

import keyword
import unicodedata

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
    TRUE,
    Constant,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    contains,
    fold,
    heads,
    sorted_names,
)

_ELEMENTARY = frozenset(
    {"sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh"}
    | {"asin", "acos", "atan", "asinh", "acosh", "atanh"}
)
_RECIPROCAL_OF = {"cot": "tan", "sec": "cos", "csc": "sin"}
_RECIPROCAL_OF |= {f"{name}h": f"{other}h" for name, other in _RECIPROCAL_OF.items()}
_CALLS = {
    **{name: f"math.{name}" for name in ("atan2", "floor", "erf", "erfc", "gamma")},
    **{name: name for name in ("abs", "min", "max")},
    "ceiling": "math.ceil",
    "loggamma": "math.lgamma",
    "binomial": "math.comb",
}
_TEMPLATES = {
    "factorial": "math.gamma({0} + 1)",
    "root": "({0}**(1/{1}))",
    "mod": "({0} % {1})",
    "frac": "({0} % 1)",
    "re": "({0}).real",
    "im": "({0}).imag",
    "conj": "({0}).conjugate()",
    "arg": "cmath.phase({0} + 0j)",
    "sign": "({0}/abs({0}) if {0} else 0)",
    "heaviside": "(1 if {0} > 0 else 0 if {0} < 0 else 0.5)",
    "sinc": "({library}.sin({0})/{0} if {0} else 1)",
    "unwind": "math.ceil((({0}).imag - math.pi)/(2*math.pi))",
}
_OPERATORS = {
    heads.EQUAL: "==",
    heads.UNEQUAL: "!=",
    heads.LESS: "<",
    heads.AT_MOST: "<=",
    heads.GREATER: ">",
    heads.AT_LEAST: ">=",
    heads.AND: "and",
    heads.OR: "or",
}
_CONSTANTS = {"e": "math.e", "pi": "math.pi", "inf": "math.inf", "i": "1j"}
_CONSTANTS |= {"true": "True", "false": "False"}
_TAKEN = frozenset({"math", "cmath", "abs", "min", "max"})
_UNDONE = frozenset({"diff", "integrate", "limit", "sum", "product"})


def python_expression(term: Term) -> str:
    """Raises `ScarabError`, naming the part, if Python's standard library cannot express it."""
    if term.size > MAX_WRITTEN_SIZE:
        raise LimitError("This result is too large to write out.")
    library = "cmath" if contains(term, lambda part: part is I) else "math"
    names = _identifiers(sorted_names(term))

    def written(part: Term, operands: list[Code]) -> Code:
        match part:
            case Integer(value):
                return integer_literal(value)
            case Decimal(text):
                return Code(text)
            case Name(name):
                return Code(names.get(part) or _identifier(name))
            case Constant(name) if name in _CONSTANTS:
                return Code(_CONSTANTS[name])
        if heads.is_function(part.head):
            return _function(part, operands, library)
        if part.head == heads.POWER and part.args[0] is E:
            return called(f"{library}.exp", operands[1:])
        return _operation(part, operands)

    return fold(term, written).text


def _identifier(name: str) -> str:
    spelled = unicodedata.normalize("NFKC", name.replace("'", "_prime"))
    letters = "".join(letter if f"_{letter}".isidentifier() else "_" for letter in spelled)
    return letters + "_" * (keyword.iskeyword(letters) or letters in _TAKEN)


def _identifiers(names: list[Name]) -> dict[Name, str]:
    """Distinct identifiers. Names that Python accepts as they are keep their spelling."""
    chosen: dict[Name, str] = {}
    for name in sorted(names, key=lambda name: _identifier(name.name) != name.name):
        identifier = _identifier(name.name)
        while identifier in chosen.values():
            identifier += "_"
        chosen[name] = identifier
    return chosen


def _operation(term: Term, operands: list[Code]) -> Code:
    if term.head in heads.ARITHMETIC:
        return arithmetic(term.head, operands)
    if term.head in _OPERATORS:
        sides = [bracketed(operand, Level.SUM) for operand in operands]
        return Code(f" {_OPERATORS[term.head]} ".join(sides), Level.RELATION)
    if term.head == heads.NOT:
        return Code(f"not {bracketed(operands[0], Level.SUM)}", Level.RELATION)
    if term.head == heads.LIST:
        return listed(operands)
    if term.head == heads.SUBSCRIPT:
        return Code(bracketed(operands[0], Level.ATOM) + listed(operands[1:]).text)
    if term.head == heads.IF:
        value, condition = (bracketed(operand, Level.RELATION) for operand in operands)
        return Code(value if term.args[1] is TRUE else f"{value} if {condition}", Level.RELATION)
    raise ScarabError("This part of the formula has no form in Python.", term)


def _function(term: Term, operands: list[Code], library: str) -> Code:
    name = term.head
    if name in _ELEMENTARY:
        return called(f"{library}.{name}", operands)
    if name in _RECIPROCAL_OF:
        inverted = called(f"{library}.{_RECIPROCAL_OF[name]}", operands)
        return arithmetic(heads.DIVIDE, [Code("1"), inverted])
    if name[0] == "a" and name[1:] in _RECIPROCAL_OF:
        inverted = arithmetic(heads.DIVIDE, [Code("1"), *operands])
        return called(f"{library}.a{_RECIPROCAL_OF[name[1:]]}", [inverted])
    if name in _CALLS:
        return called(_CALLS[name], operands)
    if name in _TEMPLATES:
        atoms = [bracketed(operand, Level.ATOM) for operand in operands]
        return Code(_TEMPLATES[name].format(*atoms, library=library))
    if name == "cases":
        guards = [branch.args[-1] for branch in term.args]
        branches = [operand.text for operand in operands]
        reached = branches[: guards.index(TRUE) + 1] if TRUE in guards else [*branches, "math.nan"]
        return Code(f"({' else '.join(reached)})")
    if name in functions() or name in _UNDONE:
        raise ScarabError(f"Python's standard library has no {name}.", term)
    return called(_identifier(name), operands)
