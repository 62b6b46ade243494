"""JavaScript. A complex value is an object `{re, im}`."""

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


def _clear(array: Slot, function: Function) -> list[str]:
    value = "({re: 0, im: 0})" if function.is_complex else "0"
    for length in reversed(array.shape):
        value = f"Array.from({{length: {length}}}, () => {value})"
    return [f"const {array.name} = {value};"]


def _wrap(functions: Sequence[Function]) -> list[str]:
    lines: list[str] = []
    for function in functions:
        results = ", ".join(result.name for result in function.results)
        ending = f"return {results};" if len(function.results) == 1 else f"return [{results}];"
        header = f"function {function.name}({', '.join(a.name for a in function.arguments)}) {{"
        lines += [*function.comments, header, *indented([*function.body, ending], "  "), "}", ""]
    return lines[:-1]


JAVASCRIPT = Language(
    name="javascript",
    title="JavaScript",
    lexer="javascript",
    suffixes=(".js", ".mjs", ".ts"),
    comment="//",
    keywords=(
        "arguments await break case catch class const continue debugger default delete do else "
        "enum eval export extends false finally for function if implements import in instanceof "
        "interface let new null package private protected public return static super switch this "
        "throw true try typeof undefined var void while with yield Array"
    ),
    functions={
        **calls(
            "sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs floor "
            "ceiling=ceil sign atan2/2 hypot/2 min/2 max/2 pow/2 whole_power=pow/2 "
            "to_integer=round",
            "Math.{name}",
        ),
        "rem/2": "({a0} % {a1})",
        "c.re": "{a0}.re",
        "c.im": "{a0}.im",
        "pair": "({{re: {0}, im: {1}}})",
        "unsigned": "({0} + 0.0)",
        "undefined": "NaN",
        "infinity": "Infinity",
        "select": "({0} ? {1} : {2})",
        "to_real": "{0}",
        "element": "{0}[{1}]",
    },
    types={"real": ("Number",), "complex": ("Object",)},
    statements=Statements(
        define="const {name} = {value};",
        declare="let {name};",
        start="let {name} = {value};",
        assign="{name} = {value};",
        if_="if ({value}) {{",
        else_if="}} else if ({value}) {{",
        else_="}} else {{",
        end_if="}}",
        loop="for (let {name} = {first}; {name} <= {last}; {name}++) {{",
        end_loop="}}",
    ),
    clear=_clear,
    wrap=_wrap,
    fold_line=lambda line: broken(line, 100),
    nests_indices=True,
    has_complex=False,
    indent="  ",
)
