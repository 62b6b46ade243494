"""Notation as Presentation MathML, in the plain form that Word and LibreOffice paste."""

from html import escape

from scarab.engine.limits import deep_recursion
from scarab.engine.notation.alphabets import styled
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
    is_token,
)
from scarab.engine.notation.printed import as_printed
from scarab.engine.notation.symbols import INTEGRALS, NAMED_GLYPHS, SIGNS, SPACED_WORDS
from scarab.engine.notation.vocabulary import builtin_vocabulary

_ACCENTS = {"grave": "`", "acute": "´", "hat": "^", "tilde": "~", "bar": "¯", "breve": "˘"}
_ACCENTS |= {"dot": "˙", "ddot": "¨", "dddot": "\u20db", "ddddot": "\u20dc", "mathring": "˚"}
_ACCENTS |= {"check": "ˇ", "vec": "→", "line": "¯", "brace": "⏞", "rightarrow": "→"}
_ACCENTS |= {"leftarrow": "←", "leftrightarrow": "↔", "underline": "_", "underbrace": "⏟"}
_ENCLOSURES = {"boxed": "box", "cancel": "updiagonalstrike", "not": "updiagonalstrike"}
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}
_FUNCTION_APPLICATION = "<mo>&#x2061;</mo>"


def to_mathml(row: Row) -> str:
    with deep_recursion():
        body = _row(row)
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML" display="block">{body}</math>'


def _element(tag: str, *children: str, **attributes: str) -> str:
    spelt = "".join([f' {key}="{value}"' for key, value in attributes.items()])
    return f"<{tag}{spelt}>{''.join(children)}</{tag}>"


def _text(text: str) -> str:
    return escape("".join([c if c.isprintable() else " " for c in text]), quote=False)


def _row(row: Row) -> str:
    """Always one element."""
    out: list[str] = []
    base: Node | None = None
    for node in _with_numbers_joined(row):
        if isinstance(node, Scripts):
            stacked = isinstance(base, Accent) and base.mark.endswith(("stack", "brace"))
            element = out.pop() if out else "<mrow/>"
            out.append(_scripted(element, node.subscript, node.superscript, stacked))
        elif out and is_token(node, Kind.SYMBOL, "'"):
            if out[-1].endswith("′</mo></msup>"):
                out[-1] = out[-1].removesuffix("</mo></msup>") + "′</mo></msup>"
            else:
                out.append(_element("msup", out.pop(), "<mo>′</mo>"))
        else:
            if _is_function(base) and not is_token(node, Kind.SYMBOL):
                out.append(_FUNCTION_APPLICATION)
            out.append(_node(node))
            base = node
    return out[0] if len(out) == 1 else _element("mrow", *out)


def _with_numbers_joined(row: Row) -> list[Node]:
    out: list[Node] = []
    for node in row:
        last = out[-1] if out else None
        if (
            isinstance(last, Token)
            and isinstance(node, Token)
            and last.kind is node.kind is Kind.NUMBER
        ):
            out[-1] = Token(Kind.NUMBER, last.text + node.text, last.font)
        else:
            out.append(node)
    return out


def _is_function(node: Node | None) -> bool:
    if not isinstance(node, Token) or node.kind is not Kind.NAME:
        return False
    return node.font in (Font.OPERATOR, Font.PRINTED) or builtin_vocabulary().is_bare(node.text)


def _scripted(base: str, lower: Row | None, upper: Row | None, stacked: bool) -> str:
    scripts = [_row(script) for script in (lower, upper) if script is not None]
    below, above = ("under", "over") if stacked else ("sub", "sup")
    tag = "m" + below * (lower is not None) + above * (upper is not None)
    return _element(tag, base, *scripts) if scripts else base


def _node(node: Node) -> str:
    match node:
        case Token():
            return _token(as_printed(node))
        case Space(width):
            return f'<mspace width="{width / 18:.3f}em"/>'
        case Fraction(numerator, denominator, bar):
            attributes = {} if bar else {"linethickness": "0"}
            return _element("mfrac", _row(numerator), _row(denominator), **attributes)
        case Radical(radicand, None):
            return _element("msqrt", _row(radicand))
        case Radical(radicand, index):
            return _element("mroot", _row(radicand), _row(index or ()))
        case BigOperator(sign, lower, upper, stacked):
            stacked = sign not in INTEGRALS if stacked is None else stacked
            element = _element("mo", _text(SPACED_WORDS.get(sign, sign)))
            return _scripted(element, lower, upper, stacked)
        case Fence(left, body, right):
            return _element(
                "mrow", _bracket(left, "prefix"), _row(body), _bracket(right, "postfix")
            )
        case Accent(mark, base):
            return _accent(mark, _row(base))
        case Grid():
            return _table(node)
        case Elision() | Scripts():
            return "<mo>⋯</mo>"


def _bracket(sign: str, form: str) -> str:
    return _element("mo", _text(sign), fence="true", form=form, stretchy="true") if sign else ""


def _token(token: Token) -> str:
    text = token.text
    if token.kind is Kind.SYMBOL:
        glyph = _text(SIGNS[text].glyph if text in SIGNS else text)
        return _element("mo", glyph, **({"stretchy": "false"} if text in "()[]{}|‖⟨⟩/" else {}))
    if token.kind in (Kind.WORD, Kind.TEXT):
        padded = f" {text} " if token.kind is Kind.WORD else text
        return _element("mtext", _text(padded).replace(" ", "&#xA0;"))
    if token.kind is Kind.NAME:
        text = NAMED_GLYPHS.get(text, text)
    # Browsers ignore mathvariant, but for "normal", so other alphabets go by their characters.
    spelt = _text("".join([styled(character, token.font) for character in text]))
    if token.kind is Kind.NUMBER:
        return _element("mn", spelt)
    is_upright = token.font in (Font.UPRIGHT, Font.OPERATOR) or "Α" <= spelt <= "Ω" or spelt == "∞"
    return _element(
        "mi", spelt, **({"mathvariant": "normal"} if is_upright and len(text) == 1 else {})
    )


def _accent(mark: str, base: str) -> str:
    if mark in _ENCLOSURES:
        return _element("menclose", base, notation=_ENCLOSURES[mark])
    if mark.endswith("phantom"):
        return _element("mphantom", base)
    if mark == "stack":
        return base
    shape = mark.removeprefix("wide").removeprefix("over").removeprefix("under")
    sign = _element(
        "mo", _ACCENTS.get(mark) or _ACCENTS[shape], stretchy=str(shape != mark).lower()
    )
    if mark.startswith("under"):
        return _element("munder", base, sign, accentunder="true")
    return _element("mover", base, sign, accent="true")


def _table(grid: Grid) -> str:
    width = len(grid.cells[0])
    columns = {"cases": "l" * width, "aligned": "rl" * width}.get(grid.layout, grid.columns)[:width]
    attributes = {"columnalign": " ".join([_ALIGNMENTS[c] for c in columns])} if columns else {}
    if grid.layout == "aligned":
        attributes |= {"columnspacing": "0em", "displaystyle": "true"}
    for key, rules, count in (
        ("columnlines", grid.column_rules, width),
        ("rowlines", grid.line_rules, len(grid.cells)),
    ):
        if rules and count > 1:
            attributes[key] = " ".join(["solid" if n in rules else "none" for n in range(1, count)])
    lines = [
        _element("mtr", *[_element("mtd", _row(cell)) for cell in line]) for line in grid.cells
    ]
    return _element("mtable", *lines, **attributes)
