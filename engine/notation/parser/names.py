"""A name as an operand, and whether brackets after it make a call."""

import re
from dataclasses import replace

from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Radical,
    Scripts,
    Token,
    is_token,
)
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import bare_arguments, lists
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.dressing import dressed_name, starts_name
from scarab.engine.notation.parser.hints import is_word, near_miss
from scarab.engine.notation.printed import PRINTED
from scarab.engine.notation.symbols import GREEK, NUMBER_SETS
from scarab.engine.terms import (
    CONSTANTS,
    Apply,
    Constant,
    Integer,
    Name,
    Term,
    as_integer,
    heads,
    split_sign,
)
from scarab.engine.terms.digits import from_digits
from scarab.engine.terms.names import derived_head, split_indices

# Functions as print abbreviates them.
_PRINTED_WORDS = {"tr": "trace", "Tr": "trace", "Arg": "arg", "Log": "log", "Ln": "log"}
_PRINTED_WORDS |= {"tg": "tan", "ctg": "cot", "arctg": "atan", "cosec": "csc", "rot": "curl"}
_PRINTED_AS_WORD = {form.letter: f for f, form in PRINTED.items() if form.font is Font.OPERATOR}
_OPERAND_SIGNS = frozenset("%?√∛∜∇∂")


def starts_operand(cursor: Cursor) -> bool:
    """Whether what is here would multiply the operand before it."""
    node = cursor.node
    if isinstance(node, Token):
        if (sign := cursor.sign) in cursor.reading.words:
            return sign not in cursor.reading.after_operand
        if node.kind is Kind.SYMBOL:
            return node.text in _OPERAND_SIGNS or (node.text in ("|", "‖") and not cursor.open_bars)
        return node.kind in (Kind.NAME, Kind.NUMBER)
    return isinstance(node, Fence | Fraction | Radical | Accent | BigOperator | Grid)


def named(cursor: Cursor) -> Part:
    """A name, or a call of it."""
    start, token = cursor.index, cursor.node
    if isinstance(token, Token) and token.font is Font.PRINTED and token.text in PRINTED:
        return _printed_call(cursor, token.text)
    if isinstance(token, Token) and (function := _printed_word(cursor, token)):
        return _printed_call(cursor, function)
    term = dressed_name(cursor)
    if _is_round(cursor) and cursor.touches and not cursor.reading.is_plain:
        term = Name("O") if term is Name("O_cal") else term
        _warn_of_letter(cursor, term)
    name_part = cursor.leaf(term, start)
    if term.head == heads.SUBSCRIPT and term.args[0] is Name("log"):
        return _bare_call(cursor, "log", [Part(term.args[1])], start)
    if not isinstance(term, Name):
        letter = repr(split_indices(term)[0]).rstrip("'")
        is_member = letter in cursor.reading.vocabulary.families
        if _is_round(cursor) and (is_member or (cursor.touches and _looks_called(cursor))):
            return _call(cursor, "call", [name_part], start)
        return name_part
    vocabulary = cursor.reading.vocabulary
    spelling, extra = term.name, []
    if spelling.startswith("log_") and not vocabulary.is_users(spelling):
        spelling, extra = "log", [Part(_label_value(spelling[4:]))]
    font = token.font if isinstance(token, Token) else Font.USUAL
    is_operator = font in (Font.UPRIGHT, Font.OPERATOR) and len(spelling) > 1
    if is_operator and not vocabulary.is_users(spelling):
        spelling = _PRINTED_WORDS.get(spelling, spelling)
    if vocabulary.is_bare(spelling) or (is_operator and _is_function_word(cursor, spelling)):
        return _bare_call(cursor, spelling, extra, start)
    if (partial := _partial_call(cursor, spelling, start)) is not None:
        return partial
    if (raised := _raised_call(cursor, spelling, start)) is not None:
        return raised
    if _is_round(cursor) and (_is_call(cursor, spelling) or font is Font.OPERATOR):
        return _call(cursor, vocabulary.function(spelling) or spelling, [], start)
    if font is Font.OPERATOR and not vocabulary.is_users(spelling):
        raise cursor.error(f"{spelling} is not a function that Scarab knows.", start)
    _check_uncalled(cursor, spelling, start)
    if spelling in CONSTANTS and not vocabulary.is_users(spelling):
        name_part.term = CONSTANTS[spelling]
    return name_part


