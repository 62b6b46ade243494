"""Fortran 2008, and fixed-form Fortran 77 with the extensions that all its compilers have."""

from collections.abc import Mapping, Sequence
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
from scarab.engine.errors import ScarabError
from scarab.engine.terms import heads

_NAMES_A_LINE = 8
_PORTABLE = {"real(real64)": "real(kind(1d0))", "real(real32)": "real"}
_PORTABLE |= {"complex(real64)": "complex(kind(1d0))", "complex(real32)": "complex"}


def declarations(names_by_type: Mapping[str, Sequence[str]], in_module: bool = False) -> list[str]:
    lines = []
    for kind, names in names_by_type.items():
        spelt = kind if in_module else _PORTABLE.get(kind, kind)
        joint = " ::" * (in_module or kind in _PORTABLE)
        for start in range(0, len(names), _NAMES_A_LINE):
            lines.append(f"{spelt}{joint} {', '.join(names[start : start + _NAMES_A_LINE])}")
    return lines


def _assumed(slot: Slot) -> str:
    """A matrix may be larger than the part that the formula uses."""
    return f"{slot.name}(:, :)" if len(slot.shape) == 2 else _dimensioned(slot)


def _dimensioned(slot: Slot) -> str:
    if len(slot.shape) == 2 and not slot.shape[0]:
        raise ScarabError(f"Fortran 77 needs to know the size of {slot.name}.")
    lengths = ", ".join(str(length or "*") for length in slot.shape)
    return f"{slot.name}({lengths})" if lengths else slot.name


def _header(function: Function) -> tuple[str, str]:
    slots = [*function.arguments, *([] if function.returns_scalar else function.results)]
    kind = "function" if function.returns_scalar else "subroutine"
    return kind, f"{kind} {function.name}({', '.join(slot.name for slot in slots)})"


def _module(functions: Sequence[Function]) -> list[str]:
    name, kind = f"{functions[-1].name}_module", "real32" if functions[0].single else "real64"
    lines = [f"module {name}", f"  use, intrinsic :: iso_fortran_env, only: {kind}"]
    if any("ieee_" in line for function in functions for line in function.body):
        lines.append("  use, intrinsic :: ieee_arithmetic")
    lines += [
        "  implicit none",
        "  private",
        *[f"  public :: {f.name}" for f in functions],
        "contains",
    ]
    for function in functions:
        unit, header = _header(function)
        intent = "" if function.returns_scalar else ", intent(out)"
        inside = [f"{function.type}, intent(in) :: {_assumed(a)}" for a in function.arguments]
        inside += [f"{function.type}{intent} :: {_dimensioned(r)}" for r in function.results]
        inside += [*declarations(function.locals, in_module=True), *function.body]
        header += f" result({function.results[0].name})" * function.returns_scalar
        procedure = [f"pure {header}", *indented(inside, "  "), f"end {unit} {function.name}"]
        lines += ["", *indented([*function.comments, *procedure], "  ")]
    return [*lines, "", f"end module {name}"]


def _procedures(functions: Sequence[Function]) -> list[str]:
    lines: list[str] = []
    for function in functions:
        typed = f"{function.type} " * function.returns_scalar
        slots = [*function.arguments, *function.results]
        lines += [*function.comments, typed + _header(function)[1], "implicit none"]
        lines += [f"{function.type} {_dimensioned(slot)}" for slot in slots]
        lines += [*declarations(function.locals), *function.body]
        lines += [f"{function.name} = {function.results[0].name}"] * function.returns_scalar
        lines += ["end", ""]
    return lines[:-1]


def _clear_by_loops(array: Slot, function: Function) -> list[str]:
    counters = [f"{array.name}_{letter}" for letter in "ij"[: len(array.shape)]]
    function.locals["integer"] += counters
    lines = [f"{array.name}({', '.join(counters)}) = 0"]
    for counter, length in zip(counters, array.shape, strict=True):
        lines = [f"do {counter} = 1, {length}", *indented(lines, "  "), "end do"]
    return lines


