"""Expressions for Maple, Maxima and Mathematica. They are exact, so nothing is optimised."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod

from scarab.engine.codegen.expressions import Binding, Code
from scarab.engine.codegen.form import RECURRENCE
from scarab.engine.codegen.language import calls
from scarab.engine.codegen.naming import Names
from scarab.engine.codegen.options import Options, Routine, Source
from scarab.engine.codegen.rewrites import parsed_rule, rewrite_of
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_WRITTEN_SIZE
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.vocabulary import builtin_vocabulary
from scarab.engine.terms import (
    Constant,
    Decimal,
    Integer,
    Name,
    Term,
    as_integer,
    call,
    fold,
    heads,
    matrix_shape,
    rewrite,
    substitute,
    subterms,
)
from scarab.engine.terms.digits import to_digits


@dataclass(frozen=True)
class System:
    """`words` has constants and operators; `functions` is keyed as a language's is."""

    title: str
    lexer: str
    suffixes: tuple[str, ...]
    words: Mapping[str, str]
    functions: Mapping[str, str]
    reserved: str
    comment: str
    define: str
    assign: str
    preamble: str = ""
    brackets: str = "()"


def _words(text: str) -> dict[str, str]:
    return dict(zip(text.split()[::2], text.split()[1::2], strict=True))