def _printed_word(cursor: Cursor, token: Token) -> str | None:
    """The function that LaTeX's \\operatorname{Li} names. A letter such as J may be anything."""
    function = _PRINTED_AS_WORD.get(token.text) if token.font is Font.OPERATOR else None
    if function is None or cursor.reading.vocabulary.is_users(token.text):
        return None
    is_lowered = any(isinstance(n, Scripts) for n in cursor.row[cursor.index + 1 :][:1])
    return function if is_lowered == (PRINTED[function].lowered is not None) else None


def _warn_of_letter(cursor: Cursor, term: Term) -> None:
    """Letters before a bracket that books use for something else than Scarab does."""
    vocabulary = cursor.reading.vocabulary
    letter, indices = split_indices(term)
    if vocabulary.is_users(repr(term)) or repr(letter) in vocabulary.families:
        return
    if term is Name("gamma"):
        cursor.note("γ(…) is read as the gamma function Γ. For a product, put * between.")
    elif term is Name("K_cal"):
        cursor.note("𝒦 is an ordinary name here. The unwinding number is unwind(z).")
    elif len(indices) == 1 and repr(letter) in ("J", "Y"):
        function = f"bessel{repr(letter).lower()}(n, x)"
        cursor.note(f"{letter!r} is an ordinary name here. The Bessel function is {function}.")


def _printed_call(cursor: Cursor, function: str) -> Part:
    start, lowered = cursor.index, PRINTED[function].lowered
    cursor.advance()
    index = []
    if isinstance(node := cursor.node, Scripts) and node.subscript and node.superscript is None:
        index = [lists.whole(cursor.inside("subscript"))]
        cursor.advance()
    if not _is_round(cursor):
        raise cursor.error(
            f"This stands for {function}, and needs its argument in brackets.", start
        )
    arguments = list(lists.fence_items(cursor))
    arguments[lowered or 0 : lowered or 0] = index
    cursor.advance()
    return cursor.apply(function, arguments, start)


def _label_value(label: str) -> Term:
    return Integer(from_digits(label)) if label.isdecimal() else CONSTANTS.get(label, Name(label))


def _is_round(cursor: Cursor) -> bool:
    node = cursor.node
    return isinstance(node, Fence) and (node.left + node.right == "()" or node.grouping)


def _holds_structure(cursor: Cursor) -> bool:
    """Whether the brackets here are a matrix's or a binomial coefficient's own."""
    fence = cursor.node
    assert isinstance(fence, Fence)
    only = fence.body[0] if len(fence.body) == 1 else None
    is_matrix = isinstance(only, Grid) and only.layout != "cases"
    return is_matrix or (isinstance(only, Fraction) and not only.bar)


def _looks_called(cursor: Cursor) -> bool:
    """Whether the brackets here hold a lone name or number, commas, or a lone call as x(t) is."""
    fence = cursor.node
    assert isinstance(fence, Fence)
    if _holds_structure(cursor) or any(is_token(n, Kind.SYMBOL, "∇") for n in fence.body[-1:]):
        return False
    parts = lists.fence_items(cursor)
    if len(parts) != 1:
        return not parts or lists.as_one(parts) is None
    if parts[0].term.head in heads.RELATIONS and not cursor.reading.is_plain:
        return True  # P(X = 1), u(t = 0)
    negative, magnitude = split_sign(parts[0].term)
    is_leaf = not isinstance(magnitude, Apply)
    if heads.is_function(magnitude.head) and not negative:
        vocabulary = cursor.reading.vocabulary
        is_operation = any(operator.head == magnitude.head for operator in vocabulary.operators)
        return magnitude.head not in vocabulary.builtin_functions and not is_operation
    return is_leaf and not (negative and isinstance(magnitude, Name | Constant))


def _is_symbol_too(spelling: str) -> bool:
    """A function's name that is as often a variable's: g, N, gamma."""
    return len(spelling) == 1 or spelling in GREEK


def _is_function_word(cursor: Cursor, spelling: str) -> bool:
    vocabulary = cursor.reading.vocabulary
    is_ours = spelling in vocabulary.builtin_functions and not vocabulary.is_users(spelling)
    is_set = spelling in NUMBER_SETS and not _is_round(cursor)  # ℚ, unlike ℚ(√5)
    return is_ours and not _is_symbol_too(spelling) and not is_set


