"""For each language: a main program that calls a function at some points, and how to run it.

The program prints each entry of each result, row by row, as its real and imaginary parts.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import prod

from scarab.engine.codegen.language import Function, Slot

Array = Sequence["complex | Array"]
Points = Sequence[Array]
# An array as code: from its rows of entries, whether it is a matrix, and the entries' type.
Arrays = Callable[[Sequence[Sequence[str]], bool, str], str]


@dataclass(frozen=True)
class Driver:
    file: str
    program: Callable[[str, Function, Points], str]
    build: tuple[str, ...]
    run: tuple[str, ...] = ("./trial",)

    @property
    def tool(self) -> str:
        return (self.build or self.run)[0]


def _nested(rows: Sequence[Sequence[str]], is_matrix: bool, kind: str, whole: str = "{}") -> str:
    lists = ", ".join(f"[{', '.join(row)}]" for row in rows)
    return whole.format(f"[{lists}]" if is_matrix else lists)


def _in_rows(rows: Sequence[Sequence[str]], is_matrix: bool, kind: str) -> str:
    """For Julia and Octave."""
    return "[" + "; ".join((" " if is_matrix else "; ").join(row) for row in rows) + "]"


def _flat(rows: Sequence[Sequence[str]], is_matrix: bool, kind: str) -> str:
    return f"({kind}[]){{{', '.join(entry for row in rows for entry in row)}}}"


def _reshaped(rows: Sequence[Sequence[str]], is_matrix: bool, kind: str) -> str:
    entries = f"[{', '.join(entry for column in zip(*rows, strict=True) for entry in column)}]"
    return f"reshape({entries}, [{len(rows)},{len(rows[0])}])" if is_matrix else entries


def _calls(function: Function, points: Points, real: str, pair: str, arrays: Arrays) -> list[str]:
    """The arguments at each point. The patterns format a real, and a real and imaginary part."""

    def written(z: "complex | Array") -> str:
        if isinstance(z, Sequence):
            rows = [row for row in z if isinstance(row, Sequence)]
            texts = [list(map(written, row)) for row in rows or [z]]
            return arrays(texts, bool(rows), function.type)
        parts = [real.format(part) for part in (z.real, z.imag)]
        return pair.format(*parts) if function.is_complex else parts[0]

    return [", ".join(map(written, point)) for point in points]


def _places(slot: Slot, base: int = 0) -> list[tuple[int, ...]]:
    return list(product(*[range(base, length + base) for length in slot.shape]))


def _c(source: str, function: Function, points: Points) -> str:
    lines = [source, "#include <complex.h>", "#include <stdio.h>", "int main(void)", "{"]
    names = [f"result{n}" for n in range(len(function.results))]
    sizes = [prod(result.shape) for result in function.results]
    lines += [f"{function.type} {name}[{size}];" for name, size in zip(names, sizes, strict=True)]
    for arguments in _calls(function, points, "{!r}", "({} + {}*I)", _flat):
        if function.returns_scalar:
            lines.append(f"result0[0] = {function.name}({arguments});")
        else:
            lines.append(f"{function.name}({', '.join(filter(None, [arguments, *names]))});")
        for name, size in zip(names, sizes, strict=True):
            show = f'printf("%.17g %.17g\\n", creal({name}[n]), cimag({name}[n]));'
            lines.append(f"for (int n = 0; n < {size}; n++) {show}")
    return "\n".join([*lines, "}", ""])


def _fortran(source: str, function: Function, points: Points) -> str:
    is_modern = "(real" in function.type
    lines = [f"use {function.name}_module", "use iso_fortran_env"] if is_modern else []
    lines += [f"{function.type} {function.name}"] * (function.returns_scalar and not is_modern)
    names = [f"result{n}" for n in range(len(function.results))]
    for name, result in zip(names, function.results, strict=True):
        lines.append(
            f"{function.type} {name}" + f"({','.join(map(str, result.shape))})" * bool(result.shape)
        )
    real = "{!r}" + "_8" * (not function.single)
    for arguments in _calls(function, points, real, "({},{})", _reshaped):
        arguments = arguments.replace(", ", ",\n")
        if function.returns_scalar:
            lines.append(f"result0 = {function.name}(\n{arguments})")
        else:
            lines.append(
                f"call {function.name}(\n" + ",\n".join(filter(None, [arguments, *names])) + ")"
            )
        for name, result in zip(names, function.results, strict=True):
            for at in _places(result, 1):
                entry = name + f"({','.join(map(str, at))})" * bool(at)
                lines.append(f"print *, dble({entry}),\ndimag(cmplx({entry}, kind=8))")
    joint = " &\n" if is_modern else "\n     &"
    return source + "".join(f"      {line.replace(chr(10), joint)}\n" for line in [*lines, "end"])


@dataclass(frozen=True)
class _Script:
    """For a language in which results come back as one value, or as several in `brackets`."""

    call: str
    show: str
    pair: str
    brackets: str = "()"
    element: tuple[str, str, str] = ("[", "][", "]")
    base: int = 0
    show_real: str = ""
    whole: str = "{source}\n{calls}\n"
    arrays: Arrays = _nested

    def __call__(self, source: str, function: Function, points: Points) -> str:
        names = [f"result{n}" for n in range(len(function.results))]
        targets = ", ".join(names).join(self.brackets) if names[1:] else names[0]
        show = self.show if function.is_complex else self.show_real or self.show
        opening, between, closing = self.element
        lines = []
        for arguments in _calls(function, points, "{!r}", self.pair, self.arrays):
            lines.append(self.call.format(targets, f"{function.name}({arguments})"))
            for name, result in zip(names, function.results, strict=True):
                for at in _places(result, self.base):
                    index = opening + between.join(map(str, at)) + closing
                    lines.append(show.format(name + index * bool(at)))
        return self.whole.format(source=source, calls="\n".join(lines))


_PYTHON = Driver(
    "trial.py",
    _Script("{} = {}", "print(complex({0}).real, complex({0}).imag)", "complex({}, {})"),
    (),
    (sys.executable, "trial.py"),
)
_RUST = _Script(
    "let {} = {};",
    'println!("{{:e}} {{:e}}", {0}.0, {0}.1);',
    "({}, {})",
    show_real='println!("{{:e}} 0", {0});',
    whole="{source}\nfn main() {{\n{calls}\n}}\n",
    arrays=partial(_nested, whole="&{}"),
)
_JAVASCRIPT = _Script(
    "var {} = {};",
    "console.log({0}.re, {0}.im);",
    "{{re: {}, im: {}}}",
    "[]",
    show_real="console.log({0}, 0);",
)
_OCTAVE = _Script(
    "{} = {};",
    "printf('%.17g %.17g\\n', real({0}), imag({0}));",
    "complex({}, {})",
    "[]",
    ("(", ", ", ")"),
    base=1,
    whole="1;\n{source}\n{calls}\n",
    arrays=_in_rows,
)
_JULIA = _Script(
    "{} = {}",
    'println(Float64(real({0})), " ", Float64(imag({0})))',
    "complex({}, {})",
    "()",
    ("[", ", ", "]"),
    1,
    arrays=_in_rows,
)

DRIVERS = {
    "c": Driver(
        "trial.c", _c, ("gcc", "-std=c99", "-Wall", "-Werror", "trial.c", "-o", "trial", "-lm")
    ),
    "fortran": Driver("trial.f90", _fortran, ("gfortran", "trial.f90", "-o", "trial")),
    "fortran77": Driver(
        "trial.f", _fortran, ("gfortran", "-Werror=line-truncation", "trial.f", "-o", "trial")
    ),
    "python": _PYTHON,
    "numpy": _PYTHON,
    "julia": Driver("trial.jl", _JULIA, (), ("julia", "--startup-file=no", "-O0", "trial.jl")),
    "rust": Driver("trial.rs", _RUST, ("rustc", "trial.rs", "-o", "trial")),
    "javascript": Driver("trial.js", _JAVASCRIPT, (), ("node", "trial.js")),
    "octave": Driver("trial.m", _OCTAVE, (), ("octave-cli", "--quiet", "--norc", "trial.m")),
}
