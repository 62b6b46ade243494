"""Whether a relation between elements holds."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.domains.base import NoElementError
from scarab.engine.domains.construction import domain_of
from scarab.engine.domains.elements import element_of, placed
from scarab.engine.domains.hooks import is_typed
from scarab.engine.domains.maps import canonical_map
from scarab.engine.domains.reading import read
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.terms import Name, Term, contains, free_names, heads, subterms
from scarab.engine.terms.domain_names import CONSTRUCTORS, bound_generators, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_SIGNS = {heads.LESS: (-1,), heads.AT_MOST: (-1, 0), heads.GREATER: (1,), heads.AT_LEAST: (0, 1)}


def decided(claim: Term, context: Context, *, for_all: bool = False) -> bool | None:
    """A free name is an unknown, which leaves it open; `for_all` makes it a variable."""
    try:
        if claim.head == heads.MEMBER:
            return _is_member(*claim.args, context=context)
        return _compared(claim, context, for_all)
    except LimitError:
        raise
    except ScarabError:
        if for_all:
            raise
        return None


def _compared(claim: Term, context: Context, for_all: bool) -> bool | None:
    left, right = claim.args
    if not any(contains(side, is_element) for side in claim.args):
        if not any(contains(side, is_typed) for side in claim.args) and left is not right:
            return None  # domains that are written differently may yet be the same
        return (left is right) == (claim.head == heads.EQUAL)
    own = {n for part in subterms(claim, open_packed=False) for n in bound_generators(part)}
    unknowns = free_names(claim) - own
    if unknowns and not for_all:
        return None
    if any(side.head in CONSTRUCTORS for side in claim.args):
        return None
    domain, values = placed(claim.args, context)
    if claim.head in _SIGNS:
        return domain.sign(domain.subtract(*values)) in _SIGNS[claim.head]
    if domain.equal(*values):
        return claim.head == heads.EQUAL
    # Over GF(p), x^p and x differ as polynomials, and yet agree at each value.
    is_open = bool(unknowns) and (domain.characteristic != 0 or claim.head == heads.UNEQUAL)
    return None if is_open or domain.rests_on("Formulas") else claim.head == heads.UNEQUAL


def _is_member(subject: Term, written: Term, *, context: Context) -> bool | None:
    domain = domain_of(written, context.scope.digits)
    if is_element(subject):
        source = element_of(subject, context.scope.digits).domain
        if source.characteristic != domain.characteristic:
            return False
        if canonical_map(source, domain):
            return True
        if not canonical_map(domain, source) or not source.is_exact:
            return None
    elif any(isinstance(n, Name) and n not in domain.generators for n in free_names(subject)):
        return None
    try:
        domain.write(read(domain, subject))
    except NoElementError:
        return False if is_element(subject) or domain.parts or domain.characteristic else None
    return True