def _fixed_form(line: str) -> list[str]:
    """Statements fill columns 7 to 72. A mark in column 6 continues one."""
    if not line or line.startswith("C     "):
        return [line]
    first, *later = broken(line, 66, start="  ")
    return [" " * 6 + first, *["     &" + part for part in later]]


def _literal(digits: str, single: bool) -> str:
    return digits if single else digits.replace("e", "d") if "e" in digits else f"{digits}d0"


_SHARED = {
    **calls(
        "sqrt exp log sin cos tan asin acos atan sinh cosh tanh abs atan2/2 min/2 max/2 "
        "truncate=aint c.abs c.conj=conjg c.library_sqrt=sqrt c.exp c.sin c.cos"
    ),
    "pow/2": "{a0}**{a1}",
    "whole_power": "{a0}**{1}",
    "unsigned": "({0} + {zero})",
    "to_real": "({one}*{0})",
    "to_integer": "nint({0})",
    "element": "{0}({1})",
}
FORTRAN = Language(
    name="fortran",
    title="Fortran",
    lexer="fortran",
    suffixes=(".f90", ".f95", ".f03", ".f08"),
    comment="!",
    keywords="",
    library="iso_fortran_env ieee_arithmetic integer result end if do then else module block",
    functions={
        **_SHARED,
        **calls(
            "asinh acosh atanh erf erfc gamma loggamma=log_gamma hypot/2 mod=modulo/2 c.re=real "
            "c.im=aimag c.tan c.sinh c.cosh c.tanh"
        ),
        "complex": "cmplx({0}, {1}, kind({one}))",
        "undefined": "ieee_value({one}, ieee_quiet_nan)",
        "infinity": "ieee_value({one}, ieee_positive_inf)",
        "select": "merge({1}, {2}, {0})",
    },
    types={
        "real": ("real(real64)", "real(real32)"),
        "complex": ("complex(real64)", "complex(real32)"),
    },
    statements=Statements(
        if_="if ({value}) then",
        else_if="else if ({value}) then",
        end_if="end if",
        loop="do {name} = {first}, {last}",
        end_loop="end do",
    ),
    clear=lambda array, function: [f"{array.name} = 0"],
    wrap=_module,
    literal=_literal,
    operators={heads.UNEQUAL: "/=", heads.AND: ".and.", heads.OR: ".or.", heads.NOT: ".not."},
    fold_line=lambda line: broken(line, 100, ending=" &"),
    index_base=1,
    ignores_case=True,
    declares_first=True,
    indent="  ",
)
_DOTTED = dict(zip("=≠<≤>≥", (".eq.", ".ne.", ".lt.", ".le.", ".gt.", ".ge."), strict=True))
FORTRAN_77 = replace(
    FORTRAN,
    name="fortran77",
    title="Fortran 77",
    lexer="fortranfixed",
    suffixes=(".f", ".for", ".f77"),
    comment="C    ",
    functions={
        **_SHARED,
        "rem/2": "mod({0}, {1})",
        "c.re": "dble({0})",
        "c.im": "dimag({0})",
        "complex": "dcmplx({0}, {1})",
        "single c.re": "real({0})",
        "single c.im": "aimag({0})",
        "single complex": "cmplx({0}, {1})",
    },
    types={"real": ("double precision", "real"), "complex": ("double complex", "complex")},
    # A caller would get the compiler's own function of such a name.
    library=(
        f"{FORTRAN.library} sign dim int float log10 gamma erf erfc asinh acosh atanh hypot floor "
        "sum product size shape scale range index len char time rand second norm2 count"
    ),
    statements=replace(FORTRAN.statements, fail="stop 'No case applies'"),
    clear=_clear_by_loops,
    wrap=_procedures,
    operators={**FORTRAN.operators, **_DOTTED},
    fold_line=_fixed_form,
)
