"""Notation as the LaTeX that a person would have written. It needs amsmath and amssymb."""

import re
from functools import cache, lru_cache

from scarab.engine.limits import deep_recursion
from scarab.engine.notation import sign_names
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.latex import tables
from scarab.engine.notation.latex.environments import MATRIX_BRACKETS, MOST_MATRIX_COLUMNS
from scarab.engine.notation.latex.finishing import (
    BARS,
    BRACKET_SIGNS,
    CLOSERS,
    atoms_in,
    ends_operand,
    sign_of,
)
from scarab.engine.notation.latex.spelling import token_latex
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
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
from scarab.engine.notation.symbols import SIGNS, Atom
from scarab.engine.notation.vocabulary import Vocabulary, builtin_vocabulary
from scarab.engine.terms import Packed, Term, heads

_BIG = {sign: command for command, sign in reversed(sign_names.BIG_OPERATORS.items())}
_SPACES = {3: r"\,", 4: r"\:", 5: r"\;", -3: r"\!", 6: "\\ ", 18: r" \quad ", 36: r" \qquad "}
_MATRICES = {brackets: name for name, brackets in MATRIX_BRACKETS.items()}
_SPACED = frozenset(
    text for text, sign in SIGNS.items() if sign.atom in (Atom.BINARY, Atom.RELATION)
)
_TALL = re.compile(r"\\(?:d?frac|left|i*nt|oint|sum|prod|big|begin|binom|genfrac)")
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
_SUBSTITUTE_MARKS = {"widecheck": "check", "stack": "mathop", "cancel": "not"}


def to_latex(row: Row) -> str:
    with deep_recursion():
        return _row(row)


def term_latex(term: Term, vocabulary: Vocabulary | None = None) -> str:
    """All of the term. A long polynomial is written from its text, without being opened."""
    if not (isinstance(term, Packed) and term.head == heads.ADD):
        return to_latex(format_term(term, vocabulary=vocabulary).row)

    @cache
    def spelt(text: str) -> str:
        number, _, divisor = text.partition("/")
        if number.isdecimal() and (divisor.isdecimal() or not divisor):
            return f"\\frac{{{number}}}{{{divisor}}}" if divisor else number
        return term_latex(Packed(heads.ADD, 1, text, ()).operand(0), vocabulary)

    out = []
    for piece in term.pieces:
        first, *rest = piece.lstrip("-").split("*")
        factors = [first, *rest]
        if first.startswith("O(") or any("/" in factor for factor in rest):
            factors = [piece.lstrip("-")]
        product = " ".join([spelt(factor) for factor in factors])
        out.append(("- " if piece[0] == "-" else "+ ") + product.replace(r" \mathrm", r"\,\mathrm"))
    return ("-" if out[0][0] == "-" else "") + " ".join(out)[2:]


def _row(row: Row, tight: bool = False, plain_bars: bool = True) -> str:
    """`tight` leaves out the blanks round signs, as one does in scripts."""
    if len(row) == 1 and isinstance(row[0], Token) and row[0].text != "'":
        return token_latex(row[0], False)
    plain_bars = plain_bars and not any(sign_of(node) in BRACKET_SIGNS for node in row)
    out: list[str] = []
    base = 0  # where in `out` the thing starts that scripts would attach to
    previous: Node | None = None
    for index, node in enumerate(row):
        following = row[index + 1] if index + 1 < len(row) else None
        if isinstance(node, Scripts) or (previous is not None and sign_of(node) == "'"):
            _attach(out, base, previous, node, row[index - 2] if index > 1 else None)
        else:
            text = _node(node, following, tight, plain_bars)
            sign = sign_of(node)
            if sign in _SPACED and not tight:
                is_infix = ends_operand(previous) or SIGNS[sign].atom is Atom.RELATION
                text = f" {text} " if is_infix else text
            elif is_token(node, Kind.WORD) and out:
                is_apart = isinstance(previous, Space) or is_token(previous, Kind.WORD)
                text = " " + (text.replace(r"\text{ ", r"\text{", 1) if is_apart else text)
            elif sign in (",", ";", ":") and not tight:
                text += " "
            if out and text[:1] == " " and out[-1][-1:] == " ":
                text = text[1:]
            elif out and _needs_blank(out[-1], text, previous):
                out.append(" ")
            base = len(out)
            out.append(text)
        previous = node
    text = "".join(out).strip()
    return text + " " if (len(text) - len(text.rstrip("\\"))) % 2 else text


