"""Terms into the intermediate form, using only the functions that a language has."""

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from math import e, pi

from scarab.engine.codegen import form
from scarab.engine.codegen.form import AS_WRITTEN, COMPLEX, INVERSE, NOUGHT, SELECT, UNIT, Variable
from scarab.engine.codegen.language import Language
from scarab.engine.codegen.options import Options
from scarab.engine.codegen.rewrites import rewrite_of
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    PI,
    TRUE,
    Apply,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    all_of,
    any_of,
    as_rational,
    call,
    contains,
    fold,
    heads,
    subterms,
)

_LEAVE_THE_REALS = frozenset(
    [
        "sqrt",
        "log",
        "pow",
        "asin",
        "acos",
        "acosh",
        "atanh",
        "asec",
        "acsc",
        "asech",
        "acoth",
        "loggamma",
        "lambertw",
    ]
)
_STEPPED = frozenset(["floor", "ceiling", "frac", "mod", "sign", "heaviside", "csgn", "unwind"])
_OF_REALS = frozenset(["min", "max", "mod", "heaviside", "atan2"])
_LOGIC = heads.RELATIONS | heads.CONNECTIVES
_NOT_VALUES = _LOGIC | {heads.IF, heads.LIST}
_TRUE_OF = {-1: "<≤≠", 0: "=≤≥", 1: ">≥≠"}  # by the sign of the difference
_PARAMETERS = (Name("x"), Name("y"))
_MOST_SQUARINGS = 2**12
_NEEDS_COMPLEX = "This has a complex value. Export it as complex code (--complex)."


