"""How long a formula is to read, by which the simplest of equal forms is chosen."""

from scarab.engine.terms import Integer, Term, fold, heads, is_packed


def length(term: Term) -> int:
    """About how much there is to read. A sign costs little, and a long number more."""

    def combine(part: Term, operands: list[int]) -> int:
        if isinstance(part, Integer):
            return 4 + part.value.bit_length() // 8
        if is_packed(part):
            return 4 * part.size
        if part.head == heads.ADD:
            return sum(operands) + 4 * (len(operands) - 1)
        return sum(operands) + {heads.NEGATE: 1, heads.MULTIPLY: 2}.get(part.head, 4)

    return fold(term, combine, stop=is_packed)
