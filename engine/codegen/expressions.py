"""One node of the intermediate form as code, given its operands' code."""

import math
import struct
from collections.abc import Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from scarab.engine.codegen import form
from scarab.engine.codegen.language import Language, Slot
from scarab.engine.codegen.options import Options
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Integer, Term, heads, split_sign


class Binding(IntEnum):
    LOGIC = 0
    RELATION = 1
    SUM = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


class Code(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM

    def within(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


class Printer:
    def __init__(self, language: Language, options: Options, slots: Mapping[Term, Slot]) -> None:
        self.language, self._options, self._slots = language, options, slots
        self.index_base = language.index_base if options.index_base is None else options.index_base
        self.types = form.Types()

    def type_name(self, kind: str) -> str:
        names = self.language.types[kind]
        return names[min(self._options.single, len(names) - 1)]

    def type_of(self, node: Term) -> str:
        return self.type_name("complex" if self.types.is_complex(node) else "real")

    def call(self, head: str, operands: Sequence[Code]) -> Code:
        template = self.language.template(head, len(operands))
        if self._options.single:
            template = self.language.functions.get(f"single {head}", template)
        if template is None and head in ("select", "undefined"):
            raise ScarabError(
                f"This needs a branch, which {self.language.title} has no expression for. "
                "Export assignments or a function."
            )
        if template is None:
            raise ScarabError(f"{self.language.title} has no way to write “{head}” here.")
        atoms = {f"a{n}": operand.within(Binding.ATOM) for n, operand in enumerate(operands)}
        text = template.format(
            *[operand.text for operand in operands],
            **atoms,
            f="f" * self._options.single,
            type=self.type_name("real"),
            zero=self.language.literal("0.0", self._options.single),
            one=self.language.literal("1.0", self._options.single),
        )
        return Code(
            text, Binding.POWER if template.startswith(("{a0}**", "{a0}^")) else Binding.ATOM
        )

    def literal(self, value: Fraction | int) -> Code:
        single = self._options.single
        if "pi" in self.language.functions and value == math.pi:
            return Code(self.language.functions["pi"])
        largest, least = (3.4e38, 1.2e-38) if single else (1.79e308, 2.3e-308)
        if value > largest or 0 < value < least:
            precision = "single" if single else "double"
            raise ScarabError(f"A number here is beyond the range of {precision} precision.")
        digits = _shortest_single(float(value)) if single else repr(float(value))
        mantissa, _, exponent = digits.partition("e")
        digits = mantissa + ".0" * ("." not in mantissa) + (f"e{int(exponent)}" if exponent else "")
        return Code(self.language.literal(digits, single))

    def node(self, node: Term, operands: list[Code]) -> Code:
        head = node.head
        if isinstance(node, form.Literal):
            return self.literal(node.value)
        if isinstance(node, Integer):
            return Code(str(node.value))
        if isinstance(node, form.Variable):
            name = Code(self._slots[node].name)
            return self.call("to_real", [name]) if node.key[1] == "integer" else name
        if head == form.AS_WRITTEN:
            return operands[0]
        if head == heads.NEGATE:
            return Code("-" + operands[0].within(Binding.PRODUCT), Binding.SUM)
        if head == form.INVERSE:
            return self.product([], operands)
        if head == form.SQUARE:
            return self.product(operands * 2, [])
        if head == form.WHOLE_POWER:
            if self.language.has_complex_powers or not self.types.is_complex(node):
                return self.call("whole_power", operands)
            return self.product(operands[:1] * int(operands[1].text), [])
        if head == heads.INDEX:
            array = self._slots[node.args[0]]
            indices = zip(node.args[1:], operands[1:], array.first, strict=True)
            places = [self.integer(index, code, -first) for index, code, first in indices]
            if self.language.flattens and len(places) == 2 and self._options.form != "function":
                return Code(self._in_rows(array, places))
            return Code(self.element(array, places))
        if head in heads.RELATIONS | heads.CONNECTIVES:
            return self._claim(head, operands)
        return self.call("select" if head == form.SELECT else head, operands)

    def sum(self, signed: list[tuple[Code, bool]]) -> Code:
        (first, negative), *rest = signed
        text = "-" + first.within(Binding.PRODUCT) if negative else first.within(Binding.PRODUCT)
        later = [(" - " if minus else " + ") + code.within(Binding.PRODUCT) for code, minus in rest]
        return Code(text + "".join(later), Binding.SUM)

    def product(self, above: list[Code], below: list[Code]) -> Code:
        def joined(factors: list[Code]) -> Code:
            first, *rest = factors
            text = "*".join(
                [first.within(Binding.PRODUCT), *[f.within(Binding.POWER) for f in rest]]
            )
            return Code(text, Binding.PRODUCT) if rest else first

        top = joined(above or [self.literal(1)])
        if not below:
            return top
        return Code(
            f"{top.within(Binding.PRODUCT)}/{joined(below).within(Binding.POWER)}", Binding.PRODUCT
        )

    def _claim(self, head: str, operands: list[Code]) -> Code:
        sign = self.language.operator(head)
        if head == heads.NOT:
            return Code(f"({sign}({operands[0].text}))")
        if head in heads.RELATIONS:
            sides = [operand.within(Binding.SUM) for operand in operands]
            return Code(f" {sign} ".join(sides), Binding.RELATION)
        return Code(f" {sign} ".join([o.within(Binding.ATOM) for o in operands]), Binding.LOGIC)

    def integer(self, node: Term, code: Code, shift: int = 0) -> tuple[str, int]:
        """A whole number as integer code and an offset, either of which may be absent."""
        node = node.args[0] if node.head == form.AS_WRITTEN else node
        if (value := form.literal_value(node)) is not None and value.denominator == 1:
            return "", int(value) + shift
        if _is_counter(node):
            return self._slots[node].name, shift
        if node.head == heads.ADD:
            signed = [split_sign(part) for part in node.args]
            whole = [(minus, p) for minus, p in signed if _is_counter(p) or _is_whole_number(p)]
            if len(whole) == len(signed) and not signed[0][0]:
                parts = [(-1 if minus else 1, *self.integer(p, code)) for minus, p in whole]
                counters = [f"{'+' if sign > 0 else '-'} {text}" for sign, text, _ in parts if text]
                offset = shift + sum(sign * offset for sign, _, offset in parts)
                return " ".join(counters).removeprefix("+ "), offset
        return self.call("to_integer", [code]).text, shift

    def _in_rows(self, array: Slot, places: Sequence[tuple[str, int]]) -> str:
        """Only the user's declaration knows how long a row is."""
        indices = [offset_text(text, offset + self.index_base) for text, offset in places]
        return f"{array.name}[{']['.join(indices[:: -1 if self._options.column_major else 1])}]"

    def element(self, array: Slot, places: Sequence[tuple[str, int]]) -> str:
        """`places` count from 0."""
        language = self.language
        if language.flattens and len(places) == 2:
            order = -1 if self._options.column_major else 1
            (line, lines), (place, offset) = places[::order]
            if not (length := array.shape[::order][1]):
                raise ScarabError(f"{language.title} needs to know the size of {array.name}.")
            start = line and f"{length}*{line if line.isidentifier() else f'({line})'}"
            places = [(" + ".join(filter(None, [start, place])), lines * length + offset)]
        indices = [offset_text(text, offset + self.index_base) for text, offset in places]
        if language.nests_indices:
            fix = language.functions.get("subscript", "{0}")
            indices = [fix.format(i) if t else i for i, (t, _) in zip(indices, places, strict=True)]
        inside = ("][" if language.nests_indices else ", ").join(indices)
        return language.functions["element"].format(array.name, inside)


def _is_counter(node: Term) -> bool:
    return isinstance(node, form.Variable) and node.key[1] == "integer"


def _is_whole_number(node: Term) -> bool:
    return isinstance(node, form.Literal) and node.value.denominator == 1


def offset_text(text: str, offset: int) -> str:
    if not text:
        return str(offset)
    return f"{text} {'-' if offset < 0 else '+'} {abs(offset)}" if offset else text


def _shortest_single(value: float) -> str:
    def as_single(number: float) -> bytes:
        return struct.pack("f", number)

    rounded = (float(f"{value:.{digits}g}") for digits in range(1, 10))
    return repr(next((r for r in rounded if as_single(r) == as_single(value)), value))