_TRIG = ["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch"]
_COMPARISONS = "< < > > ≤ <= ≥ >= true true false false"
_MATHEMATICA = calls(
    " ".join(f"{name}={name.title()} a{name}=Arc{name.title()}" for name in _TRIG)
    + " sqrt=Sqrt exp=Exp log=Log abs=Abs re=Re im=Im arg=Arg conj=Conjugate sign=Sign floor=Floor"
    " ceiling=Ceiling mod=Mod/2 min=Min/2 max=Max/2 factorial=Factorial binomial=Binomial/2"
    " gamma=Gamma loggamma=LogGamma digamma=PolyGamma polygamma=PolyGamma/2 beta=Beta/2 erf=Erf"
    " uppergamma=Gamma/2 erfc=Erfc erfi=Erfi fresnels=FresnelS fresnelc=FresnelC ei=ExpIntegralEi"
    " expint=ExpIntegralE/2 li=LogIntegral si=SinIntegral ci=CosIntegral shi=SinhIntegral"
    " chi=CoshIntegral lambertw=ProductLog zeta=Zeta zeta=HurwitzZeta/2 polylog=PolyLog/2"
    " besselj=BesselJ/2 bessely=BesselY/2 besseli=BesselI/2 besselk=BesselK/2 airyai=AiryAi"
    " airybi=AiryBi elliptic_k=EllipticK elliptic_e=EllipticE elliptic_e=EllipticE/2"
    " elliptic_f=EllipticF/2 legendre=LegendreP/2 chebyshevt=ChebyshevT/2 chebyshevu=ChebyshevU/2"
    " hermite=HermiteH/2 laguerre=LaguerreL/2 hyper=HypergeometricPFQ/3 diff=D/2 sinc=Sinc"
    " integrate=Integrate/2"
)
SYSTEMS = {
    "maple": System(
        "Maple",
        "text",
        (".mpl",),
        _words(
            f"e exp(1) i I pi Pi inf infinity = = ≠ <> ∧ and ∨ or ¬ not {_COMPARISONS} "
            "eulergamma gamma catalan Catalan"
        ),
        {
            # Maple's arccot has another range, so acot is rewritten.
            **calls(
                " ".join(f"{n} a{n}=arc{n}" if n != "cot" else n for n in _TRIG)
                + " sqrt exp log=ln abs re=Re im=Im arg=argument conj=conjugate sign=signum floor"
                " ceiling=ceil min/2 max/2 factorial binomial/2 gamma=GAMMA loggamma=lnGAMMA erf"
                " digamma=Psi polygamma=Psi/2 beta=Beta/2 uppergamma=GAMMA/2 erfc erfi ei=Ei li=Li"
                " fresnels=FresnelS fresnelc=FresnelC expint=Ei/2 si=Si ci=Ci shi=Shi chi=Chi"
                " lambertw=LambertW zeta=Zeta polylog/2 besselj=BesselJ/2 bessely=BesselY/2"
                " besseli=BesselI/2 besselk=BesselK/2 airyai=AiryAi airybi=AiryBi atan2=arctan/2"
                " legendre=LegendreP/2 chebyshevt=ChebyshevT/2 chebyshevu=ChebyshevU/2 diff/2"
                " hermite=HermiteH/2 laguerre=LaguerreL/2 hyper=hypergeom/3 integrate=int/2"
            ),
            "integrate/4": "int({0}, {1} = {2} .. {3})",
            "sum/4": "sum({0}, {1} = {2} .. {3})",
            "product/4": "product({0}, {1} = {2} .. {3})",
            "limit/3": "limit({0}, {1} = {2})",
            "select": "piecewise({0}, {1}, {2})",
            "undefined": "undefined",
            "list": "[{0}]",
            "matrix": "Matrix([{0}])",
        },
        "I D O Pi Psi Zeta Beta Chi gamma Catalan infinity and or not if then else end do od for "
        "from to by in while proc local mod union minus use error next break quit done stop",
        "# {0}",
        "{name} := ({arguments}) -> {value};",
        "{name} := {value};",
    ),
    "maxima": System(
        "Maxima",
        "maxima",
        (".mac",),
        _words(
            f"e %e i %i pi %pi inf inf = = ≠ # ∧ and ∨ or ¬ not {_COMPARISONS} "
            "eulergamma %gamma catalan %catalan"
        ),
        {
            **calls(
                " ".join(f"{n} a{n}" if n != "cot" else n for n in _TRIG)
                + " sqrt exp log abs re=realpart im=imagpart arg=carg conj=conjugate sign=signum"
                " floor ceiling mod/2 min/2 max/2 factorial binomial/2 gamma loggamma=log_gamma"
                " beta/2 uppergamma=gamma_incomplete/2 erf erfc erfi fresnels=fresnel_s atan2/2"
                " fresnelc=fresnel_c ei=expintegral_ei expint=expintegral_e/2 li=expintegral_li"
                " si=expintegral_si ci=expintegral_ci shi=expintegral_shi chi=expintegral_chi"
                " lambertw=lambert_w zeta besselj=bessel_j/2 bessely=bessel_y/2 diff/2 diff/3"
                " besseli=bessel_i/2 besselk=bessel_k/2 airyai=airy_ai airybi=airy_bi sum/4"
                " elliptic_k=elliptic_kc elliptic_e=elliptic_ec elliptic_e/2 elliptic_f/2 limit/3"
                " legendre=legendre_p/2 chebyshevt=chebyshev_t/2 chebyshevu=chebyshev_u/2"
                " hermite/2 laguerre/2 hyper=hypergeometric/3 integrate/2 integrate/4 product/4"
            ),
            heads.EQUAL: "equal({0}, {1})",  # for =, 0.0 is not 0
            heads.UNEQUAL: "notequal({0}, {1})",
            "digamma/1": "psi[0]({0})",
            "polygamma/2": "psi[{0}]({1})",
            "polylog/2": "li[{0}]({1})",
            "select": "(if {0} then {1} else {2})",
            "undefined": "und",
            "list": "[{0}]",
            "matrix": "matrix({0})",
        },
        "inf minf infinity und ind and or not if then else elseif do for from step thru while "
        "unless next in true false domain values functions labels numer simp lambda",
        "/* {0} */",
        "{name}({arguments}) := {value}$",
        "{name}: {value}$",
        "domain: complex$",  # or else Maxima takes (-8)^(1/3) as -2
    ),
    "mathematica": System(
        "Mathematica",
        "mathematica",
        (".wl",),
        _words(
            f"{_COMPARISONS} e E i I pi Pi inf Infinity = == ≠ != ∧ && ∨ || ¬ ! "
            "true True false False eulergamma EulerGamma catalan Catalan"
        ),
        {
            **{key: text.replace("(", "[").replace(")", "]") for key, text in _MATHEMATICA.items()},
            "atan2/2": "ArcTan[{1}, {0}]",
            "diff/3": "D[{0}, {{{1}, {2}}}]",
            "integrate/4": "Integrate[{0}, {{{1}, {2}, {3}}}]",
            "sum/4": "Sum[{0}, {{{1}, {2}, {3}}}]",
            "product/4": "Product[{0}, {{{1}, {2}, {3}}}]",
            "limit/3": "Limit[{0}, {1} -> {2}]",
            "select": "Piecewise[{{{{{1}, {0}}}}}, {2}]",
            "undefined": "Indeterminate",
            "list": "{{{0}}}",
            "matrix": "{{{0}}}",
        },
        "C D E I K N O Pi Gamma Beta Zeta Re Im Infinity",
        "(* {0} *)",
        "{name}[{patterns}] := {value}",
        "{name} = {value};",
        brackets="[]",
    ),
}
_MOD = "x - y*floor(x/y)"