def _is_call(cursor: Cursor, spelling: str) -> bool:
    reading = cursor.reading
    function = reading.vocabulary.function(spelling)
    if spelling in reading.vocabulary.user_functions or _is_function_word(cursor, spelling):
        return True
    if reading.vocabulary.is_member(spelling) and not reading.vocabulary.is_users(spelling):
        return True
    if _holds_structure(cursor) or spelling == "pi":
        return False
    if spelling in reading.vocabulary.user_names:
        return len(lists.fence_items(cursor)) > 1 and _looks_called(cursor)
    if function is not None:
        known = functions().get(function)
        fits = known is None or len(lists.fence_items(cursor)) in known.arities
        return (cursor.touches and fits) or _looks_called(cursor)
    if "'" in spelling and cursor.touches:
        reading.called.add(spelling.rstrip("'"))
        return True
    if not cursor.touches:
        return _looks_called(cursor) and len(lists.fence_items(cursor)) > 1
    if (suggestion := near_miss(spelling, reading.vocabulary)) is not None:
        cursor.note(f"{spelling} is not a known function. Did you mean {suggestion}?")
    if _looks_called(cursor):
        reading.called.add(spelling)
    elif spelling not in reading.called:
        reading.multiplied.add(spelling)
        if suggestion is None and is_word(spelling):
            cursor.note(f"{spelling} is not a known function, so it multiplies the bracket.")
    return spelling in reading.called


def _check_uncalled(cursor: Cursor, spelling: str, start: int) -> None:
    vocabulary, node = cursor.reading.vocabulary, cursor.node
    if _is_function_word(cursor, spelling) and len(spelling) > 2 and starts_operand(cursor):
        is_between = start > 0 and spelling in ("mod", "gcd", "dot", "cross")
        example = f"{spelling}({'a, b' if is_between else 'x'})"
        raise cursor.error(f"{spelling} needs round brackets, as in {example}.", start)
    if isinstance(node, Fence) and node.left == "[" and spelling[0].isupper():
        meant = vocabulary.builtin_functions.get(spelling.lower())
        if meant and len(spelling) > 2 and not vocabulary.is_users(spelling):
            message = f"Functions are in lower case and take round brackets: {meant}(x)."
            raise cursor.error(message, start)


def _call(cursor: Cursor, head: str, leading: list[Part], start: int) -> Part:
    if _holds_structure(cursor):
        return cursor.apply(head, [*leading, cursor.expression(Level.ATOM)], start)
    arguments = [*leading, *lists.fence_items(cursor)]
    cursor.advance()
    if head == "call" and arguments and isinstance(first := arguments[0].term, Name | Constant):
        head, arguments = first.name, arguments[1:]
    elif head == "O" and len(arguments) == 2 and arguments[1].term.head == heads.ARROW:
        arguments = [arguments[0], *arguments[1].operands]
    elif head == "derivative":
        head, arguments = _derivative_head(cursor, arguments, start), arguments[2:]
    return cursor.apply(head, arguments, start)


def _derivative_head(cursor: Cursor, arguments: list[Part], start: int) -> str:
    match [part.term for part in arguments]:
        case [Name(function), Apply(heads.LIST, counts), *rest] if len(counts) == len(rest) > 0:
            orders = [count.value for count in counts if isinstance(count, Integer)]
            if len(orders) == len(counts) and max(orders) <= 1000:
                return derived_head(function, orders)
    raise cursor.error(
        "Give the function, its order in each argument, and the arguments, "
        "as in derivative(f, [1, 0], x, y).",
        start,
    )


def _partial_call(cursor: Cursor, function: str, start: int) -> Part | None:
    """`f⁽¹˒⁰⁾(x, y)`, with its order in each argument."""
    match cursor.row[cursor.index : min(cursor.index + 2, cursor.end)]:
        case (Scripts(_, (Fence("(", body),)), Fence("(")):
            text = "".join([node.text if isinstance(node, Token) else "?" for node in body])
            if re.fullmatch(r"[0-9]{1,3}(,[0-9]{1,3})+", text):
                orders = [int(order) for order in text.split(",")]
                cursor.advance()
                if len(lists.fence_items(cursor)) != len(orders):
                    raise cursor.error("This derivative needs one order for each argument.", start)
                return _call(cursor, derived_head(function, orders), [], start)
            if len(body) == 1 and cursor.reading.vocabulary.function(function):
                order = f"diff({function}(x), x, n)"
                raise cursor.error(f"For a derivative of order n, write {order}.", start)
    return None


