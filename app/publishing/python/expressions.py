"""A term as Python source that computes it with SymPy. Names never reach it unspelt."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import taken_apart
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.python_syntax import Code, Level, arithmetic, bracketed, called, listed
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.scope import NUMBER_SETS, Scope
from scarab.engine.terms import (
    Apply,
    Constant,
    Decimal,
    Integer,
    Name,
    Term,
    as_integer,
    contains,
    fold,
    free_names,
    heads,
    list_of,
    matrix_shape,
)
from scarab.engine.terms.names import split_derived
from scarab.engine.vectors.coordinates import OPERATORS, USUAL_NAMES, read_coordinates
from scarab.engine.vectors.products import is_vector

_LARGEST = 200_000  # nodes; and Python's parser takes no more than 200 brackets in one another
_DEEPEST = 60
_OF_ONE_FORMULA = "simplify expand factor cancel together expand_log expand_trig det trace"
# By command and number of arguments.
_OPERATIONS: Mapping[tuple[str, int], str] = {
    **{(name, 1): f"{name}({{0}})" for name in _OF_ONE_FORMULA.split()},
    **{(name, 2): f"{name}({{0}}, {{1}})" for name in ("apart", "degree", "gcd", "lcm", "N")},
    ("apart", 1): "apart({0})",
    ("collect", 2): "collect(expand({0}), {1})",
    ("rationalize", 1): "radsimp({0})",
    ("horner", 2): "horner({0}, wrt={1})",
    ("coeff", 2): "expand({0}).coeff({1})",
    ("coeff", 3): "expand({0}).coeff({1}, {2})",
    ("resultant", 3): "resultant({0}, {1}, {2})",
    ("discriminant", 2): "discriminant({0}, {1})",
    ("combine_log", 1): "logcombine({0})",
    ("expand_power", 1): "expand_power_base(expand_power_exp({0}))",
    ("combine_power", 1): "powsimp({0})",
    ("reduce_trig", 1): "FU['TR8']({0})",
    ("rect", 1): "expand_complex({0})",
    ("polar", 1): "Abs({0})*exp(I*arg({0}))",
    ("residue", 3): "residue({0}, {1}, {2})",
    ("integrate", 2): "integrate({0}, {1})",
    ("integrate", 4): "integrate({0}, ({1}, {2}, {3}))",
    ("integral", 2): "Integral({0}, {1})",
    ("integral", 4): "Integral({0}, ({1}, {2}, {3}))",
    ("sum", 4): "summation({0}, ({1}, {2}, {3}))",
    ("product", 4): "product({0}, ({1}, {2}, {3}))",
    ("limit", 3): "limit({0}, {1}, {2})",
    ("series", 2): "series({0}, {1})",
    ("series", 3): "series({0}, {1}, {2})",
    ("series", 4): "series({0}, {1}, {2}, {3})",
    ("drop_order", 1): "S({0}).removeO()",
    ("laplace", 3): "laplace_transform({0}, {1}, {2}, noconds=True)",
    ("inverse_laplace", 3): "inverse_laplace_transform({0}, {1}, {2})",
    ("inverse", 1): "({0}).inv()",
    ("transpose", 1): "({0}).T",
    ("rank", 1): "({0}).rank()",
    ("rref", 1): "({0}).rref()[0]",
    ("charpoly", 2): "({0}).charpoly().as_expr({1})",
    ("eigenvalues", 1): "({0}).eigenvals(multiple=True)",
    ("expm", 1): "({0}).exp()",
    ("jacobian", 2): "({0}).jacobian({1})",
    ("hessian", 2): "hessian({0}, list({1}))",
    ("N", 1): "N({0})",
    ("dot", 2): "({0}).dot({1})",
    ("outer", 2): "({0})*({1}).T",
    ("elementwise", 2): "({0}).multiply_elementwise({1})",
    ("cross", 2): "({0}).cross({1})",
    ("components", 1): "components({0})",
    ("euler_lagrange", 2): "euler_lagrange({0}, {1})",
    **{(name, 1): "({0})" for name in ("dot_form", "prime_form", "leibniz")},
    ("norm", 1): "({0}).norm()",
}
_NOT_ENTRIES = heads.RELATIONS | heads.CONNECTIVES | {heads.LIST, heads.TUPLE}
_SLOT = re.compile(r"\bq(\d+)\b")


class UntranslatableError(ScarabError):
    """Its message says why a step is only stated."""


@dataclass(frozen=True)
class Writer:
    """`spell` gives the identifier for a name, a function or a family such as p_n.

    Without `computes`, an integral or the like stays undone, as it does in a result.
    """

    spell: Callable[[str, str], str]
    is_users: Callable[[str], bool]
    is_member: Callable[[Term], bool]  # of a family that is defined
    scope: Scope
    computes: bool = True

    def __call__(self, term: Term) -> str:
        if term.size > _LARGEST or term.depth > _DEEPEST:
            raise UntranslatableError("it is too large to write as Python")
        return fold(term, self._code, stop=self._is_indexed).text

    def _is_indexed(self, term: Term) -> bool:
        return term.head in (heads.SUBSCRIPT, heads.CALL) or self.is_member(term)

    def _code(self, term: Term, operands: list[Code]) -> Code:
        if self._is_indexed(term):
            return self._member(term)
        match term:
            case Name() if term not in NUMBER_SETS:
                return Code(self.spell("name", term.name))
            case Constant(name) if self.is_users(name):
                return Code(self.spell("name", name))
            case Decimal(text):
                return Code(f"Float({text!r}, {max(self.scope.digits, len(text))})")
            case Apply():
                return self._compound(term, operands)
        return Code(sympy_text(term))

    def _member(self, term: Term) -> Code:
        """`P_n(x)` is P(n, x)."""
        stem, orders = split_derived(term)
        letter, indices, arguments = taken_apart(Apply(stem, term.args) if any(orders) else term)
        if not letter:
            raise UntranslatableError("this subscript is not translated to SymPy")
        function, given = self.spell("family", letter.rstrip("'")), [*indices, *(arguments or ())]
        operands = [Code(self(part)) for part in given]
        if not (order := letter.count("'") + sum(orders)):
            return called(function, operands)
        if len(arguments or ()) != 1:
            raise UntranslatableError(f"this derivative of {letter} is not translated to SymPy")
        general = called(function, [*operands[:-1], Code("Symbol('_0')")]).text
        return Code(f"{general}.diff('_0', {order}).subs('_0', {operands[-1].text})")

    def _compound(self, term: Apply, operands: list[Code]) -> Code:
        head, texts = term.head, [operand.text for operand in operands]
        if head in heads.ARITHMETIC:
            return _arithmetic(term, operands)
        if head in (heads.DOT, heads.CROSS) and term.count == 2:
            return Code(self(self._product(term)), Level.SUM)
        if head == heads.REFERENCE:
            return Code(f"step[{texts[0]}]")
        if head == heads.LIST:
            return _list(term, operands)
        if head == heads.EQUAL:
            return called("equation", operands)
        if head == heads.INDEX:
            places = [as_integer(index) for index in term.args[1:]]
            spelt = [
                f"{text} - 1" if place is None else str(place - 1)
                for place, text in zip(places, texts[1:], strict=True)
            ]
            return Code(f"{bracketed(operands[0], Level.ATOM)}[{', '.join(spelt)}]")
        if head == heads.TABLE and term.count == 3:
            entry = f"S({texts[0]}).subs({texts[1]}, _k)"
            is_row = term.args[0].head in (heads.TABLE, heads.LIST)
            return Code(f"Matrix([{f'list({entry})' if is_row else entry} for _k in {texts[2]}])")
        if head == heads.WHERE or (head, term.count) == ("substitute", 2):
            return self._substituted(term, operands[0])
        if heads.is_function(head):
            if (code := self._call(term, operands)) is not None:
                return code
        elif head == heads.CONVERT:
            raise UntranslatableError("arithmetic in a domain is not translated to SymPy")
        return _as_sympy_writes(term, operands)

    def _product(self, term: Term) -> Term:
        """What · or × stands for between these operands."""
        left, right = term.args
        are_vectors = [is_vector(Context(self.scope).evaluate(side)) for side in term.args]
        if term.head == heads.DOT and are_vectors[0] and right.head == "grad":
            return Apply("advect", [left, *right.args])
        if any(contains(side, lambda part: part.head == "grad") for side in term.args):
            raise UntranslatableError("this product with ∇ is not translated to SymPy")
        name = "dot" if term.head == heads.DOT else "cross"
        return Apply(name if all(are_vectors) else heads.MULTIPLY, term.args)

    def _call(self, term: Apply, operands: list[Code]) -> Code | None:
        name, orders = split_derived(term)
        if self.is_users(name) or not (name in functions() or name in commands() or name == "O"):
            function = self.spell("function", name)
            if not any(orders):
                return called(function, operands)
            return _derivative(function, orders, term, operands)
        if any(orders):
            raise UntranslatableError(f"{term.head} is not translated to SymPy")
        if name in functions() or name == "O":
            return None
        if not self.computes and name in ("integrate", "sum", "product", "limit", "diff"):
            return None
        return self._command(term, operands)

    def _command(self, term: Apply, operands: list[Code]) -> Code:
        name, last = term.head, term.args[-1] if term.args else term
        texts = [operand.text for operand in operands]
        has_option = any(argument.head == heads.EQUAL for argument in term.args[1:])
        is_chained = has_option or self.scope.vocabulary.dependence.intermediates
        if name == "diff" or (name == "partial" and not is_chained):
            return called("diff", operands)
        if name in OPERATORS and term.count == OPERATORS[name]:
            return Code(f"{self._nabla(term)}.{called(name, operands).text}")
        if name == "limit" and term.count == 4:
            side = "-" if Name("left") in (last, *last.args) else "+"
            return Code(f"limit({', '.join(texts[:3])}, {side!r})")
        if name == "rewrite" and term.count == 2 and isinstance(last, Name):
            known = functions().get(last.name)
            if known is not None and known.sympy:
                return Code(f"S({texts[0]}).rewrite({known.sympy})")
        if has_option or (template := _OPERATIONS.get((name, term.count))) is None:
            raise UntranslatableError(f"no counterpart in SymPy is known for this use of {name}")
        if is_python_integer(term.args[0]):
            texts[0] = f"S({texts[0]})"
        return Code(template.format(*texts), Level.PRODUCT if name == "polar" else Level.ATOM)

    def _nabla(self, term: Term) -> str:
        system = self.scope.setting("coordinates")
        value = Context(self.scope).evaluate(term.args[0])
        has_hat = any(name.name.endswith("_hat") for name in free_names(value))
        if has_hat or contains(Context(self.scope).evaluate(term), lambda p: p.head in OPERATORS):
            raise UntranslatableError("a vector here has no components")
        size = len(value.args) if value.head == heads.LIST else 3
        coordinates = read_coordinates(system or list_of(USUAL_NAMES[:size]))
        names, scales = (
            ", ".join(map(self, side)) for side in (coordinates.names, coordinates.scales)
        )
        return f"Nabla([{names}], [{scales}])"

    def _substituted(self, term: Apply, subject: Code) -> Code:
        clauses = [part for clause in term.args[1:] for part in _clauses(clause)]
        if any(clause.head != heads.EQUAL for clause in clauses):
            raise UntranslatableError("assumptions for one step are not translated to SymPy")
        if any(self.is_users(getattr(c.args[0], "name", c.args[0].head)) for c in clauses):
            raise UntranslatableError("setting a definition aside is not translated to SymPy")
        pairs = ", ".join(f"{self(c.args[0])}: {self(c.args[1])}" for c in clauses)
        text = (
            f"S({subject.text})"
            if is_python_integer(term.args[0])
            else bracketed(subject, Level.ATOM)
        )
        return Code(f"{text}.subs({{{pairs}}}{', simultaneous=True' * (len(clauses) > 1)})")


def _clauses(clause: Term) -> tuple[Term, ...]:
    return clause.args if clause.head in (heads.AND, heads.LIST) else (clause,)


def is_python_integer(term: Term) -> bool:
    """Whether Python would take it for one of its own integers."""
    if term.head in (heads.ADD, heads.NEGATE, heads.MULTIPLY):
        return all(is_python_integer(operand) for operand in term.args)
    return isinstance(term, Integer)


def _arithmetic(term: Apply, operands: list[Code]) -> Code:
    if term.head == heads.ADD and len(operands) > 100:
        return called("Add", operands)
    if term.head in (heads.DIVIDE, heads.POWER) and all(map(is_python_integer, term.args)):
        if term.head == heads.DIVIDE:
            return called("Rational", operands)
        operands = [called("S", operands[:1]), operands[1]]
    if term.head == heads.POWER and operands[0].text == "E":
        return called("exp", operands[1:])
    return arithmetic(term.head, operands)


def _list(term: Apply, operands: list[Code]) -> Code:
    if matrix_shape(term):
        rows = [operand.text.removeprefix("Matrix(").removesuffix(")") for operand in operands]
        return Code(f"Matrix([{', '.join(rows)}])")
    is_vector = operands and not any(entry.head in _NOT_ENTRIES for entry in term.args)
    return called("Matrix", [listed(operands)]) if is_vector else listed(operands)


def _derivative(function: str, orders: tuple[int, ...], term: Term, operands: list[Code]) -> Code:
    is_plain = all(isinstance(a, Name) for a in term.args) and len(set(term.args)) == len(orders)
    slots = operands if is_plain else [Code(f"Symbol('_{n}')") for n in range(len(operands))]
    counts = [f"{slot.text}, {n}" for slot, n in zip(slots, orders, strict=True) if n]
    text = f"{called(function, slots).text}.diff({', '.join(counts)})"
    pairs = ", ".join(f"{a.text}: {b.text}" for a, b in zip(slots, operands, strict=True))
    return Code(text if is_plain else f"{text}.subs({{{pairs}}})")


def _as_sympy_writes(term: Apply, operands: list[Code]) -> Code:
    """The text for `sympify`, written over stand-ins that the operands then replace."""
    kept = (Name("left"), Name("right"))
    slots: list[Term] = [a if a in kept else Name(f"q{n}") for n, a in enumerate(term.args)]
    if term.head == "limit" and term.args[-1].head == heads.EQUAL:
        slots[-1] = term.args[-1]
    try:
        text = sympy_text(Apply(term.head, slots))
    except ScarabError:
        raise UntranslatableError("SymPy has no form for a part of it") from None
    if term.head == "root":
        return called("root", operands)
    if "Function(" in text:
        raise UntranslatableError(f"SymPy has no {term.head}")
    return Code(_SLOT.sub(lambda slot: operands[int(slot[1])].text, text))