def system_source(routines: Sequence[Routine], options: Options) -> Source:
    system = SYSTEMS[options.language]
    writer = _Writer(system)
    lines = [system.preamble] * bool(system.preamble and options.form != "expression")
    for routine in routines:
        values = [writer.text(output.term) for output in routine.outputs]
        if options.form == "expression":
            lines += values
            continue
        lines += [system.comment.format(f"Valid if {term_text(c)}") for c in routine.conditions]
        lines += [system.comment.format(f"Leaves out {term_text(o)}") for o in routine.dropped]
        if options.form == "function" and len(values) == 1:
            names = [writer.name(argument.name) for argument in routine.arguments]
            arguments, patterns = ", ".join(names), ", ".join(f"{name}_" for name in names)
            name = writer.name(routine.name)
            lines.append(
                system.define.format(
                    name=name, arguments=arguments, patterns=patterns, value=values[0]
                )
            )
        else:
            for output, value in zip(routine.outputs, values, strict=True):
                lines.append(system.assign.format(name=writer.name(output.name), value=value))
    return Source("\n".join(lines) + "\n" * (options.form != "expression"))


def _indexed_below_one(term: Term) -> set[Term]:
    """The arrays that have an index below 1, as it stands or where the sums round it start."""
    loops = [part for part in subterms(term) if part.head in ("sum", "product")]
    starts = {loop.args[1]: loop.args[2] for loop in loops if len(loop.args) == 4}

    def least(part: Term, values: list[int | None]) -> int | None:
        known = [value for value in values if value is not None]
        if values and len(known) == len(values):
            results = {heads.ADD: sum(known), heads.MULTIPLY: prod(known), heads.NEGATE: -known[0]}
            return results.get(part.head)
        return as_integer(starts.get(part, part))

    entries = [part for part in subterms(term) if part.head == heads.INDEX]
    firsts = [(entry.args[0], fold(index, least)) for entry in entries for index in entry.args[1:]]
    return {array for array, first in firsts if first is not None and first < 1}


