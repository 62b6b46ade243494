"""Python with math and cmath, or with NumPy on arrays. SciPy has the special functions."""

import keyword
import re
from collections.abc import Sequence
from dataclasses import replace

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

_IMPORTS = {"cmath": "cmath", "math": "math", "np": "numpy as np", "scipy": "scipy.special"}


def _wrap(functions: Sequence[Function], on_arrays: bool = False) -> list[str]:
    lines: list[str] = []
    for function in functions:
        names = [argument.name for argument in function.arguments]
        inside = [
            f"{name} = np.asarray({name}, dtype={function.type})" for name in names * on_arrays
        ]
        if on_arrays and any("np.where" in line for line in function.body):
            inside += ['with np.errstate(all="ignore"):  # both sides of a choice are computed']
            inside += indented(function.body)
        else:
            inside += function.body
        results = [result.name for result in function.results]
        if function.is_complex and not on_arrays:
            results = [r.name if r.shape else f"complex({r.name})" for r in function.results]
        header = f"def {function.name}({', '.join(names)}):"
        lines += [
            "",
            "",
            *function.comments,
            header,
            *indented([*inside, f"return {', '.join(results)}"]),
        ]
    text = "\n".join(lines)
    imports = [f"import {m}" for name, m in _IMPORTS.items() if re.search(rf"\b{name}\.", text)]
    return imports + lines if imports else lines[2:]


def _lists(array: Slot, function: Function) -> list[str]:
    row = f"[{'0j' if function.is_complex else '0.0'}] * {array.shape[-1]}"
    return [
        f"{array.name} = "
        + (f"[{row} for _ in range({array.shape[0]})]" if array.shape[1:] else row)
    ]


def _array(array: Slot, function: Function) -> list[str]:
    shapes = [
        f"np.shape({a.name})" + f"[{len(a.shape)}:]" * bool(a.shape) for a in function.arguments
    ]
    shape = f"{array.shape} + np.broadcast_shapes({', '.join(shapes)})"
    return [f"{array.name} = np.zeros({shape}, dtype={function.type})"]


def _folded(line: str) -> list[str]:
    """An assignment continues inside brackets; anything else after a backslash."""
    target, equals, value = line.partition(" = ")
    if len(line) <= 100 or not equals or line.lstrip().startswith("#"):
        return broken(line, 100, ending=" \\")
    return broken(f"{target} = ({value})", 100)


_SCIPY = (
    "erfi digamma ei=expi lambertw besselj=jv/2 bessely=yv/2 besseli=iv/2 besselk=kv/2 "
    "legendre=eval_legendre/2 zeta zeta/2 polygamma/2 beta/2 rf=poch/2 "
    "elliptic_k=ellipk elliptic_e=ellipe elliptic_e=ellipeinc/2 elliptic_f=ellipkinc/2 "
    "c.gamma c.erf c.erfc c.erfi c.digamma"
)
_POLYNOMIALS = calls(
    "chebyshevt=chebyt/2 chebyshevu=chebyu/2 hermite/2 laguerre/2 assoc_laguerre=genlaguerre/3 "
    "gegenbauer/3 jacobi/4",
    "scipy.special.eval_{name}",
)
_SPECIAL = {
    # With a degree that is a float, SciPy sums a series that cancels.
    **{key: text.replace("{0}", "int({0})") for key, text in _POLYNOMIALS.items()},
    **calls(_SCIPY, "scipy.special.{name}"),
    **{
        name: f"scipy.special.{function}({{0}})[{place}]"
        for function, names in {
            "sici": "si ci",
            "shichi": "shi chi",
            "fresnel": "fresnels fresnelc",
            "airy": "airyai airyaiprime airybi airybiprime",
        }.items()
        for place, name in enumerate(names.split())
    },
    "lambertw/1": "scipy.special.lambertw({0}).real",
    "c.lambertw": "scipy.special.lambertw({a0} + 0j)",
    "li": "scipy.special.expi(scipy.special.log1p({a0} - 1))",
    "uppergamma/2": "(scipy.special.gammaincc({0}, {1})*scipy.special.gamma({0}))",
    "lowergamma/2": "(scipy.special.gammainc({0}, {1})*scipy.special.gamma({0}))",
}
_ELEMENTARY = "sqrt exp log sin cos tan sinh cosh tanh hypot/2"
_INVERSES = "asin acos atan asinh acosh atanh atan2/2"
_COMPLEX = "c.exp c.sin c.cos c.tan c.sinh c.cosh c.tanh c.library_sqrt=sqrt"
_SHARED = {
    **_SPECIAL,
    **calls("abs c.abs"),
    "whole_power": "{a0}**{1}",
    "mod/2": "({a0} % {a1})",
    "c.re": "{a0}.real",
    "c.im": "{a0}.imag",
    "unsigned": "({0} + 0.0)",
    "to_real": "{0}",
    "element": "{0}[{1}]",
}
PYTHON = Language(
    name="python",
    title="Python",
    lexer="python",
    suffixes=(".py",),
    comment="#",
    keywords=" ".join([*keyword.kwlist, "range", "math", "cmath", "np", "scipy"]),
    functions={
        **_SHARED,
        **calls(f"{_ELEMENTARY} {_INVERSES} erf erfc gamma loggamma=lgamma pow/2", "math.{name}"),
        **calls(_COMPLEX, "cmath.{name}"),
        **calls("min/2 max/2 complex/2"),
        "floor": "float(math.floor({0}))",
        "c.conj": "{a0}.conjugate()",
        "pi": "math.pi",
        "undefined": "math.nan",
        "infinity": "math.inf",
        "select": "({1} if {0} else {2})",
        "to_integer": "round({0})",
    },
    types={"real": ("float",), "complex": ("complex",)},
    statements=Statements(
        if_="if {value}:",
        else_if="elif {value}:",
        else_="else:",
        end_if="",
        loop="for {name} in range({first}, {last} + 1):",
        end_loop="",
    ),
    clear=_lists,
    wrap=_wrap,
    literal=lambda digits, single: digits.removesuffix(".0"),
    operators={heads.AND: "and", heads.OR: "or", heads.NOT: "not "},
    fold_line=_folded,
    nests_indices=True,
    raises=True,
)
NUMPY = replace(
    PYTHON,
    name="numpy",
    title="NumPy",
    suffixes=(),
    functions={
        **_SHARED,
        **calls(
            f"{_ELEMENTARY} {_COMPLEX} floor ceiling=ceil sign pow=power/2 c.conj", "np.{name}"
        ),
        **calls("asin=arcsin acos=arccos atan=arctan asinh=arcsinh acosh=arccosh", "np.{name}"),
        **calls("atanh=arctanh atan2=arctan2/2 min=minimum/2 max=maximum/2", "np.{name}"),
        **calls("erf erfc gamma loggamma binomial=binom/2", "scipy.special.{name}"),
        "complex": "({0} + {a1}*1j)",
        "copy": "np.copy({0})",  # an entry may be a view of a whole row
        "undefined": "np.nan",
        "infinity": "np.inf",
        "select": "np.where({0}, {1}, {2})",
        "to_real": "{type}({0})",
        "to_integer": "round(float({0}))",
    },
    types={"real": ("np.float64", "np.float32"), "complex": ("np.complex128", "np.complex64")},
    clear=_array,
    literal=lambda digits, single: digits,
    wrap=lambda functions: _wrap(functions, on_arrays=True),
    operators={heads.AND: "&", heads.OR: "|", heads.NOT: "np.logical_not"},
    nests_indices=False,
    branches=False,
)
