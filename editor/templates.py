"""What the palette, the Insert menu and completion can put into a formula."""

from dataclasses import dataclass, replace
from functools import cache

from scarab.engine.notation.formatter.leaves import dressed
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Fraction,
    Grid,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    digits,
    name,
    symbol,
    word,
)
from scarab.engine.notation.places import slots_of, with_slot
from scarab.engine.notation.sign_names import BINARY
from scarab.engine.notation.sign_names import RELATIONS as RELATION_SIGNS
from scarab.engine.notation.symbols import GREEK, NUMBER_SETS
from scarab.engine.terms.term import CATALAN, EULER_GAMMA, LABELLED

HERE = symbol("‸")  # takes the selection or, failing that, the caret
_BOX = symbol("▫")


@dataclass(frozen=True)
class Template:
    """`name` follows a backslash. Where `typed` is given, inserting it is typing that."""

    name: str
    title: str
    row: Row
    typed: str = ""
    aliases: tuple[str, ...] = ()

    @property
    def keys(self) -> str:
        """How to get it from a keyboard."""
        if self in FUNCTIONS:
            return self.name
        is_on_keyboard = self.typed and self.typed.isascii()
        return self.typed.strip() if is_on_keyboard else f"\\{self.name}"

    @property
    def face(self) -> Row:
        """How it looks, with a box for each place to fill."""
        if self.name == "cases":  # its words would be too small to read
            return _boxed((Fence("{", (Grid((((),), ((),))),), ""),))
        is_script = isinstance(self.row[0], Scripts)
        return _boxed((HERE, *self.row) if is_script else self.row)


def _boxed(row: Row) -> Row:
    nodes: list[Node] = []
    for node in row or (HERE,):
        for slot, inner in slots_of(node):
            node = with_slot(node, slot, _boxed(inner))
        nodes.append(_BOX if node == HERE else node)
    return tuple(nodes)


def matrix_row(rows: int, columns: int) -> Row:
    return (Fence("[", (Grid((((),) * columns,) * rows),), "]"),)


def _one(name: str, title: str, node: Node, typed: str = "", *aliases: str) -> Template:
    return Template(name, title, (node,), typed, aliases)


def _sign(name: str, title: str, sign: str, typed: str = "", *aliases: str) -> Template:
    return _one(name, title, symbol(sign), typed or sign, *aliases)


def _keyword(text: str, title: str) -> Template:
    return _one(text, title, word(text), f" {text} ")


def _function(text: str) -> Template:
    return Template(text, text, (name(text), Fence("(", (HERE,), ")")))


def _derivative(d: Node) -> Row:
    return (Fraction((d,), (d, HERE)),)


_D = name("d")
_CASES = Grid((((HERE,), (word("if"), Space())), ((), (word("otherwise"),))), "cases")

STRUCTURES = (
    _one("frac", "Fraction", Fraction((HERE,), ()), "/", "over"),
    _one("power", "Exponent", Scripts(superscript=()), "^"),
    _one("subscript", "Subscript", Scripts(subscript=()), "_"),
    _one("sqrt", "Square root", Radical((HERE,))),
    _one("root", "Root", Radical((HERE,), ()), "", "nthroot"),
    _one("abs", "Absolute value", Fence("|", (), "|"), "|"),
    _one("int", "Integral", BigOperator("∫")),
    _one("defint", "Definite integral", BigOperator("∫", (), ())),
    _one("sum", "Sum", BigOperator("∑", (), ())),
    _one("prod", "Product", BigOperator("∏", (), ())),
    _one("lim", "Limit", BigOperator("lim", ())),
    Template("deriv", "Derivative", _derivative(_D), aliases=("dv",)),
    Template("pderiv", "Partial derivative", _derivative(symbol("∂")), aliases=("pdv",)),
    _one("binom", "Binomial coefficient", Fence("(", (Fraction((HERE,), (), bar=False),), ")")),
    _one("cases", "Cases", Fence("{", (_CASES,), ""), "", "piecewise"),
    _one("list", "List", Fence("[", (), "]"), "["),
    _one("floor", "Floor", Fence("⌊", (HERE,), "⌋"), "", "lfloor"),
    _one("ceil", "Ceiling", Fence("⌈", (HERE,), "⌉"), "", "lceil"),
    _one("overline", "Conjugate", Accent("overline", (HERE,)), "", "bar"),
    _one("vec", "Vector arrow", Accent("vec", (HERE,))),
    _one("hat", "Hat", Accent("hat", (HERE,))),
    _one("dot", "Dot above", Accent("dot", (HERE,))),
    _one("ddot", "Two dots above", Accent("ddot", (HERE,))),
)
MATRIX = Template("matrix", "Matrix", matrix_row(2, 2), aliases=("pmatrix", "bmatrix"))
RELATIONS = (
    _sign("ne", "Not equal", "≠", "!=", "neq"),
    _sign("lt", "Less than", "<"),
    _sign("le", "At most", "≤", "<=", "leq"),
    _sign("gt", "Greater than", ">"),
    _sign("ge", "At least", "≥", ">=", "geq"),
    _sign("in", "Member of", "∈"),
    _sign("coloneq", "Define as", ":=", "", "define"),
    _sign("to", "Tends to", "→", "->", "rightarrow"),
)
OPERATORS = (
    _sign("pm", "Plus or minus", "±"),
    _sign("times", "Cross product", "×"),
    _sign("otimes", "Outer product", "⊗"),
    _sign("odot", "Elementwise product", "⊙"),
    _one("norm", "Length of a vector", Fence("‖", (HERE,), "‖"), "", "Vert"),
    _sign("cup", "Union", "∪"),
    _sign("cap", "Intersection", "∩"),
    _sign("setminus", "Set difference", "∖"),
    _sign("factorial", "Factorial", "!"),
    _sign("prime", "Prime", "'"),
    _sign("partial", "Partial", "∂"),
    _sign("nabla", "Nabla", "∇"),
    _sign("result", "The previous result", "%"),
    _sign("dots", "Range", ".."),
)
# For `operator`. LaTeX's names for the signs that have no meaning yet.
_FREE_SIGNS = tuple(
    _sign(text, "A sign for an operator of your own", sign)
    for text, sign in (BINARY | RELATION_SIGNS).items()
    if sign in "⊕⊖⊘⋆∘⋄∧∨†‡⊞⊠⋉⋊◁▷∥⟂⋈"
)


