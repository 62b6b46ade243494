"""Comparing SymPy's results with Scarab's. Every exported script holds a copy of this."""

import random
import signal
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

TIME_LIMIT = 60  # seconds for a step, where the system has alarms
step: dict[int, Any] = {}  # Scarab's result of each step
tally: Counter[str] = Counter()
Answer = bool | None  # None where it cannot be told


def declare(name: str, **assumptions: bool) -> Any:
    """A symbol. If its assumptions have changed, earlier results are rewritten in the new one."""
    new = sympy.Symbol(name, **assumptions)

    def renewed(value: Any) -> Any:
        if isinstance(value, list):
            return [renewed(entry) for entry in value]
        old = [s for s in getattr(value, "free_symbols", ()) if str(s) == name and s != new]
        with sympy.evaluate(not isinstance(value, sympy.Rel)):
            return value.xreplace(dict.fromkeys(old, new)) if old else value

    step.update({number: renewed(value) for number, value in step.items()})
    return new


def equation(left: Any, right: Any) -> Any:
    """Kept as it is, even if SymPy can see whether it is true."""
    return sympy.Eq(left, right, evaluate=False)


def by_cases(name: str, *cases: tuple[Callable[..., Any], Callable[..., Any]]) -> Any:
    """A function with the value of the first case whose tests hold. One that may hold stops it."""

    def tidied(found: Any) -> Any:  # or a recurrence would double in size at each level
        return found.expand() if isinstance(found, sympy.Expr) and found.is_polynomial() else found

    def value(_: Any, *arguments: Any) -> Any:
        for tests, body in cases:
            if tests.__code__.co_argcount == len(arguments):
                holds = sympy.And(*[sympy.S(test).doit() for test in tests(*arguments)])
                if holds is not sympy.false:
                    return tidied(sympy.S(body(*arguments))) if holds is sympy.true else None
        return None

    return type(name, (sympy.Function,), {"eval": classmethod(value)})


def _truth(claim: Any) -> Answer:
    """Of a claim about numbers."""
    if isinstance(claim, sympy.Eq | sympy.Ne):
        is_equal = _is_close(claim.lhs, claim.rhs)
        return None if is_equal is None else is_equal == isinstance(claim, sympy.Eq)
    return True if claim is sympy.true else False if claim is sympy.false else None


