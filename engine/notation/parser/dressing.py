"""Names with their accents, fonts, subscripts and primes."""

from string import ascii_lowercase

from scarab.engine.notation.nodes import (
    Accent,
    Fence,
    Font,
    Kind,
    Node,
    Row,
    Scripts,
    Token,
    is_token,
)
from scarab.engine.notation.parser import lists
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.symbols import FONT_WORDS, NUMBER_SETS
from scarab.engine.terms import (
    HOLE,
    Apply,
    Name,
    Term,
    heads,
)
from scarab.engine.terms.names import ACCENT_WORDS, split_subscript, subscripted
from scarab.engine.terms.term import LABELLED

_ACCENT_SPELLINGS = {
    "widehat": "hat",
    "widetilde": "tilde",
    "overrightarrow": "vec",
}
_WORD_OF_FONT = {font: text for text, font in FONT_WORDS.items()} | {Font.BOLD_ITALIC: "bold"}
_SET_OF_LETTER = dict(zip("NZQRC", NUMBER_SETS, strict=True))


def starts_name(node: Node | None) -> bool:
    if isinstance(node, Accent):
        is_accent = _ACCENT_SPELLINGS.get(node.mark, node.mark) in ACCENT_WORDS
        subscripted_only = all(
            isinstance(later, Scripts) and later.superscript is None for later in node.base[1:]
        )
        return is_accent and bool(node.base) and subscripted_only and starts_name(node.base[0])
    return is_token(node, Kind.NAME)


def dressed_name(cursor: Cursor) -> Term:
    """Read a name with all that belongs to it. Scripts that hold an exponent are left here."""
    node = cursor.node
    if isinstance(node, Accent):
        base = dressed_name(cursor.inside("base"))
        if not isinstance(base, Name):
            raise cursor.error("An accent belongs on a plain name.")
        term: Term = Name(f"{base.name}_{_ACCENT_SPELLINGS.get(node.mark, node.mark)}")
    elif isinstance(node, Token) and node.kind is Kind.NAME:
        term = Name(_spelling(node))
    else:
        raise cursor.error("A name is missing here.")
    cursor.advance()
    while True:
        node = cursor.node
        primes = 0
        if cursor.take("_"):
            term = _with_indices(term, _linear_subscript(cursor))
        elif cursor.take("'"):
            primes = 1
        elif isinstance(node, Scripts):
            if node.subscript is not None:
                term = _with_indices(term, _subscript(cursor.inside("subscript")))
            primes = _primes_in(node.superscript) or _order_in_brackets(cursor, node)
            if node.superscript is not None and not primes:
                return term
            cursor.advance()
        else:
            return term
        if primes:
            term = _primed(term, primes)


def _primed(term: Term, primes: int) -> Term:
    """Those of `P_(n-1)'` go on its letter."""
    if term.head == heads.SUBSCRIPT:
        return Apply(heads.SUBSCRIPT, [_primed(term.args[0], primes), term.args[1]])
    return Name(repr(term) + "'" * primes)


def took_subscript(base: Part, cursor: Cursor) -> bool:
    """Whether `base` is a name that has already read the subscript of the scripts here."""
    is_name = (
        split_subscript(base.term) is not None
        or isinstance(base.term, Name)
        or base.term in LABELLED
    )
    return is_name and base.span is not None and starts_name(cursor.row[base.span.start])


def _spelling(token: Token) -> str:
    if token.font is Font.BLACKBOARD and token.text in _SET_OF_LETTER:
        return _SET_OF_LETTER[token.text]
    suffix = _WORD_OF_FONT.get(token.font)
    return f"{token.text}_{suffix}" if suffix else token.text


def _primes_in(superscript: Row | None) -> int:
    only_primes = all(is_token(node, Kind.SYMBOL, "'") for node in superscript or ())
    return len(superscript or ()) if only_primes else 0


def _order_in_brackets(cursor: Cursor, scripts: Scripts) -> int:
    """The 4 of f⁽⁴⁾(x)."""
    following = cursor.row[cursor.index + 1 : cursor.end][:1]
    match scripts.superscript, following:
        case (Fence("(", (Token(Kind.NUMBER, order),)),), (Fence("("),):
            return int(order) if order.isdecimal() and len(order) < 3 else 0
    return 0


def _with_indices(base: Term, indices: list[Term]) -> Term:
    for index in indices:
        base = subscripted(base, index)
    return base


def _subscript(cursor: Cursor) -> list[Term]:
    match cursor.row:
        case (Fence("(", body),) if any(is_token(node, Kind.SYMBOL, ",") for node in body):
            cursor = cursor.inside(
                "body"
            )  # typed as C_(n, k), since a bare comma leaves the script
    tokens = [node for node in cursor.row if isinstance(node, Token)]
    if tokens and len(tokens) == len(cursor.row):
        label = "".join([token.text for token in tokens])
        kinds = [token.kind for token in tokens]
        is_counted = any(token.text in cursor.reading.counters for token in tokens)
        are_indices = all(t.text in (*"ijklmn", *cursor.reading.counters) for t in tokens)
        # Under a sum over p, a_pq and a_p1 have two indices; y_th has a label, even over t.
        is_run = label[-1:].isdecimal() or label in ascii_lowercase
        is_pair = len(tokens) == 2 and kinds[0] is Kind.NAME
        if (is_pair and (are_indices or (is_counted and is_run))) or (
            is_counted and are_indices and label != "min"
        ):
            return [Name(token.text) for token in tokens]
        # `max` and `01` are labels, not a product and a number.
        is_word = set(kinds) <= {Kind.NAME, Kind.NUMBER, Kind.TEXT} and kinds[0] is not Kind.NUMBER
        if label.isalnum() and (is_word or len(tokens) == 1 or label.isdecimal()):
            return [Name(label)]
    parts = lists.items(cursor)
    lists.finish(cursor)
    return [part.term for part in parts]


def _linear_subscript(cursor: Cursor) -> list[Term]:
    node = cursor.node
    if isinstance(node, Fence) and node.left in "({":
        indices = [part.term for part in lists.fence_items(cursor)] or [HOLE]
    elif isinstance(node, Token) and node.kind in (Kind.NAME, Kind.NUMBER):
        indices = [Name(label) for label in node.text.split("_")]
    else:
        raise cursor.error("A subscript is missing here, as in x_1 or p_(n-1).")
    cursor.advance()
    return indices
