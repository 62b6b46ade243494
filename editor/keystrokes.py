"""What typing one character does."""

import unicodedata

from scarab.editor import structures
from scarab.editor.brackets import OPENERS, bracket
from scarab.editor.grids import after_separator
from scarab.editor.importing import insert_row
from scarab.editor.motion import to_hole
from scarab.editor.sign_words import OPERATOR_WORDS, spelt_out
from scarab.editor.state import Direction, EditState
from scarab.editor.structures import Script, atom_of, can_leave, leave
from scarab.editor.subterms import ready_to_wrap
from scarab.engine.notation.characters import BIG_OPERATORS, LETTER_NAMES, SIGN_SPELLINGS
from scarab.engine.notation.nodes import (
    BigOperator,
    Fence,
    Font,
    Kind,
    Node,
    Space,
    Token,
    digits,
    is_token,
    name,
    symbol,
)
from scarab.engine.notation.symbols import BRACKETS, Atom
from scarab.engine.notation.vocabulary import Vocabulary

# Pairs of keys and lookalike characters, with the sign that each stands for.
_SPELLINGS = {**SIGN_SPELLINGS, "´": "'", **{pair: pair for pair in (":=", "::", "..", "!!")}}
_SCRIPT_KEYS: dict[str, Script] = {"^": "superscript", "_": "subscript"}
_SCRIPT_FORMS: dict[str, Script] = {"<super>": "superscript", "<sub>": "subscript"}
_WRAPPING = frozenset("/^_([{|√")
# Slots that TeX fills from a group in braces.
_GROUP_SLOTS = {*_SCRIPT_FORMS.values(), "numerator", "denominator", "radicand", "base"}
_GROUP_SLOTS |= {"lower", "upper"}
_OWN_LIMITS = (("_", "lower"), ("^", "upper"))
_CIRCUMFLEX = "\N{COMBINING CIRCUMFLEX ACCENT}"


def type_character(state: EditState, character: str, vocabulary: Vocabulary) -> EditState:
    """The state after one key. Letters go in singly, for `names.recognise` to join."""
    character = _SPELLINGS.get(character, character)
    if character.isspace():
        return _space(state, vocabulary)
    if not character.isprintable():
        return state
    if character in _WRAPPING:
        state = ready_to_wrap(state)
    if not character.isascii() and (special := _unicode(state, character, vocabulary)):
        return special
    if character.isalpha():
        return spelt_out(_letter(state, character), vocabulary)
    before = None if state.selection else state.neighbour(Direction.BACKWARD)
    if isinstance(before, Token) and (joined := _SPELLINGS.get(before.text + character)):
        return _sign(state.spliced(state.around(1, 0), ()), joined, vocabulary)
    if character in "0123456789.":
        return state.inserted(digits(character))
    return _sign(state, character, vocabulary)


def continues_power(last: str, character: str) -> bool:
    """A dead key raises one character only, so `x^10` arrives as `x¹0` and `e^-x` as `e⁻x`."""
    if not last or unicodedata.decomposition(character).startswith("<super>"):
        return False
    return last in "⁻⁺" or (last in "⁰¹²³⁴⁵⁶⁷⁸⁹" and character in "0123456789.")


def _letter(state: EditState, letter: str) -> EditState:
    state = state.inserted(name(letter))
    tokens = letters_before(state)
    if not _spelt(tokens).endswith("sqrt"):
        return state
    rest = tuple(map(name, _spelt(tokens).removesuffix("sqrt")))
    return structures.radical(state.spliced(state.around(len(tokens), 0), rest))


def _sign(state: EditState, sign: str, vocabulary: Vocabulary) -> EditState:
    if _is_idle_space(state, sign):
        state = state.spliced(state.around(1, 0), ())
    if sign in ("(", ":="):
        state = spelt_out(state, vocabulary, sign)
    if (as_in_tex := _tex_habit(state, sign)) is not None:
        return as_in_tex
    if sign == "/":
        return structures.fraction(state)
    if sign == "_" and _continues_command(state, vocabulary):
        return state.inserted(symbol("_"))
    if sign in _SCRIPT_KEYS:
        return structures.script(_with_big_operator(state, vocabulary), _SCRIPT_KEYS[sign])
    if sign == "(" and _ends_function_name(state, vocabulary):
        state = leave(state)
    if sign in BRACKETS or sign in OPENERS:
        return bracket(state, sign)
    if atom_of(symbol(sign)) in (Atom.RELATION, Atom.PUNCTUATION):
        # These mean nothing in an exponent or a denominator, so `x^2=4` and `diff(1/x,x)` leave it.
        while can_leave(state):
            state = leave(state)
    return (after_separator(state, sign) if sign in ",;" else None) or state.inserted(symbol(sign))


