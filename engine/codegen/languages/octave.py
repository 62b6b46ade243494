"""Octave and MATLAB, on scalars."""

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
from scarab.engine.terms import heads


def _clear(array: Slot, function: Function) -> list[str]:
    rows, columns = (*array.shape, 1)[:2]
    return [f"{array.name} = zeros({rows}, {columns}, '{function.type}');"]


def _wrap(functions: Sequence[Function]) -> list[str]:
    lines: list[str] = []
    for function in functions:
        names = [argument.name for argument in function.arguments]
        results = ", ".join(result.name for result in function.results)
        results = f"[{results}]" if len(function.results) > 1 else results
        inside = [f"{name} = single({name});" for name in names * function.single]
        inside = [*function.comments, *inside, *function.body]
        lines += [
            f"function {results} = {function.name}({', '.join(names)})",
            *indented(inside, "  "),
            "end",
            "",
        ]
    return lines[:-1]


OCTAVE = Language(
    name="octave",
    title="Octave and MATLAB",
    lexer="octave",
    suffixes=(".m",),
    comment="%",
    keywords=(
        "break case catch classdef continue do else elseif end endfor endfunction endif endswitch "
        "endwhile for function global if otherwise parfor persistent return spmd switch try until "
        "unwind_protect while"
    ),
    library="zeros single",
    functions={
        **calls(
            "sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs floor "
            "mod/2 ceiling=ceil sign erf erfc gamma loggamma=gammaln digamma=psi atan2/2 "
            "hypot/2 min/2 "
            "max/2 besselj/2 bessely/2 besseli/2 besselk/2 complex/2 to_integer=round c.re=real "
            "c.im=imag c.abs c.conj c.library_sqrt=sqrt c.exp c.sin c.cos c.tan c.sinh c.cosh "
            "c.tanh"
        ),
        "airyai": "real(airy(0, {0}))",
        "airybi": "real(airy(2, {0}))",
        "pow/2": "{a0}^{a1}",
        "whole_power": "{a0}^{1}",
        "unsigned": "({0} + 0.0)",
        "undefined": "NaN",
        "infinity": "Inf",
        "to_real": "{0}",
        "element": "{0}({1})",
    },
    types={"real": ("double", "single"), "complex": ("double", "single")},
    statements=Statements(
        define="{name} = {value};",
        start="{name} = {value};",
        assign="{name} = {value};",
        loop="for {name} = ({first}):({last})",
    ),
    clear=_clear,
    wrap=_wrap,
    operators={heads.UNEQUAL: "~=", heads.NOT: "~"},
    fold_line=lambda line: broken(line, 100, ending=" ..."),
    index_base=1,
    indent="  ",
)
