"""What names say: subscripts, as in `x_1`, and derivatives of unknown functions, as in `y''`."""

from collections.abc import Sequence

from scarab.engine.terms import heads
from scarab.engine.terms.term import Apply, Constant, Integer, Name, Term

# A subscript with one of these words is an accent: `x_dot`, `v_hat`.
ACCENT_WORDS = frozenset(
    {"dot", "ddot", "dddot", "hat", "bar", "tilde", "vec", "check", "breve", "acute", "grave"}
)


def subscripted(base: Term, index: Term) -> Term:
    """`x_1` and `c_p` are names; anything richer, such as `p_(n-1)`, is a SUBSCRIPT."""
    if isinstance(base, Name | Constant) and "'" not in base.name:
        if isinstance(index, Integer) and index.value < 10**18:
            return Name(f"{base.name}_{index.value}")
        if isinstance(index, Name | Constant) and index.name.isalnum():
            return Name(f"{base.name}_{index.name}")
    return Apply(heads.SUBSCRIPT, [base, index])


def split_subscript(term: Term) -> tuple[Term, Term] | None:
    """The base and the subscript of `x_1`, `c_p` or `p_(n-1)`."""
    if term.head == heads.SUBSCRIPT:
        return term.args[0], term.args[1]
    if not isinstance(term, Name):
        return None
    base, _, label = term.name.rpartition("_")
    if not base or not label.isalnum() or label in ACCENT_WORDS:
        return None
    is_number = label.isdecimal() and label == str(int(label))
    return Name(base), Integer(int(label)) if is_number else Name(label)


def split_indices(term: Term) -> tuple[Term, tuple[Term, ...]]:
    """C, and n and 2, for `C_(n, 2)`."""
    indices: tuple[Term, ...] = ()
    while split := split_subscript(term):
        term, indices = split[0], (split[1], *indices)
    return term, indices


def called(function: Term, arguments: Sequence[Term]) -> Term:
    """A call of an indexed function: `P_2(x)` and `P_2'(x)` have heads of their own."""
    letter, indices = split_indices(function)
    if isinstance(letter, Name) and (function.head or not indices or "'" not in letter.name):
        stem = letter.name.rstrip("'")
        closed: Term = Name(stem)
        for index in indices:
            closed = subscripted(closed, index) if isinstance(index, Integer) else function
        if isinstance(closed, Name):
            return Apply(closed.name + letter.name[len(stem) :], arguments)
    if isinstance(function, Name):
        return Apply(function.name, arguments)
    return Apply(heads.CALL, [function, *arguments])


def closed_subscript(term: Term) -> Term:
    """A node whose index is no longer bound is a plain name again, or a call of one."""
    if term.head == heads.SUBSCRIPT:
        return subscripted(*term.args)
    return called(term.args[0], term.args[1:]) if term.head == heads.CALL and term.args else term


def with_primes_on_letter(term: Term) -> Term:
    """The derivative of `P_n(x)` by x is `P'_n(x)`, and no derivative of a CALL."""
    if not term.head.startswith(f"{heads.CALL}'0,") or len(term.args) != 2:
        return term
    letter, indices = split_indices(term.args[0])
    primed: Term = Name(repr(letter) + "'" * split_derived(term)[1][1])
    for index in indices:
        primed = Apply(heads.SUBSCRIPT, [primed, index])
    return called(primed, term.args[1:])


def slot(position: int) -> Name:
    """Stands for a function's argument while the function is differentiated by it."""
    return Name(f"slot{position}")


def is_slot(name: Name) -> bool:
    return name.name.startswith("slot") and name.name[4:].isdecimal()


def derived_head(function: str, orders: Sequence[int]) -> str:
    """The head of a derivative by argument position: `y''`, or `f'1,0` with several arguments."""
    if len(orders) == 1 or not any(orders):
        return function + "'" * orders[0]
    return function + "'" + ",".join(map(str, orders))


def split_derived(term: Term) -> tuple[str, tuple[int, ...]]:
    """The function that a call names, and how often it is differentiated by each argument."""
    function, prime, rest = term.head.partition("'")
    if not prime:
        return function, (0,) * len(term.args)
    if "," in rest:
        return function, tuple(map(int, rest.split(",")))
    return function, (len(rest) + 1,)