def _is_close(first: Any, second: Any) -> Answer:
    a, b = sympy.N(first.doit(), 30), sympy.N(second.doit(), 30)
    if not all(part.is_Number and part.is_finite for x in (a, b) for part in x.as_real_imag()):
        return None
    bits = min([85, *[f._prec for x in (first, second) for f in x.atoms(sympy.Float)]])
    tolerance = 2.0 ** -(bits - min(12, bits // 3))  # a decimal's last digits may differ
    return bool(abs(a - b) <= tolerance * max(abs(a), abs(b)) or abs(a - b) < 1e-100)


def _points(values: Sequence[Any], given: Sequence[Any]) -> Iterator[dict[Any, Any]]:
    """Up to twelve exact points that meet the symbols' assumptions and the conditions."""
    symbols = sorted(set().union(*[v.free_symbols for v in (*values, *given)]), key=str)
    chance, found = random.Random(0), 0
    for attempt in range(300 if symbols else 1):
        point = {}
        for symbol in symbols:
            size = chance.choice((40, 130, 600))
            x, y = (sympy.Rational(chance.randint(-size, size) or 1, 47) for _ in "xy")
            x = sympy.ceiling(x) if symbol.is_integer or attempt % 6 == 5 else x
            if symbol.is_nonnegative or symbol.is_nonpositive:
                x = abs(x) if symbol.is_nonnegative else -abs(x)
            point[symbol] = x if symbol.is_real or attempt % 2 else x + y * sympy.I
        try:
            is_allowed = all(_truth(claim.subs(point)) for claim in given)
        except TypeError:  # an inequality between complex numbers
            continue
        if is_allowed:
            yield point
            if (found := found + 1) == 12:
                return


def _every(answers: Sequence[Answer]) -> Answer:
    return False if False in answers else None if None in answers else True


def _at_points(test: Callable[..., Answer], values: Sequence[Any], given: Sequence[Any]) -> Answer:
    answers = []
    for point in _points(values, given):
        try:
            answers.append(test(*[value.subs(point) for value in values]))
        except (TypeError, ValueError, ZeroDivisionError):  # it has no value there
            continue
    return False if False in answers else True if True in answers else None


def same(ours: Any, theirs: Any, given: Sequence[Any]) -> Answer:
    """Equal entry by entry and side by side: exactly, or else at sample points."""
    if isinstance(ours, list | sympy.MatrixBase) or isinstance(theirs, list | sympy.MatrixBase):
        pairs = zip(ours, theirs, strict=False)
        return len(ours) == len(theirs) and _every([same(a, b, given) for a, b in pairs])
    a, b = sympy.S(ours), sympy.S(theirs)
    if a == b:
        return True
    if isinstance(a, sympy.Eq) and isinstance(b, sympy.Eq):
        return _every([same(a.lhs, b.lhs, given), same(a.rhs, b.rhs, given)])
    if not (isinstance(a, sympy.Expr) and isinstance(b, sympy.Expr)):
        return _at_points(_is_as_true, [a, b], given)
    a, b = a.removeO(), b.removeO()
    if a.is_infinite or b.is_infinite:
        return False if a.is_number and b.is_number else None
    if not (a.is_commutative and b.is_commutative):  # numbers put in for them would commute
        gap = sympy.expand((a - b).doit())
        return True if gap == 0 else False if _is_in_words(gap) else None
    if (a - b).has(AppliedUndef):
        a, b = a.doit(), b.doit()
        both = sympy.Tuple(a, b)
        is_local = not both.has(sympy.Integral, sympy.Sum, sympy.Subs)
        if is_local and all(arg.is_Symbol for f in both.atoms(AppliedUndef) for arg in f.args):
            # At a point, such functions and their derivatives may have any values.
            unknown = sorted(both.atoms(AppliedUndef, sympy.Derivative), key=str)
            names = {part: sympy.Symbol(f"_{place}") for place, part in enumerate(unknown)}
            claims = [claim.xreplace(names) for claim in given]
            return _at_points(_is_close, [a.xreplace(names), b.xreplace(names)], claims)
        return True if sympy.simplify((a - b).doit()) == 0 else None
    return _at_points(_is_close, [a.doit(), b.doit()], given)


def _is_in_words(value: Any) -> bool:
    """Whether it is a polynomial, so that multiplying out has left no two terms that cancel."""
    powers = value.atoms(sympy.Pow)
    return not value.atoms(sympy.Function) and all(p.exp.is_Integer and p.exp > 0 for p in powers)


def _is_as_true(first: Any, second: Any) -> Answer:
    truths = _truth(first), _truth(second)
    return None if None in truths else truths[0] == truths[1]


def different(ours: Any, theirs: Any, given: Sequence[Any]) -> Answer:
    answer = same(ours, theirs, given)
    return None if answer is None else not answer


def same_in_any_order(ours: Any, theirs: Any, given: Sequence[Any]) -> Answer:
    """For eigenvalues, and for solutions that are lists of values."""
    table = [[same(a, b, given) for b in theirs] for a in ours]
    if not table or not theirs:
        return len(ours) == len(theirs) or None
    lines = [*table, *zip(*table, strict=True)]
    return _every([True if True in line else None if None in line else False for line in lines])


def same_equation(ours: Any, theirs: Any, given: Sequence[Any]) -> Answer:
    """Whichever side each term stands on."""
    first, second = ours.lhs - ours.rhs, theirs.lhs - theirs.rhs
    return same(first, second, given) or same(first, -second, given)


def same_but_for_a_number(ours: Any, theirs: Any, given: Sequence[Any]) -> Answer:
    ratio = sympy.cancel(ours / theirs)
    return bool(ratio.is_number and ratio != 0)


def same_derivative(variable: Any) -> Callable[[Any, Any, Sequence[Any]], Answer]:
    """Antiderivatives may differ by a constant."""

    def is_of_a_step(part: Any) -> bool:
        return isinstance(part, sympy.Subs | sympy.Derivative) and part.has(sympy.floor)

    def slope(value: Any) -> Any:
        return sympy.diff(value, variable).replace(is_of_a_step, lambda _: sympy.S.Zero)

    return lambda ours, theirs, given: same(slope(ours), slope(theirs), given)


@contextmanager
def _time_limit() -> Iterator[None]:
    def stop(*_: object) -> None:
        raise TimeoutError(f"no answer in {TIME_LIMIT} s")

    if not hasattr(signal, "SIGALRM"):
        yield
        return
    previous = signal.signal(signal.SIGALRM, stop)
    signal.alarm(TIME_LIMIT)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, previous)


def compare(
    number: int,
    compute: Callable[[], Any],
    by: Callable[[Any, Any, Sequence[Any]], Answer] = same,
    given: Sequence[Any] = (),
    expected: Any = None,
    note: str = "",
) -> None:
    """Compute with SymPy, and compare with the step's result or with what is `expected` of it."""
    try:
        with _time_limit():
            value = compute()
            answer = by(value, step[number] if expected is None else expected, given)
    except Exception as error:  # SymPy gives up in many ways
        _report(number, "undecided", f"SymPy could not do it ({type(error).__name__}: {error})")
    else:
        word = "undecided" if answer is None else "agrees" if answer else "DIFFERS"
        against = "" if expected is None else f", against {expected}"
        _report(number, word, f"{note} SymPy gives {value}{against}".lstrip())


def state(number: int, reason: str) -> None:
    _report(number, "only stated", reason)


def _report(number: int, word: str, detail: str) -> None:
    tally[word] += 1
    print(f"Step {number}: {word}: {detail}")


def summary() -> int:
    """Prints the counts. The value is the script's exit status."""
    print(", ".join(f"{word}: {count}" for word, count in tally.items()) or "Nothing to compute.")
    return int(tally["DIFFERS"] > 0)