def _exponent_on_name(cursor: Cursor) -> Part | None:
    """The 2 of `sin^2(x)`, where the brackets belong to the function and not to the 2."""
    if isinstance(cursor.node, Scripts):
        exponent = lists.whole(cursor.inside("superscript"))
        cursor.advance()
        return exponent
    if not cursor.take("^"):
        return None
    start = cursor.index
    negative = cursor.take("-")
    if isinstance(node := cursor.node, Token) and node.kind is Kind.NAME:
        cursor.advance()
        exponent = cursor.leaf(_label_value(node.text), start + negative)
    else:
        exponent = cursor.expression(Level.ATOM)
    return cursor.apply(heads.NEGATE, [exponent], start) if negative else exponent


def _raised_call(cursor: Cursor, spelling: str, start: int) -> Part | None:
    """`f^2(x)` and `erf^2(x + 1)`."""
    function = cursor.reading.vocabulary.function(spelling)
    if function is None:
        return None
    before = cursor.consumed
    exponent = _exponent_on_name(cursor)
    is_call = exponent is not None and _is_round(cursor) and cursor.touches
    if is_call and is_token(cursor.row[cursor.index - 1], Kind.NAME):
        is_call = not _is_symbol_too(spelling)  # in N^f(x), the brackets are f's
    if is_call and (not _is_symbol_too(spelling) or _looks_called(cursor)):
        return _raised(cursor, _call(cursor, function, [], start), exponent, start)
    cursor.move_to(before)
    return None


def _raised(cursor: Cursor, call: Part, exponent: Part | None, start: int) -> Part:
    if exponent is None:
        return call
    if as_integer(exponent.term) != -1:
        return cursor.apply(heads.POWER, [replace(call, span=None), exponent], start)
    function = call.term.head
    known = None if cursor.reading.vocabulary.is_users(function) else functions().get(function)
    if known is None or not known.inverse:
        message = f"The inverse of {function} is not known. For 1 over it, write 1/{function}(x)."
        raise cursor.error(message, start)
    return cursor.apply(known.inverse, list(call.operands), start)


def _bare_call(cursor: Cursor, spelling: str, extra: list[Part], start: int) -> Part:
    head = cursor.reading.vocabulary.builtin_functions[spelling]
    is_argument = bool(cursor.address) and (cursor.node is None or cursor.sign == ",")
    if is_argument and (start == 0 or is_token(cursor.row[start - 1], Kind.SYMBOL, ",")):
        return cursor.leaf(Name(head), start)  # as in rewrite(e, atan)
    exponent = _exponent_on_name(cursor)
    if _is_round(cursor):
        call = _call(cursor, head, [], start)
        head, arguments = call.term.head, list(call.operands)
    elif isinstance(node := cursor.node, Fence) and node.left in ("[", "{") and node.body:
        # LaTeX authors use any brackets. Only commas make these a list.
        arguments = lists.fence_items(cursor)
        if len(arguments) == 1 or head in ("min", "max", "gcd", "lcm"):
            cursor.advance()
        else:
            arguments = [cursor.expression(Level.ATOM)]
    else:
        arguments = [bare_arguments.bare_argument(cursor, spelling)]
        if cursor.sign == "/":
            cursor.note(f"{spelling} x/2 is ({spelling} x)/2. For more inside, use brackets.")
    return _raised(cursor, cursor.apply(head, arguments + extra, start), exponent, start)


def starts_function(cursor: Cursor) -> bool:
    if not starts_name(cursor.node):
        return False
    before = cursor.consumed
    term = dressed_name(cursor)
    spelling = term.name if isinstance(term, Name) else ""
    found = bool(spelling) and (
        _is_function_word(cursor, spelling)
        or spelling.startswith("log_")
        or (_is_round(cursor) and _is_call(cursor, spelling))
    )
    cursor.move_to(before)
    return found