def _coordinates(system: str, *names: str) -> Template:
    listed = tuple([node for text in names for node in (symbol(","), name(text))][1:])
    row = (word("set"), name("coordinates"), symbol("="), name(system), Fence("(", listed, ")"))
    typed = f"set coordinates = {system}({', '.join(names)})"
    return Template(system, f"{system.capitalize()} coordinates", row, typed)


STATEMENTS = (
    _one("depends", "Dependence: depends u on x, t", word("depends"), "depends "),
    _one("rule", "Rule: rule r: f(?a) → ?a", word("rule"), "rule r: "),
    _one("operator", "Operator: operator a ⊕ b", word("operator"), "operator "),
    _one("noncommuting", "Noncommuting names", word("noncommuting"), "noncommuting "),
    _coordinates("cartesian", "x", "y", "z"),
    _coordinates("polar", "r", "theta"),
    _coordinates("cylindrical", "r", "theta", "z"),
    _coordinates("spherical", "r", "theta", "phi"),
)
CONSTANTS = (
    _one("infty", "Infinity", name("inf"), "∞"),
    *(_one(text, text, name(text), glyph) for text, glyph in NUMBER_SETS.items()),
    _one("hbar", "h bar", name("hbar"), "ℏ"),
    Template("eulergamma", "Euler's constant", dressed(LABELLED[EULER_GAMMA])),
    Template("catalan", "Catalan's constant", dressed(LABELLED[CATALAN])),
)
KEYWORDS = (
    _keyword("assume", "Assume"),
    _keyword("where", "Where"),
    _keyword("and", "And"),
    _keyword("or", "Or"),
    _keyword("if", "If"),
    _keyword("for", "For"),
)
GREEK_LETTERS = tuple(_one(text, text, name(text)) for text in GREEK)
LATIN_LETTERS = tuple(
    _one(letter, letter, name(letter), letter)
    for letter in "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
)
_FUNCTION_NAMES = "sin cos tan asin acos atan sinh cosh tanh exp log ln re im arg"
FUNCTIONS = tuple(map(_function, _FUNCTION_NAMES.split()))


def _key(character: str, title: str = "") -> Template:
    node = digits(character) if character in "0123456789." else symbol(character)
    return _one(character, title or character, node, character)


KEYPAD = (
    *map(_key, "789"),
    _key("+", "Plus"),
    _key("(", "Open a bracket"),
    _key(")", "Close a bracket"),
    *map(_key, "456"),
    _key("-", "Minus"),
    _one("x", "x", name("x"), "x"),
    _one("pi", "pi", name("pi")),
    *map(_key, "123"),
    replace(_key("*", "Times"), name="cdot"),
    _key("=", "Equals"),
    _key(",", "Comma"),
    _key("0"),
    _key(".", "Decimal point"),
)


@cache
def named_templates() -> dict[str, Template]:
    """Those that completion offers."""
    times = next(template for template in KEYPAD if template.name == "cdot")
    groups = (STRUCTURES, (MATRIX, times), GREEK_LETTERS, RELATIONS, OPERATORS, CONSTANTS)
    return {template.name: template for group in (*groups, _FREE_SIGNS) for template in group}
