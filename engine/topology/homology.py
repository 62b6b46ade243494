"""Homology groups, from the Smith forms of the boundary matrices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat

from scarab.engine.algebra.primes import prime_powers
from scarab.engine.domains.construction import domain_of
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import ZERO, Integer, Name, Term, call, list_of
from scarab.engine.topology.complexes import Column, Complex

_MOST_CHECKED = 250_000  # entries of a matrix whose ranks are found again, densely
_MOST_SUMMANDS = 4  # more equal ones are written as Vectors(D, n)
_BY_SMITH_FORMS = Judgement(Verdict.PROVED, "Exact Smith forms of the boundary matrices.")


class Group(NamedTuple):
    rank: int
    torsion: list[int]  # each divides the next


def invariant_factors(matrix: Sequence[Column]) -> list[int]:
    """The diagonal of the Smith form, without zeros. Pivots of ±1 do nearly all of it, sparsely."""
    columns = dict(enumerate(map(dict, matrix)))
    meeting: dict[int, set[int]] = defaultdict(set)  # the columns that have an entry in each row
    for index, column in columns.items():
        for row in column:
            meeting[row].add(index)
    ones = 0
    for index, column in list(columns.items()):
        if not (units := [row for row, entry in column.items() if abs(entry) == 1]):
            continue
        pivot = min(units, key=lambda row: len(meeting[row]))
        for other in meeting[pivot] - {index}:
            target = columns[other]
            scale = target[pivot] * column[pivot]
            for row, entry in column.items():
                target[row] = target.get(row, 0) - scale * entry
                meeting[row].add(other)
                if not target[row]:
                    del target[row]
                    meeting[row].remove(other)
        for row in columns.pop(index):
            meeting[row].remove(index)
        ones += 1
    return [1] * ones + _dense_factors([column for column in columns.values() if column])


def _dense(columns: Sequence[Column]) -> list[list[int]]:
    rows = sorted({row for column in columns for row in column})
    return [[column.get(row, 0) for row in rows] for column in columns]


def _dense_factors(columns: Sequence[Column]) -> list[int]:
    if not columns:
        return []
    form = fmpz_mat(_dense(columns)).hnf().snf()
    return [int(form[n, n]) for n in range(min(form.nrows(), form.ncols())) if form[n, n]]


def ranks_agree(matrix: Sequence[Column], factors: Sequence[int]) -> bool:
    """Modulo a prime, the rank is the number of invariant factors that it does not divide."""
    if not any(matrix):
        return not factors
    rows = _dense(matrix)
    return all(
        fmpz_mod_mat(rows, fmpz_mod_ctx(prime)).rank() == sum(n % prime > 0 for n in factors)
        for prime, _ in prime_powers(lcm(2, 3, 32003, *factors))
    )


def groups(space: Complex) -> list[Group]:
    """Over the integers, from dimension 0 up."""
    factors: list[list[int]] = []
    for dimension in range(len(space.faces) + 1):
        matrix = space.boundary(dimension)
        factors.append(invariant_factors(matrix))
        is_small = len(matrix) * len(space.of_dimension(dimension - 1)) <= _MOST_CHECKED
        if is_small and not ranks_agree(matrix, factors[-1]):
            raise ScarabError("The result failed its check, so it is withheld.")
    return [
        Group(len(faces) - len(leaving) - len(arriving), [n for n in arriving if n > 1])
        for faces, leaving, arriving in zip(space.faces, factors, factors[1:], strict=False)
    ]


def homology(space: Complex, dimension: int | None, over: Term | None) -> Outcome:
    """Other coefficients follow from the integers, by the universal coefficient theorem."""
    domain = domain_of(Name("Integers") if over is None else over)
    if domain.constructor not in ("Integers", "Mod") and not domain.is_a("field"):
        raise ScarabError(
            f"The coefficients must be Integers, Mod(n) or a field, not {domain.name}."
        )
    written, below = [], Group(0, [])
    for group in groups(space):
        orders = [] if domain.is_a("field") else group.torsion
        if modulus := domain.characteristic:
            orders = sorted(gcd(n, modulus) for n in [*group.torsion, *below.torsion])
        summands = [domain.term] * (group.rank + orders.count(modulus))
        summands += [call("Mod", Integer(n)) for n in orders if n not in (1, modulus)]
        written.append(_direct_sum(summands))
        below = group
    if dimension is None:
        return Outcome(list_of(written), judgement=_BY_SMITH_FORMS)
    group_term = written[dimension] if 0 <= dimension < len(written) else ZERO
    return Outcome(group_term, judgement=_BY_SMITH_FORMS)


def _direct_sum(summands: list[Term]) -> Term:
    parts: list[Term] = []
    for summand in dict.fromkeys(summands):
        count = summands.count(summand)
        many = call("Vectors", summand, Integer(count))
        parts += [many] if count > _MOST_SUMMANDS else [summand] * count
    return call("DirectSum", *parts) if len(parts) > 1 else parts[0] if parts else ZERO
