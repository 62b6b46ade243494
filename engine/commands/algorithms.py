"""Algorithms on integers, polynomials and their matrices, over a chosen domain."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Command, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.terms import (
    FALSE,
    TRUE,
    Name,
    Term,
    as_integer,
    call,
    contains,
    free_names,
    fresh_name,
    heads,
    matrix_shape,
)
from scarab.engine.terms.domain_names import generator_names, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_X = Name("x")


def _algorithm(
    group: str, title: str, applies: Callable[[Term], bool], *aliases: str, maps: bool = False
) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.ALGEBRA,
        group=group,
        title=title,
        applies=applies,
        rewrites=False,
        maps=maps,
        rank=78,
        aliases=aliases,
    )


def _new_variable(term: Term, context: Context) -> Name:
    taken = {*free_names(term), *map(Name, context.scope.definitions)}
    taken.update(generator_names(term.args[1]) if is_element(term) else ())
    return next((n for n in map(Name, "xtz") if n not in taken), None) or fresh_name("x", taken)


def _is_high_polynomial(part: Term) -> bool:
    if part.head != heads.ADD or not shapes.is_short_sum(part):
        return False
    return any(2 < shapes.degree_bound(part, name) < 50 for name in free_names(part))


@command(
    menu=Menu.ALGEBRA,
    group="Polynomials",
    title="Square-free factors",
    applies=_is_high_polynomial,
    rank=78,
    aliases=("sqf", "sqfr", "sqrfree", "FactorSquareFree"),
)
def squarefree(formula: Term, *, over: Term | None = None, context: Context) -> Outcome:
    """Gather the factors by how often each occurs.

    >>> squarefree(x^5 - x^3)
    (x^2 - 1)*x^3
    """
    from scarab.engine.rings.factoring import squarefree_factors
    from scarab.engine.rings.placing import untyped

    (plain,), domain = untyped([formula], over, context)
    return squarefree_factors(plain, domain, context.scope)


@_algorithm("Polynomials", "Square-free part", lambda part: False, "sqf_part", maps=True)
def squarefree_part(polynomial: Term, *, over: Term | None = None, context: Context) -> Outcome:
    """The polynomial with each factor once. A whole number has its largest square divided out.

    >>> squarefree_part(x^5 - x^3)
    x^3 - x
    """
    from scarab.engine.rings.factoring import squarefree_part_of
    from scarab.engine.rings.placing import untyped

    (plain,), domain = untyped([polynomial], over, context)
    return squarefree_part_of(plain, domain)


def _is_pair(part: Term) -> bool:
    return shapes.is_list_of_polynomials(part) and len(part.args) == 2 > len(free_names(part))


@_algorithm("Polynomials", "Extended gcd", _is_pair, "gcdex", "xgcd", "ExtendedGCD", "bezout")
def extended_gcd(
    first: Term,
    second: Term | None = None,
    variable: Name | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """[g, s, t], where g = s·first + t·second is the greatest common divisor.

    They are whole numbers, or polynomials in one variable over a field.

    >>> extended_gcd(240, 46)
    [2, -9, 47]
    """
    from scarab.engine.rings import euclid
    from scarab.engine.rings.placing import entries_of

    pair = entries_of(first) if second is None else [first, second]
    if len(pair) != 2:
        raise ScarabError("extended_gcd needs two whole numbers or polynomials.")
    return euclid.extended_gcd(pair, variable, over, context)


def _are_points(part: Term) -> bool:
    height, width = matrix_shape(part) or (0, 0)
    return width == 2 and 2 < height <= 20 and part.size < 300 and not free_names(part)


@_algorithm("Polynomials", "Interpolate", _are_points, "InterpolatingPolynomial", "lagrange")
def interpolate(
    points: Term, variable: Name | None = None, *, over: Term | None = None, context: Context
) -> Outcome:
    """The polynomial of least degree through points, each of which is a pair.

    >>> interpolate([[0, 1], [1, 2], [2, 5]], x)
    x^2 + 1
    """
    from scarab.engine.rings.interpolation import interpolated

    return interpolated(points, variable or _new_variable(points, context), over, context)


def _is_short_radical(part: Term) -> bool:
    return part.size < 30 and not free_names(part) and contains(part, shapes.is_root)


@_algorithm("Polynomials", "Minimal polynomial", _is_short_radical, "minpoly", "MinimalPolynomial")
def minimal_polynomial(
    element: Term, variable: Name | None = None, *, over: Term | None = None, context: Context
) -> Outcome:
    """The monic polynomial of least degree that is zero at a number, an element or a matrix.

    For a number, `over` may be a number field, or Integers for whole coefficients.

    >>> minimal_polynomial(sqrt(2) + sqrt(3), x)
    x^4 - 10*x^2 + 1
    """
    from scarab.engine.rings import minimal_polynomials

    variable = variable or _new_variable(element, context)
    return minimal_polynomials.minimal_polynomial(element, variable, over, context)


def _is_long_integer(part: Term) -> bool:
    return 100 < (as_integer(part) or 0) < 10**100


@_algorithm(
    "Whole numbers", "Is it prime?", _is_long_integer, "isprime", "PrimeQ", "primep", maps=True
)
def is_prime(number: Term, *, context: Context) -> Outcome:
    """Whether a whole number is prime, or an element of a ring of polynomials irreducible.

    >>> is_prime(2^61 - 1)
    true
    """
    from scarab.engine.algebra.outcomes import unchanged
    from scarab.engine.algebra.primes import primality

    is_integer = is_element(number) and number.args[1] in (Name("Integers"), Name("Naturals"))
    if (whole := as_integer(number.args[0] if is_integer else number)) is not None:
        return primality(whole)
    if is_element(number) and number.args[1].head == "Polynomials":
        from scarab.engine.domains.divisibility import irreducibility

        return irreducibility(number, context)
    if not free_names(number):
        raise ScarabError("is_prime needs a whole number.", number)
    note = "This waits for a whole number. To see if a polynomial is irreducible, factor it."
    return unchanged(call("is_prime", number), note)


@_algorithm("Whole numbers", "Chinese remainder", lambda part: False, "crt", "chrem", "chinese")
def chinese_remainder(
    remainders: Term, moduli: Term | None = None, *, over: Term | None = None, context: Context
) -> Outcome:
    """The least number or polynomial that leaves these remainders. Moduli may share factors.

    Elements of Mod(n) bring their own moduli.

    >>> chinese_remainder([2, 3, 2], [3, 5, 7])
    23
    """
    from scarab.engine.rings import euclid

    if moduli is None:
        return euclid.joined_residues(remainders, context)
    return euclid.chinese_remainder(remainders, moduli, over, context)


def _is_whole_matrix(part: Term) -> bool:
    if matrix_shape(part) is None or part.size > 300:
        return False
    return all(as_integer(entry) is not None for row in part.args for entry in row.args)


def _normal_form(name: str, *aliases: str) -> Callable[[Callable[..., Outcome]], Command]:
    title, option = f"{name.title()} form", call(heads.EQUAL, Name("transforms"), TRUE)
    actions = [Action(name, title=title), Action(name, (option,), f"{title}, with transforms")]
    return command(
        menu=Menu.MATRIX,
        title=title,
        applies=_is_whole_matrix,
        offers=lambda part, scope: actions,
        rewrites=False,
        maps=False,
        rank=62,
        aliases=aliases,
    )


def _form(name: str, matrix: Term, over: Term | None, wanted: Term, context: Context) -> Outcome:
    from scarab.engine.rings.matrix_forms import normal_form

    if wanted not in (TRUE, FALSE):
        raise ScarabError("Write transforms=true or transforms=false.", wanted)
    return normal_form(name, matrix, over, wanted is TRUE, context)


@_normal_form("smith", "smith_normal_form", "SmithForm", "SmithDecomposition")
def smith(
    matrix: Term, *, over: Term | None = None, transforms: Term = FALSE, context: Context
) -> Outcome:
    """The Smith form S of a matrix A of integers, or of polynomials over a field.

    With `transforms=true` it gives [S, U, V], where U·A·V = S and both are invertible there.

    >>> smith([[2, 4], [6, 8]])
    [[2, 0], [0, 4]]
    """
    return _form("smith", matrix, over, transforms, context)


@_normal_form("hermite", "hermite_normal_form", "HermiteForm", "HermiteDecomposition")
def hermite(
    matrix: Term, *, over: Term | None = None, transforms: Term = FALSE, context: Context
) -> Outcome:
    """The Hermite form H of the rows of a matrix A of integers, or of polynomials over a field.

    With `transforms=true` it gives [H, U], where U·A = H and U is invertible there.
    `hermite(n, x)` is the Hermite polynomial.

    >>> hermite([[2, 4], [6, 8]])
    [[2, 0], [0, 4]]
    """
    return _form("hermite", matrix, over, transforms, context)
