"""Rust. It has no complex type of its own, so a complex value is a pair `(re, im)`."""

from collections.abc import Sequence

from scarab.engine.codegen.language import (
    Function,
    Language,
    Slot,
    Statements,
    broken,
    calls,
    indented,
)
from scarab.engine.errors import ScarabError


def _array_of(entry: str, shape: tuple[int, ...]) -> str:
    if not all(shape[1:]):
        raise ScarabError("Rust needs to know how many columns a matrix has.")
    for length in reversed(shape):
        entry = f"[{entry}; {length}]" if length else f"[{entry}]"
    return entry


def _tuple(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def _clear(array: Slot, function: Function) -> list[str]:
    zeros = _array_of("(0.0, 0.0)" if function.is_complex else "0.0", array.shape)
    return [f"let mut {array.name}: {_array_of(function.type, array.shape)} = {zeros};"]


def _wrap(functions: Sequence[Function]) -> list[str]:
    lines: list[str] = []
    for function in functions:
        arguments = [
            f"{a.name}: {'&' * bool(a.shape)}{_array_of(function.type, a.shape)}"
            for a in function.arguments
        ]
        returns = _tuple([_array_of(function.type, result.shape) for result in function.results])
        lines += [
            *function.comments,
            "#[allow(non_snake_case, unused_mut, unused_parens, unused_variables)]",
        ]
        lines.append(f"pub fn {function.name}({', '.join(arguments)}) -> {returns} {{")
        lines += [*indented([*function.body, _tuple([r.name for r in function.results])]), "}", ""]
    return lines[:-1]


RUST = Language(
    name="rust",
    title="Rust",
    lexer="rust",
    suffixes=(".rs",),
    comment="//",
    keywords=(
        "abstract as async await become box break const continue crate do dyn else enum extern "
        "false final fn for gen if impl in let loop macro main match mod move mut override priv "
        "pub ref return self Self static struct super trait true try type typeof unsafe unsized "
        "use virtual where while yield Some None Ok Err"
    ),
    functions={
        **calls(
            "sqrt exp log=ln sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs floor "
            "ceiling=ceil atan2/2 hypot/2 min/2 max/2 pow=powf/2 whole_power=powi/2",
            "{type}::{name}",
        ),
        "rem/2": "({a0} % {a1})",
        "c.re": "{a0}.0",
        "c.im": "{a0}.1",
        "pair": "({0}, {1})",
        "unsigned": "({0} + {zero})",
        "undefined": "{type}::NAN",
        "infinity": "{type}::INFINITY",
        "select": "(if {0} {{ {1} }} else {{ {2} }})",
        "to_real": "({0} as {type})",
        "to_integer": "({type}::round({0}) as i64)",
        "subscript": "({0}) as usize",
        "element": "{0}[{1}]",
    },
    types={"real": ("f64", "f32"), "complex": ("(f64, f64)", "(f32, f32)")},
    statements=Statements(
        define="let {name}: {type} = {value};",
        declare="let {name}: {type};",
        start="let mut {name}: {type} = {value};",
        assign="{name} = {value};",
        if_="if {value} {{",
        else_if="}} else if {value} {{",
        else_="}} else {{",
        end_if="}}",
        loop="for {name} in ({first} as i64)..={last} {{",
        end_loop="}}",
    ),
    clear=_clear,
    wrap=_wrap,
    fold_line=lambda line: broken(line, 100),
    nests_indices=True,
    has_complex=False,
)