def _needs_blank(before: str, text: str, previous: Node | None) -> bool:
    if before[-1:] == " ":
        return False
    if isinstance(previous, Token) and previous.kind is Kind.WORD:
        return True
    if text[:1].isalnum():
        if before.startswith(r"\operatorname"):
            return True
        is_scripted = isinstance(previous, Scripts | Fraction)
        return is_scripted or _ends_in_command(before[-24:])
    return isinstance(previous, Scripts) and text[:1] == "\\" and text[1:2].isalpha()


@lru_cache(maxsize=1024)
def _ends_in_command(text: str) -> bool:
    return _ENDS_IN_COMMAND.search(text) is not None


def _attach(
    out: list[str], base: int, previous: Node | None, node: Node, earlier: Node | None
) -> None:
    """Add scripts or a prime, with braces round their base if it has scripts already."""
    if isinstance(previous, Accent) and previous.mark == "stack" and isinstance(node, Scripts):
        text = "".join(out[base:]).removeprefix(r"\mathop{")[:-1]
        for command, script in (("underset", node.subscript), ("overset", node.superscript)):
            if script is not None:
                text = f"\\{command}{{{_row(script, True)}}}{{{text}}}"
        out[base:] = [text]
        return
    if previous is None or isinstance(previous, Space):
        out.append("{}")
    elif isinstance(previous, Scripts):
        if isinstance(node, Scripts) or previous.superscript is not None:
            out[base:] = ["{" + "".join(out[base:]) + "}"]
    elif isinstance(previous, BigOperator) or (
        sign_of(previous) == "'" and isinstance(node, Scripts) and isinstance(earlier, Scripts)
    ):
        out[base:] = ["{" + "".join(out[base:]).rstrip() + "}"]
    elif out[-1].endswith(" ") and sign_of(previous):
        out[-1] = out[-1].rstrip()
    out.append(_scripts(node.subscript, node.superscript) if isinstance(node, Scripts) else "'")


def _scripts(lower: Row | None, upper: Row | None) -> str:
    if lower is not None and upper and all(sign_of(node) == "'" for node in upper):
        return _script("_", lower) + "'" * len(upper)
    return _script("_", lower) + _script("^", upper)


def _script(mark: str, row: Row | None) -> str:
    if row is None:
        return ""
    match row:
        case (Grid(cells, "array", "c", (), ()),) if len(cells) > 1:
            text = r"\substack{" + _lines(cells, ()) + "}"
        case _:
            text = _row(row, tight=True)
    is_single = len(text) == 1 and text.isalnum()
    return mark + (text if is_single else f"{{{text}}}")


def _node(node: Node, following: Node | None, tight: bool, plain_bars: bool) -> str:
    match node:
        case Token(Kind.SYMBOL, "'"):
            return r"\prime"
        case Token():
            is_bare = following is not None and builtin_vocabulary().is_bare(node.text)
            is_called = is_bare or (isinstance(following, Fence) and following.left == "(")
            return token_latex(node, is_called)
        case Space(width):
            return _SPACES.get(int(width) if width % 1 == 0 else 0, f"\\mspace{{{width:g}mu}}")
        case Fraction(numerator, denominator, bar, style):
            command = f"\\{(style or '')[:1]}frac" if bar else r"\genfrac{}{}{0pt}{}"
            return f"{command}{{{_row(numerator, tight)}}}{{{_row(denominator, tight)}}}"
        case Radical(radicand, None):
            return f"\\sqrt{{{_row(radicand, tight)}}}"
        case Radical(radicand, index):
            degree = _row(index or (), True)
            degree = f"{{{degree}}}" if "]" in degree else degree
            return f"\\sqrt[{degree}]{{{_row(radicand, tight)}}}"
        case BigOperator():
            return _big_operator(node)
        case Accent(mark, base):
            return f"\\{_SUBSTITUTE_MARKS.get(mark, mark)}{{{_row(base, tight)}}}"
        case Fence():
            return _fence(node, following, tight, plain_bars)
        case Grid():
            return _grid(node)
        case Elision() | Scripts():
            return r"\cdots"


