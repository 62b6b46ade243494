"""The one exception type for failures that a user can cause and should read about."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from scarab.engine.notation.places import Span
    from scarab.engine.terms import Term


class ScarabError(Exception):
    """A failure told in words. Whoever knows where it happened fills in the place.

    `about` is the offending subterm, `span` its place in the notation, and `column` its place in
    the statement's text, counted from 1. `within` has the terms that were being evaluated,
    innermost first, so that an error with no subterm of its own can still be placed.
    """

    def __init__(
        self,
        message: str,
        about: Term | None = None,
        span: Span | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.about = about
        self.span = span
        self.column = column
        self.within: list[Term] = []

    def __reduce__(self) -> tuple[Any, ...]:
        """Without calling the constructor, whose parameters a subclass may have changed."""
        return _unfilled, (type(self), self.message), self.__dict__


def _unfilled(kind: type[ScarabError], message: str) -> ScarabError:
    return kind.__new__(kind, message)


class LimitError(ScarabError):
    """A stated limit was reached, so trying another route will not help."""