def _ends_function_name(state: EditState, vocabulary: Vocabulary) -> bool:
    """Whether a bracket here opens an argument: `sin^2(x)`, `log_2(8)`, `y_1(t)`."""
    if not can_leave(state) or state.slot not in _SCRIPT_FORMS.values():
        return False
    base = state.exited().stepped(-1).neighbour(Direction.BACKWARD)
    is_function = isinstance(base, Token) and vocabulary.is_bare(base.text)
    script = state.current_row[state.current_row[0] == symbol("-") :]
    is_plain = len(script) == 1 or all(is_token(node, Kind.NUMBER) for node in script)
    return is_plain and (is_function or state.slot == "subscript")


def _tex_habit(state: EditState, sign: str) -> EditState | None:
    """Those who type `x^{n+1}` or `\\sum_{k=1}^{n}` mean no sets, and no second script."""
    if state.slot not in _GROUP_SLOTS or state.selection:
        return None
    if not state.current_row and (sign == "{" or (sign, state.slot) in _OWN_LIMITS):
        return state
    if sign != "}" or _is_in_braces(state):
        return None
    onward = to_hole(state, Direction.FORWARD)
    is_sibling = onward and onward.caret.address and onward.exited() == state.exited()
    return onward if is_sibling else state.exited()


def _is_in_braces(state: EditState) -> bool:
    while (parent := state.parent) is not None and not isinstance(parent, Fence):
        state = state.exited()
    return parent is not None and parent.right == "}"


def _unicode(state: EditState, character: str, vocabulary: Vocabulary) -> EditState | None:
    if character in LETTER_NAMES:
        return insert_row(state, (name(LETTER_NAMES[character]),), vocabulary)
    if character == "√":
        return structures.radical(state)
    if character in BIG_OPERATORS:
        return state.inserted(BigOperator(character))
    # A dead circumflex key delivers `^2` as `²` and `^a` as `â`.
    plain = unicodedata.normalize("NFKD", character)
    if slot := _SCRIPT_FORMS.get(unicodedata.decomposition(character).partition(" ")[0]):
        plain = _SPELLINGS.get(plain, plain)
        node = digits(plain) if plain.isdigit() else name(plain) if plain.isalpha() else None
        return structures.script(state, slot).inserted(node or symbol(plain)).exited()
    if plain[1:] == _CIRCUMFLEX:
        return structures.script(state, "superscript").inserted(name(plain[0]))
    return None


def _space(state: EditState, vocabulary: Vocabulary) -> EditState:
    """Leave a script or a fraction, or else part two names or numbers."""
    if state.selection:
        return state.inserted()
    before = state.neighbour(Direction.BACKWARD)
    awaits_argument = isinstance(before, Token) and vocabulary.is_bare(before.text)
    if can_leave(state) and not awaits_argument:
        return leave(state)
    if state.slot in ("lower", "upper") and state.neighbour(Direction.FORWARD) is None:
        return state.exited() if structures.ends_operand(before) else state
    if isinstance(before, Token) and (
        before.kind is not Kind.SYMBOL or before.text in ("!", "!!", "%")
    ):
        return state.inserted(Space())
    return state


def _is_idle_space(state: EditState, sign: str) -> bool:
    """Whether a space before the caret adds nothing to this sign, which brings its own."""
    if state.selection or not isinstance(state.neighbour(Direction.BACKWARD), Space):
        return False
    earlier = state.stepped(-1).neighbour(Direction.BACKWARD)
    # `A [1]` is no index, `2e -3` is not 0.002, and `n! = 6` is no inequality.
    in_number = sign in "+-" and is_token(earlier, Kind.NAME, "e", "E")
    return not (sign in "([" or in_number or is_token(earlier, Kind.SYMBOL))


def _is_letters(node: Node) -> bool:
    return is_token(node, Kind.NAME) or is_token(node, Kind.WORD) or node == symbol("_")


def letters_before(state: EditState) -> list[Token]:
    found: list[Token] = []
    for node in reversed(() if state.selection else state.current_row[: state.caret.index]):
        if not isinstance(node, Token) or node.font is not Font.USUAL or not _is_letters(node):
            break
        found.insert(0, node)
    return found


def _spelt(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)


def _with_big_operator(state: EditState, vocabulary: Vocabulary) -> EditState:
    """A limit makes a sign of its word even in an exponent, where it is otherwise letters."""
    tokens = letters_before(state)
    if (letters := _spelt(tokens)) not in OPERATOR_WORDS or vocabulary.is_users(letters):
        return state
    return state.spliced(state.around(len(tokens), 0), (BigOperator(OPERATOR_WORDS[letters]),))


def _continues_command(state: EditState, vocabulary: Vocabulary) -> bool:
    """Whether an underscore here belongs to a name such as `expand_log`."""
    stems = {known.rpartition("_")[0] for known in vocabulary.builtin_functions if "_" in known}
    return _spelt(letters_before(state)).endswith(tuple(stems))
