"""Terms as JSON, exactly. What is read back is checked, and never executed.

`x^2 + 1` is `["+", ["^", "x", 2], 1]`. A part that repeats, or lies deep, goes into a table, so
that neither the size nor the nesting of the JSON can run away.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeVar

from scarab.engine.errors import ScarabError
from scarab.engine.limits import MAX_INTEGER_DIGITS
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.terms import Apply, Constant, Decimal, Integer, Name, Term, heads, subterms
from scarab.engine.terms.digits import from_digits, to_digits
from scarab.engine.terms.packed import Packed

T = TypeVar("T")
_DEEPEST = 40
_LARGEST_REPEAT = 16  # nodes
_EXACT_IN_JSON = 2**53
_DECIMAL = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_POWER = r"(?:\d++|[^\W\d][\w']*+)(?:\^\d{1,12}+)?"
_MONOMIAL = re.compile(rf"-?(?:O\({_POWER}\)|{_POWER}(?:[*/]{_POWER})*+)")
_NAME = re.compile(r"(?<![\w'])[^\W\d][\w']*+(?!\()")
_TELLING = 8  # operands
_OPERAND_COUNTS = {
    **dict.fromkeys((heads.ADD, heads.MULTIPLY, heads.AND, heads.OR), range(1, sys.maxsize)),
    **dict.fromkeys((heads.DIVIDE, heads.POWER, *heads.RELATIONS), range(2, 3)),
    **dict.fromkeys((heads.NEGATE, heads.NOT), range(1, 2)),
}

_Shape = tuple[str, ...]  # the heads of a node and of its first operands
_SOUND_SHAPES: set[_Shape] = set()


def expect(value: Any, kind: type[T]) -> T:
    if type(value) is not kind:
        raise TypeError(f"{kind.__name__} expected")
    if isinstance(value, str):
        value.encode()  # raises for half of a surrogate pair
    return value


class TermWriter:
    def __init__(self) -> None:
        self.shared: list[Any] = []
        self._places: dict[Term, dict[str, int]] = {}

    def each(self, terms: Iterable[Term]) -> list[Any]:
        return [self.one(term) for term in terms]

    def one(self, term: Term) -> Any:
        parts = list(subterms(term, open_packed=False))
        uses = Counter(arg for part in parts if type(part) is Apply for arg in part.args)
        data: dict[Term, Any] = {}
        heights: dict[Term, int] = {}
        for part in parts:
            height = 0
            if part in self._places:
                written: Any = self._places[part]
            elif type(part) is Apply:
                written = [part.head, *[data[arg] for arg in part.args]]
                height = 1 + max([heights[arg] for arg in part.args], default=0)
            else:
                written = _leaf_data(part)
            repeats = uses[part] > 1 and part.size > _LARGEST_REPEAT
            if part not in self._places and (repeats or height > _DEEPEST):
                self.shared.append(written)
                self._places[part] = written = {"shared": len(self.shared) - 1}
                height = 0
            data[part], heights[part] = written, height
        return data[term]


def _leaf_data(term: Term) -> Any:
    match term:
        case Name(name):
            return name
        case Integer(value):
            return value if value < _EXACT_IN_JSON else {"integer": to_digits(value)}
        case Decimal(text):
            return {"decimal": text}
        case Constant(name):
            return {"constant": name}
    assert isinstance(term, Packed)
    return {"packed": term.head, "text": term.text, "names": sorted(n.name for n in term.names)}


class TermReader:
    """Raises ValueError, TypeError, LookupError or RecursionError for what is no term."""

    def __init__(self, shared: Any) -> None:
        self._shared: list[Term] = []
        self._shapes: set[_Shape] = set()
        for data in expect(shared, list):
            self._shared.append(self._term(data))

    def each(self, data: Any) -> tuple[Term, ...]:
        return tuple([self.one(item) for item in expect(data, list)])

    def names(self, data: Any) -> tuple[Name, ...]:
        return tuple(expect(term, Name) for term in self.each(data))

    def one(self, data: Any) -> Term:
        """A term with a node of a new shape is tried on the formatter: `["^", 2]` fails there."""
        term = self._term(data)
        if not self._shapes <= _SOUND_SHAPES:
            with suppress(ScarabError):  # a limit, which the page can explain
                format_term(term, Folding())
            if not self._shared:
                _SOUND_SHAPES.update(self._shapes)
        return term

    def _term(self, data: Any) -> Term:
        match data:
            case [str(head), *operands] if head:
                if len(operands) not in _OPERAND_COUNTS.get(head, [len(operands)]):
                    raise ValueError("the wrong number of operands")
                term = Apply(expect(head, str), [self._term(operand) for operand in operands])
                self._shapes.add((head, *[operand.head for operand in term.args[:_TELLING]]))
                return term
            case str(name) if name:
                return Name(expect(name, str))
            case int(value) if value >= 0:
                return Integer(expect(value, int))
            case {"shared": int(index)} if index >= 0:
                return self._shared[index]
            case {"integer": str(digits)} if digits.isdecimal():
                if len(digits) <= MAX_INTEGER_DIGITS:
                    return Integer(from_digits(digits))
            case {"decimal": str(text)} if _DECIMAL.fullmatch(text):
                return Decimal(text)
            case {"constant": str(name)} if name:
                return Constant(expect(name, str))
            case {"packed": heads.ADD | heads.LIST as head, "text": str(text), "names": names}:
                return _packed(head, text, self.names(names))
        raise ValueError("not a term")


def _packed(head: str, text: str, names: tuple[Name, ...]) -> Packed:
    pieces = Packed(head, 0, text, ()).pieces
    is_named = set(_NAME.findall(text)) <= {name.name for name in names}
    if not (is_named and all(map(_MONOMIAL.fullmatch, pieces))):
        raise ValueError("not a packed term")
    return Packed(head, len(pieces), text, names)