class Lowering:
    def __init__(self, language: Language, options: Options) -> None:
        self._language, self._options = language, options
        self._outputs: Term | None = None
        self.types = form.Types()

    def lower_all(self, outputs: Apply) -> list[Term]:
        """The entries of a list, in one walk."""
        self._outputs = outputs
        return list(self.lower(outputs).args)

    def lower(
        self, term: Term, bound: Mapping[Term, Term] | None = None, ours: bool = False
    ) -> Term:
        """`ours` is for a rewrite, where a real value stays real: `log(abs(x))`."""
        values = bound or {}

        varying = _varying_parts(term)
        folds = not ours and "fold" in self._options.switches

        def is_constant(part: Term) -> bool:
            is_value = bool(part.head) and part.head not in _NOT_VALUES
            return is_value and (folds or part.head == "root_of") and part not in varying

        def stop(part: Term) -> bool:
            return part.head in form.LOOPS or is_constant(part)

        def combine(part: Term, operands: list[Term]) -> Term:
            if part in values:
                return values[part]
            if part.head in form.LOOPS:
                return self._loop(part, values)
            if is_constant(part):
                return self._constant(part)
            return self._node(part, operands, ours) if part.head else self._leaf(part)

        return fold(term, combine, stop=stop)

    def _constant(self, term: Term) -> Term:
        if (value := as_rational(term)) is not None:
            return form.literal(value)
        from scarab.engine.codegen.constants import constant_value

        real, imaginary = map(form.literal, constant_value(term))
        return real if imaginary is NOUGHT else self._complex(real, imaginary, term)

    def _complex(self, real: Term, imaginary: Term, about: Term) -> Term:
        if not self._options.is_complex:
            raise ScarabError(_NEEDS_COMPLEX, about)
        return call(COMPLEX, real, imaginary)

    def _leaf(self, term: Term) -> Term:
        match term:
            case Integer(value):
                return form.literal(value)
            case Decimal(text) if len(text.partition("e")[2]) < 6:
                return form.literal(Fraction(text))
            case Name(name):
                return Variable((name, "complex" if self._options.is_complex else "real"))
        if term is I:
            return self._complex(NOUGHT, UNIT, term)
        if term in (E, PI):
            return form.literal(Fraction(e if term is E else pi))
        if term in (TRUE, FALSE):
            return term
        if term is INFINITY:
            return self._function("infinity", [], term, ours=True)
        raise ScarabError(f"{term!r} has no value that code could hold.", term)

    def _node(self, term: Term, operands: list[Term], ours: bool) -> Term:
        head = term.head
        if head in (heads.ADD, heads.MULTIPLY, heads.NEGATE, AS_WRITTEN, COMPLEX):
            return Apply(head, operands)
        if head == heads.IF or (head == heads.LIST and term is self._outputs):
            return Apply(head, operands)
        if head == heads.DIVIDE:
            return call(heads.MULTIPLY, operands[0], call(INVERSE, operands[1]))
        if head == heads.POWER and term.args[0] is E:
            return self._function("exp", operands[1:], term, ours)
        if head in (heads.POWER, "root"):
            return self._power(term, operands, ours)
        if head in _LOGIC:
            return self._claim(head, operands)
        if head == "cases":
            return self._cases(operands)
        if head in (heads.INDEX, heads.SUBSCRIPT) and isinstance(operands[0], Variable):
            return Apply(heads.INDEX, [operands[0], *map(self._real, operands[1:])])
        if head == "log" and len(operands) == 2:
            top, bottom = (self._function("log", [part], term, ours) for part in operands)
            return call(heads.MULTIPLY, top, call(INVERSE, bottom))
        return self._function(head, operands, term, ours)

    def _power(self, term: Term, operands: list[Term], ours: bool) -> Term:
        base, exponent = operands
        ratio = as_rational(term.args[1])
        if term.head == "root":
            ratio, exponent = 1 / ratio if ratio else None, call(INVERSE, exponent)
        if ratio is None or ratio.denominator > 2 or abs(ratio) > _MOST_SQUARINGS:
            return self._function("pow", [base, exponent], term, ours)
        if ratio.denominator == 2:
            base = self._function("sqrt", [base], term, ours)
        return form.whole_power(base, ratio.numerator)

    def _claim(self, head: str, operands: list[Term]) -> Term:
        if head == heads.NOT:
            known: dict[Term, Term] = {TRUE: FALSE, FALSE: TRUE}
            return known.get(operands[0], Apply(head, operands))
        if head in heads.CONNECTIVES:
            return (all_of if head == heads.AND else any_of)(operands)
        if head in heads.INEQUALITIES and any(map(self.types.is_complex, operands)):
            # It holds between reals only.
            parts = [self._function("im", [side], side, ours=True) for side in operands]
            are_real = [self._claim(heads.EQUAL, [part, NOUGHT]) for part in parts]
            return all_of([*are_real, self._claim(head, list(map(self._real, operands)))])
        left, right = map(form.literal_value, operands)
        if left is not None and right is not None:
            return TRUE if head in _TRUE_OF[(left > right) - (left < right)] else FALSE
        return Apply(head, map(_as_written, operands))

    def _cases(self, branches: list[Term]) -> Term:
        result: Term | None = None
        for value, condition in [branch.args for branch in reversed(branches)]:
            if condition is not FALSE:
                fallback = result or call("undefined")
                result = value if condition is TRUE else call(SELECT, condition, value, fallback)
        return result or call("undefined")

    def _loop(self, term: Term, values: Mapping[Term, Term]) -> Term:
        if len(term.args) != 4 or not isinstance(index := term.args[1], Name):
            raise ScarabError(f"This {term.head} needs its index and both limits.", term)
        if any(end is INFINITY or end.args == (INFINITY,) for end in term.args[2:]):
            raise ScarabError(f"An infinite {term.head} cannot be a loop.", term)
        depth = sum(isinstance(v, Variable) and v.key[1] == "integer" for v in values.values())
        counter = Variable((index.name + "'" * depth, "integer"))
        body = self.lower(term.args[0], {**values, index: counter})
        ends = [_as_written(self._real(self.lower(end, values))) for end in term.args[2:]]
        return call(term.head, body, counter, *ends)

    def _real(self, node: Term) -> Term:
        return self._function("re", [node], node, ours=True)

    def _function(self, name: str, operands: list[Term], about: Term, ours: bool) -> Term:
        if name in ("re", "im") and operands[0].head == COMPLEX:
            return operands[0].args[name == "im"]
        if name in _OF_REALS:
            operands = list(map(self._real, operands))
        if name in ("min", "max") and len(operands) != 2:
            return reduce(lambda *pair: self._function(name, list(pair), about, ours), operands)
        if name == "atan2":  # ours is π on the whole negative axis
            operands = [call("unsigned", operands[0]), operands[1]]
        if name in _STEPPED:
            operands = list(map(_as_written, operands))
        is_complex = any(map(self.types.is_complex, operands))
        may_leave = self._options.is_complex and not ours and name in _LEAVE_THE_REALS
        is_safe = name in ("sqrt", "log", "pow") and isinstance(operands[0], form.Literal)
        if may_leave and not self.types.is_complex(operands[0]) and not is_safe:
            operands, is_complex = [call(COMPLEX, operands[0], NOUGHT), *operands[1:]], True
        head = f"c.{name}" if is_complex else name
        if self._language.template(head, len(operands)) is not None:
            return Apply(head, operands)
        if (rule := rewrite_of(name, is_complex)) is not None and len(operands) <= 2:
            try:
                return self.lower(rule, dict(zip(_PARAMETERS, operands, strict=False)), ours=True)
            except ScarabError as error:
                if ours or error.message == _NEEDS_COMPLEX:
                    raise
        kind = "complex " * is_complex
        what = f"{kind}function {name}" if heads.is_function(name) else "form of this part"
        raise ScarabError(
            f"{self._language.title} has no {what}, and it cannot be rewritten.", about
        )


def _as_written(node: Term) -> Term:
    """At a step, one rounding decides the answer: 49 × (1/49) is below 1."""
    divides = node.head != AS_WRITTEN and contains(node, lambda part: part.head == INVERSE)
    return call(AS_WRITTEN, node) if divides else node


def _varying_parts(term: Term) -> set[Term]:
    """Those that hold a name or infinity, and so are no number."""
    found: set[Term] = {INFINITY}
    for part in subterms(term, stop=lambda part: part.head == "root_of"):
        if isinstance(part, Name) or (part.head != "root_of" and not found.isdisjoint(part.args)):
            found.add(part)
    return found
