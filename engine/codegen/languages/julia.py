"""Julia."""

from collections.abc import Sequence

from scarab.engine.codegen.language import Function, Language, Statements, broken, calls, indented


def _wrap(functions: Sequence[Function]) -> list[str]:
    lines: list[str] = []
    for function in functions:
        names = [argument.name for argument in function.arguments]
        inside = [f"{name} = {function.type}.({name})" for name in names]
        inside += [*function.body, f"return {', '.join(r.name for r in function.results)}"]
        header = f"function {function.name}({', '.join(names)})"
        lines += [*function.comments, header, *indented(inside), "end", ""]
    return lines[:-1]


def _literal(digits: str, single: bool) -> str:
    return digits if not single else digits.replace("e", "f") if "e" in digits else f"{digits}f0"


JULIA = Language(
    name="julia",
    title="Julia",
    lexer="julia",
    suffixes=(".jl",),
    comment="#",
    keywords=(
        "baremodule begin break catch const continue do else elseif end export false finally for "
        "function global if import in isa let local macro module quote return struct true try "
        "using where while"
    ),
    library="zeros",
    functions={
        **calls(
            "sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs floor "
            "ceiling=ceil sign atan2=atan/2 hypot/2 min/2 max/2 mod/2 complex/2 c.re=real "
            "c.im=imag c.abs c.conj c.library_sqrt=sqrt c.exp c.sin c.cos c.tan c.sinh c.cosh "
            "c.tanh"
        ),
        "pow/2": "{a0}^{a1}",
        "whole_power": "{a0}^{1}",
        "unsigned": "({0} + {zero})",
        "undefined": "{type}(NaN)",
        "infinity": "{type}(Inf)",
        "select": "({0} ? {1} : {2})",
        "to_real": "{type}({0})",
        "to_integer": "round(Int, {0})",
        "element": "{0}[{1}]",
    },
    types={"real": ("Float64", "Float32"), "complex": ("ComplexF64", "ComplexF32")},
    statements=Statements(loop="for {name} in ({first}):({last})"),
    clear=lambda a, f: [f"{a.name} = zeros({f.type}, {', '.join(map(str, a.shape))})"],
    wrap=_wrap,
    literal=_literal,
    fold_line=lambda line: broken(line, 100),
    index_base=1,
    raises=True,
)
