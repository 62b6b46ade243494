"""The formatter's walk: operands first, each shared subterm once, and no recursion."""

from scarab.engine.errors import LimitError
from scarab.engine.limits import MAX_WRITTEN_DEPTH, MAX_WRITTEN_SIZE
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import calculus, forms, functions
from scarab.engine.notation.formatter.leaves import leaf
from scarab.engine.notation.formatter.pieces import Piece, PieceSpans, Writing, fenced
from scarab.engine.notation.linear import linear_text
from scarab.engine.notation.nodes import name
from scarab.engine.notation.operators import Level
from scarab.engine.notation.vocabulary import Vocabulary, builtin_vocabulary
from scarab.engine.notation.written import Written
from scarab.engine.terms import Apply, Name, Packed, Term, heads, subterms

_TWO_DIMENSIONAL = functions.FORMS | calculus.FORMS


def format_term(
    term: Term, folding: Folding | None = None, vocabulary: Vocabulary | None = None
) -> Written:
    """The term in two dimensions: all of it, or as much as `folding` lets through."""
    shown = term if folding is None else folding.prune(term)
    piece = _write(shown, linear=False, vocabulary=vocabulary)
    return Written(term, piece.row, PieceSpans(piece, shown))


def term_text(term: Term, vocabulary: Vocabulary | None = None) -> str:
    """The term as one line of the input language."""
    return linear_text(_write(term, linear=True, vocabulary=vocabulary).row)


def _write(term: Term, linear: bool, vocabulary: Vocabulary | None) -> Piece:
    _check_size(term)
    parts = list(subterms(term, open_packed=not linear))
    called = {part.head.rstrip("'").partition("_")[0] for part in parts if part.head}
    letters = {part.name.partition("_")[0] for part in parts if isinstance(part, Name)}
    letters |= called - {"root"}
    vocabulary = vocabulary or builtin_vocabulary()
    by = {a for p in parts if p.head == "diff" for a in p.args[1:] if isinstance(a, Name)}
    writing = Writing(linear, vocabulary, frozenset(called), frozenset(letters), frozenset(by))
    for part in parts:
        writing.done[part] = _piece(part, writing)
    column = None if linear else forms.column(term, writing)
    return column or writing.done[term]


def _check_size(term: Term) -> None:
    if term.depth > MAX_WRITTEN_DEPTH:
        raise LimitError(
            f"The result is nested {term.depth:,} deep, and the limit for writing it out is "
            f"{MAX_WRITTEN_DEPTH:,}. Expand or simplify it."
        )
    if term.size > MAX_WRITTEN_SIZE:
        raise LimitError(
            f"The result is too large to write out: it has about {term.size:.1e} symbols, and the "
            f"limit is {MAX_WRITTEN_SIZE:,}. Expand or simplify it, or ask for a part."
        )


def _piece(term: Term, writing: Writing) -> Piece:
    if not isinstance(term, Apply):
        return leaf(term, writing.linear)
    if isinstance(term, Packed) and writing.linear:
        # Its text is in the language already, so it passes through as one token.
        text = Piece((name(term.text),), Level.SUM)
        return fenced(text, "[", "]") if term.head == heads.LIST else text
    form = forms.FORMS.get(term.head)
    if form is None and not writing.linear and not writing.vocabulary.is_users(term.head):
        form = _TWO_DIMENSIONAL.get(term.head)
    piece = (form and form(term, writing)) or forms.by_table(term, writing)
    if piece is not None:
        return piece
    if functions.is_bare(term, writing):
        return functions.bare_call(term, writing, brackets=False)
    by_position = None if writing.linear else calculus.by_position(term, writing)
    return by_position or functions.plain_call(term, writing)
