"""Special functions as books print them: J₂(x) for besselj(2, x)."""

from typing import NamedTuple

from scarab.engine.notation.nodes import Font, Kind, Token


class Printed(NamedTuple):
    """`lowered` is the argument that becomes a subscript, if one does."""

    letter: str
    arities: tuple[int, ...]
    lowered: int | None = None
    font: Font = Font.USUAL


PRINTED = {
    **{f"bessel{letter.lower()}": Printed(letter, (2,), 0) for letter in "JYIK"},
    "legendre": Printed("P", (2,), 0),
    "chebyshevt": Printed("T", (2,), 0),
    "chebyshevu": Printed("U", (2,), 0),
    "hermite": Printed("H", (2,), 0),
    "laguerre": Printed("L", (2,), 0),
    "expint": Printed("E", (2,), 0),
    "polylog": Printed("Li", (2,), 0, Font.OPERATOR),
    "root_of": Printed("root", (3,), 2, Font.OPERATOR),
    "unwind": Printed("K", (1,), font=Font.SCRIPT),
    "lambertw": Printed("W", (1, 2), 1),
    "airyai": Printed("Ai", (1,), font=Font.OPERATOR),
    "airybi": Printed("Bi", (1,), font=Font.OPERATOR),
    "digamma": Printed("psi", (1,)),
    "diracdelta": Printed("delta", (1,)),
    "uppergamma": Printed("Gamma", (2,)),
    "lowergamma": Printed("gamma", (2,)),
    "beta": Printed("B", (2,), font=Font.UPRIGHT),
    "elliptic_k": Printed("K", (1,)),
    "elliptic_e": Printed("E", (1,)),
}


def as_printed(token: Token) -> Token:
    """The token that is drawn or exported in this one's place."""
    if token.font is not Font.PRINTED:
        return token
    form = PRINTED.get(token.text)
    return Token(Kind.NAME, form.letter, form.font) if form else Token(token.kind, token.text)
