"""Integrals.

`indefinite` and `definite` are the entry points. They read the integrand into a normal form
(`expressions`), run a `search` through the `methods`, and verify what it finds (`verification`).
`breaks`, `ends` and `continuity` deal with the points at which a formula is not smooth, and
`clearance` keeps those off a range whose parameters change.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.outcome import Outcome
    from scarab.engine.terms import Name, Term


def antiderivative(term: Term, variable: Name, context: Context) -> Outcome | None:
    """A verified antiderivative with no constant term, or None if none was found."""
    from scarab.engine.calculus.integration.indefinite import verified_antiderivative

    return verified_antiderivative(term, variable, context)