def _big_operator(operator: BigOperator) -> str:
    sign = operator.symbol
    if sign in _BIG or sign in tables.LIMIT_WORDS or sign in tables.OPERATOR_WORDS:
        text = f"\\{_BIG.get(sign, sign)}"
    else:
        text = token_latex(Token(Kind.NAME, sign), True).replace("name{", "name*{")
    text += {None: "", True: r"\limits", False: r"\nolimits"}[operator.stacked]
    return text + _script("_", operator.lower) + _script("^", operator.upper) + " "


def _fence(fence: Fence, following: Node | None, tight: bool, plain_bars: bool) -> str:
    brackets = fence.left + fence.right
    match fence.body:
        case (Grid(cells, "matrix"),) if brackets in _MATRICES and fence.left:
            if len(cells[0]) <= MOST_MATRIX_COLUMNS and fence.right:
                return _environment(_MATRICES[brackets], _lines(cells, ()))
        case (Grid(cells, "cases"),) if (fence.left, fence.right) == ("{", ""):
            return _environment("cases", _lines(cells, ()))
        case (Fraction(top, bottom, False),) if brackets == "()":
            return f"\\binom{{{_row(top, tight)}}}{{{_row(bottom, tight)}}}"
    body = _row(fence.body, tight, plain_bars=fence.left != "⟨")
    if not brackets and isinstance(following, Scripts) and atoms_in(fence.body) != 1:
        return f"{{{body}}}"
    left, right = _bracket(fence.left), _bracket(fence.right)
    if _reads_back_plainly(fence, plain_bars) and not _TALL.search(body):
        return left + " " * left[-1].isalpha() + body + " " * (len(right) > 2) + right
    return f"\\left{left}{' ' * left[-1].isalpha()}{body}\\right{right}"


def _bracket(sign: str) -> str:
    if sign in ("⟦", "⟧"):
        return "[" if sign == "⟦" else "]"
    return SIGNS[sign].latex if sign in SIGNS else sign or "."


def _reads_back_plainly(fence: Fence, plain_bars: bool) -> bool:
    """Whether these brackets would be paired again without `\\left` and `\\right`."""
    loose = {sign_of(node) for node in fence.body} & BRACKET_SIGNS
    if fence.left in BARS:
        nested = any(isinstance(node, Fence) and node.left in BARS for node in fence.body)
        is_closed = fence.right == fence.left and bool(fence.body) and ends_operand(fence.body[-1])
        return plain_bars and is_closed and not loose and not nested
    return bool(fence.right) and fence.right in CLOSERS.get(fence.left, "") and loose <= set(BARS)


def _grid(grid: Grid) -> str:
    width, body = len(grid.cells[0]), _lines(grid.cells, grid.line_rules)
    if grid.layout == "aligned":
        return _environment("aligned", body)
    if grid.layout == "matrix" and width <= MOST_MATRIX_COLUMNS:
        return _environment("matrix", body)
    columns = [*grid.columns[:width].ljust(width, "l" if grid.layout == "cases" else "c"), ""]
    specification = "".join(["|" * (n in grid.column_rules) + c for n, c in enumerate(columns)])
    return f"\\begin{{array}}{{{specification}}} {body} \\end{{array}}"


def _environment(name: str, body: str) -> str:
    return f"\\begin{{{name}}} {body} \\end{{{name}}}"


def _lines(cells: tuple[tuple[Row, ...], ...], rules: tuple[int, ...]) -> str:
    lines = []
    for number, line in enumerate(cells):
        text = " & ".join([_cell(cell) for cell in line]).lstrip()
        guard = "{}" if text.startswith("[") else ""  # or it would be the option of \\
        lines.append("\\hline " * (number in rules) + guard + text)
    return r" \\ ".join([*lines, *[r"\hline"] * (len(cells) in rules)])


def _cell(row: Row) -> str:
    text = _row(row)
    if row and is_token(row[0], Kind.WORD):
        return text.replace(r"\text{ ", r"\text{", 1)
    return text
