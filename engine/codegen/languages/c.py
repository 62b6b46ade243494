"""C99. Real code is also C++."""

from collections.abc import Sequence
from math import prod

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
    index = f"{array.name}_i"
    loop = f"for (int {index} = 0; {index} < {prod(array.shape)}; {index}++)"
    return [loop, f"    {array.name}[{index}] = 0;"]


def _wrap(functions: Sequence[Function]) -> list[str]:
    lines = ["#include <complex.h>"] * functions[0].is_complex + ["#include <math.h>"]
    for function in functions:
        kind = function.type
        arguments = [
            f"const {kind} *{a.name}" if a.shape else f"{kind} {a.name}" for a in function.arguments
        ]
        ending = [f"return {function.results[0].name};"] * function.returns_scalar
        if not function.returns_scalar:
            arguments += [
                f"{kind} {r.name}[{prod(r.shape)}]" if r.shape else f"{kind} *{r.name}"
                for r in function.results
            ]
        header = f"{kind if ending else 'void'} {function.name}({', '.join(arguments) or 'void'})"
        lines += ["", *function.comments, header, "{", *indented([*function.body, *ending]), "}"]
    return lines


_OWN = (
    "sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceiling=ceil "
    "erf erfc gamma=tgamma loggamma=lgamma abs=fabs pow/2 atan2/2 hypot/2 min=fmin/2 max=fmax/2 "
    "rem=fmod/2 "
    "c.re=creal c.im=cimag c.abs=cabs c.conj=conj c.library_sqrt=csqrt c.exp=cexp c.sin=csin "
    "c.cos=ccos c.tan=ctan c.sinh=csinh c.cosh=ccosh c.tanh=ctanh"
)
C = Language(
    name="c",
    title="C",
    lexer="c",
    suffixes=(".c", ".h", ".cc", ".cpp", ".hpp", ".cxx"),
    comment="//",
    keywords=(
        "auto break case char const continue default do else enum extern for goto if inline int "
        "long register restrict return short signed sizeof static struct switch typedef union "
        "unsigned void volatile while main imaginary errno linux unix asm bool catch class delete "
        "explicit export false friend mutable namespace new not operator or and xor private "
        "protected public template this throw true try typeid typename using virtual compl std "
        "alignas alignof bitand bitor concept constexpr consteval constinit decltype noexcept "
        "nullptr requires typeof NAN INFINITY"
    ),
    library=(
        "abs div index round trunc fma exp2 exp10 expm1 log2 log10 log1p logb cbrt remainder nan "
        "gamma signgam j0 j1 jn y0 y1 yn fdim frexp ldexp modf rint finite drem scalb sincos "
        "isnan isinf isfinite signbit copysign carg clog cpow casin cacos catan cproj exit free "
        "printf time clock rand random signal read write stdin stdout HUGE M_E M_PI NULL EOF"
    ),
    functions={
        **calls(_OWN, "{name}{f}"),
        "whole_power": "pow{f}({0}, {1})",
        "complex": "({0} + {a1}*I)",
        "unsigned": "({0} + {zero})",
        "undefined": "NAN",
        "infinity": "INFINITY",
        "select": "({0} ? {1} : {2})",
        "to_real": "({type}){0}",
        "to_integer": "lround({0})",
        "element": "{0}[{1}]",
    },
    types={"real": ("double", "float"), "complex": ("double complex", "float complex")},
    statements=Statements(
        define="const {type} {name} = {value};",
        declare="{type} {name};",
        start="{type} {name} = {value};",
        assign="{name} = {value};",
        if_="if ({value}) {{",
        else_if="}} else if ({value}) {{",
        else_="}} else {{",
        end_if="}}",
        loop="for (long {name} = {first}; {name} <= {last}; {name}++) {{",
        end_loop="}}",
    ),
    clear=_clear,
    wrap=_wrap,
    literal=lambda digits, single: digits + "f" * single,
    fold_line=lambda line: broken(line, 100),
    flattens=True,
    has_complex_powers=False,  # cpow goes through a logarithm, and so leaves a cut by rounding
)