class _Writer:
    def __init__(self, system: System) -> None:
        self._system = system
        is_mathematica = system.brackets == "[]"
        self._names = Names(
            system.reserved.split(), ignores_case=False, underscores=not is_mathematica
        )
        self._claimed: dict[str, str] = {}
        self._outputs: set[Term] = set()  # an equation among these is no test
        self._indexed_below_one: set[Term] = set()  # a[[0]] is no entry of a Mathematica list

    def name(self, wanted: str) -> str:
        if wanted not in self._claimed:
            # Mathematica's own names are all capitalised words.
            clashes = self._system.brackets == "[]" and wanted[0].isupper() and len(wanted) > 1
            self._claimed[wanted] = self._names.claim(wanted + "0" * (clashes and wanted.isalpha()))
        return self._claimed[wanted]

    def text(self, term: Term) -> str:
        if term.size > MAX_WRITTEN_SIZE:
            raise LimitError("This is too large to write out.")
        for part in sorted({p.name for p in subterms(term) if isinstance(p, Name)}, key=len):
            self.name(part)
        self._indexed_below_one |= _indexed_below_one(term)
        term = rewrite(term, self._in_its_functions)
        self._outputs = set(subterms(term, stop=lambda part: part.head != heads.LIST))
        return fold(term, self._code).text

    def _in_its_functions(self, term: Term) -> Term:
        head, operands = term.head, term.args
        if head == "log" and len(operands) == 2:
            return call(heads.DIVIDE, *[call("log", part) for part in operands])
        if head == "root":
            return call(heads.POWER, operands[0], call(heads.DIVIDE, Integer(1), operands[1]))
        if head in ("min", "max") and len(operands) > 2:
            return call(head, operands[0], self._in_its_functions(call(head, *operands[1:])))
        if head == RECURRENCE:
            raise ScarabError(f"A recurrence is no expression in {self._system.title}.")
        rule = parsed_rule(_MOD) if head == "mod" else rewrite_of(head, head != "heaviside")
        if rule is None or f"{head}/{len(operands)}" in self._system.functions:
            return term
        instance = substitute(rule, dict(zip((Name("x"), Name("y")), operands, strict=False)))
        return rewrite(instance, _real_csgn) if head == "csgn" else instance

    def _code(self, term: Term, operands: list[Code]) -> Code:
        system, head = self._system, term.head
        match term:
            case Integer(value):
                return Code(to_digits(value))
            case Decimal(text):
                return Code(text.replace("e", "*^") if system.brackets == "[]" else text)
            case Name(name):
                return Code(self.name(name))
            case Constant(name) if name in system.words:
                return Code(system.words[name])
        if head in heads.ARITHMETIC:
            return _arithmetic(term, operands)
        if head in heads.RELATIONS and head in system.functions and term not in self._outputs:
            return Code(system.functions[head].format(*[operand.text for operand in operands]))
        if head == heads.INDEX:
            inside = ", ".join(operand.text for operand in operands[1:])
            is_list = system.brackets == "[]" and term.args[0] not in self._indexed_below_one
            inside = f"[{inside}]" if is_list else inside
            return Code(f"{operands[0].within(Binding.ATOM)}[{inside}]")
        if head in system.words and operands:
            sides = [operand.within(Binding.SUM) for operand in operands]
            sign = system.words[head]
            return Code(
                f"{sign} {sides[0]}" if len(sides) == 1 else f" {sign} ".join(sides), Binding.LOGIC
            )
        texts = [operand.text for operand in operands]
        if head == heads.IF:
            return Code("\0".join(texts))
        if head == "cases":
            result = system.functions["undefined"]
            for branch, condition in [text.split("\0") for text in reversed(texts)]:
                is_last = condition == system.words["true"]
                result = (
                    branch
                    if is_last
                    else system.functions["select"].format(condition, branch, result)
                )
            return Code(f"({result})")
        if head == heads.LIST:
            return Code(
                system.functions["matrix" if matrix_shape(term) else "list"].format(
                    ", ".join(texts)
                )
            )
        is_by_two = head == "diff" and len(operands) == 3 and isinstance(term.args[2], Name)
        if (template := system.functions.get(f"{head}/{len(operands)}")) and not is_by_two:
            return Code(template.format(*texts))
        if not head.isalnum() or head in builtin_vocabulary().builtin_functions:
            what = f"function {head}" if heads.is_function(head) else "form of this part"
            raise ScarabError(f"Scarab knows no {what} in {system.title}.", term)
        return Code(f"{self.name(head)}{system.brackets[0]}{', '.join(texts)}{system.brackets[1]}")


def _real_csgn(term: Term) -> Term:
    rule = rewrite_of("csgn", is_complex=False)
    is_real = term.head == "csgn" and term.args[0].head == "im"
    return substitute(rule, {Name("x"): term.args[0]}) if rule and is_real else term


def _arithmetic(term: Term, operands: list[Code]) -> Code:
    first, *rest = operands
    if term.head == heads.NEGATE:
        return Code("-" + first.within(Binding.PRODUCT), Binding.SUM)
    if term.head == heads.ADD:
        pairs = zip(term.args[1:], rest, strict=True)
        later = [
            f" - {c.text[1:]}" if t.head == heads.NEGATE else f" + {c.within(Binding.PRODUCT)}"
            for t, c in pairs
        ]
        return Code(first.within(Binding.SUM) + "".join(later), Binding.SUM)
    if term.head == heads.POWER:
        return Code("^".join(operand.within(Binding.ATOM) for operand in operands), Binding.PRODUCT)
    pairs = zip(term.args[1:], rest, strict=True)
    later = [c.text if t.head == heads.POWER else c.within(Binding.ATOM) for t, c in pairs]
    return Code(term.head.join([first.within(Binding.PRODUCT), *later]), Binding.PRODUCT)
