"""A term as a flat table, so that sharing survives and depth costs no stack in transit."""

from scarab.engine.terms.term import Apply, Term
from scarab.engine.terms.walk import subterms

Entry = Term | tuple[str, tuple[int, ...]]


def to_table(term: Term) -> list[Entry]:
    """Leaves and packed terms stand as they are; others are a head and earlier rows' numbers."""
    rows: dict[Term, int] = {}
    table: list[Entry] = []
    for part in subterms(term, open_packed=False):
        rows[part] = len(table)
        is_plain = type(part) is Apply
        table.append((part.head, tuple([rows[arg] for arg in part.args])) if is_plain else part)
    return table


def from_table(table: list[Entry]) -> Term:
    terms: list[Term] = []
    for entry in table:
        if isinstance(entry, Term):
            terms.append(entry)
        else:
            head, operand_rows = entry
            terms.append(Apply(head, [terms[row] for row in operand_rows]))
    return terms[-1]
