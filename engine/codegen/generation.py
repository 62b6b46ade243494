"""From routines to source text."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from scarab.engine.codegen import form
from scarab.engine.codegen.algebra_systems import SYSTEMS, system_source
from scarab.engine.codegen.body import Body
from scarab.engine.codegen.expressions import Code, Printer
from scarab.engine.codegen.language import Function, Language, Slot
from scarab.engine.codegen.languages import LANGUAGES, language_named
from scarab.engine.codegen.lowering import Lowering
from scarab.engine.codegen.naming import Names
from scarab.engine.codegen.optimising import operations, optimised
from scarab.engine.codegen.options import Options, Output, Routine, Source
from scarab.engine.codegen.splitting import split
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_WRITTEN_DEPTH, MAX_WRITTEN_SIZE, deep_recursion
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Apply, Term, heads, subterms


def generate(routines: Sequence[Routine], options: Options, avoid: Iterable[str] = ()) -> Source:
    """`avoid` has the names in the code round about, which temporaries must not take."""
    if options.language in SYSTEMS:
        return system_source(routines, options)
    language = language_named(options.language)
    if options.single and len(language.types["real"]) < 2:
        raise ScarabError(f"{language.title} has no single precision.")
    if options.column_major is not None and not language.flattens:
        raise ScarabError(f"{language.title} indexes a matrix by row and column, in its own order.")
    if options.index_base is not None and options.form == "function":
        raise ScarabError("A whole function declares its arrays, with the language's index base.")
    with deep_recursion():
        units = compile_routines(routines, language, options, frozenset(avoid))
    if options.form == "function":
        lines = language.wrap([unit.function for unit in units])
    else:
        lines = [line for unit in units for line in unit.statements()]
    if options.form != "expression":
        lines = [part for line in lines for part in language.fold_line(line)]
    before, after = (sum(unit.counts[n] for unit in units) for n in (0, 1))
    undeclared = tuple(line for unit in units for line in unit.undeclared)
    return Source(
        "\n".join(lines) + "\n" * (options.form != "expression"), before, after, undeclared
    )


def compile_routines(
    routines: Sequence[Routine], language: Language, options: Options, avoid: frozenset[str]
) -> list["Unit"]:
    titles = Names(language.reserved, language.ignores_case).claim_all([r.name for r in routines])
    taken = [*titles, f"{titles[-1]}_module"] if options.form == "function" else []
    units = []
    for routine, title in zip(routines, titles, strict=True):
        units.append(Unit(replace(routine, name=title), language, options, taken, avoid))
        if options.form != "function":  # their temporaries share one scope
            avoid |= {name for names in units[-1].function.locals.values() for name in names}
    return units


class Unit:
    """One routine, lowered, optimised and printed."""

    def __init__(
        self,
        routine: Routine,
        language: Language,
        options: Options,
        taken: list[str],
        avoid: frozenset[str],
    ) -> None:
        self._routine, self._language, self._options = routine, language, options
        self._inline = options.form == "expression"
        self.undeclared: list[str] = []
        self._splits = options.is_complex and not language.has_complex
        roots = self._roots()
        self._names = Names([*language.reserved, *taken], language.ignores_case)
        slots, arguments, results = self._slots(roots, avoid)
        self._printer = Printer(language, options, slots)
        self._body = Body(
            self._printer, self._names, roots, "share" in options.switches, self._inline
        )
        self.function = Function(
            name=routine.name,
            arguments=arguments,
            results=results,
            body=self._body.lines,
            locals=self._body.locals,
            comments=self._comments(arguments),
            type=self._printer.type_name("complex" if options.is_complex else "real"),
            is_complex=options.is_complex,
            single=options.single,
        )
        remaining = iter(roots)
        for output, slot in zip(routine.outputs, results, strict=True):
            entries = [
                (at, [next(remaining) for _ in range(1 + self._splits)])
                for at, _ in output.entries()
            ]
            self._store(output, slot, entries)

    def _roots(self) -> list[Term]:
        options = self._options
        terms = [term for output in self._routine.outputs for _, term in output.entries()]
        whole = Apply(heads.LIST, terms)
        if whole.depth > MAX_WRITTEN_DEPTH or (self._inline and whole.size > MAX_WRITTEN_SIZE):
            raise LimitError("This is too large or too deeply nested to export in this form.")
        if not terms or any(
            t.head in heads.RELATIONS | heads.CONNECTIVES | {heads.LIST} for t in terms
        ):
            raise ScarabError("Code is made from a formula, a vector or a matrix. Select one.")
        lowering = Lowering(self._language, options)
        roots = lowering.lower_all(whole)
        if self._splits:
            roots = [part for root in roots for part in split(root, lowering.types)]
        # An expression has nowhere to keep a value that it would use twice.
        switches = options.switches - {"share", "squaring"} if self._inline else options.switches
        are_named = len(self._routine.outputs) > 1 and not any(
            o.shape for o in self._routine.outputs
        )
        faster, count = optimised(roots, switches, set(roots) if are_named else ())
        self.counts = operations(roots, False), count
        return faster

    def _slots(
        self, roots: list[Term], avoid: frozenset[str]
    ) -> tuple[dict[Term, Slot], list[Slot], list[Slot]]:
        routine = self._routine
        kind = "complex" if self._options.is_complex else "real"
        arguments = [form.Variable((name.name, kind)) for name in routine.arguments]
        nodes = list(subterms(Apply(heads.LIST, roots)))
        counters = [n for n in nodes if isinstance(n, form.Variable) and n not in arguments]
        if strays := [variable.key[0] for variable in counters if variable.key[1] != "integer"]:
            raise ScarabError(f"{strays[0]} is used, but is not among the arguments.")
        is_own = self._options.form == "function"
        wanted = [variable.key[0] for variable in arguments] + [
            "out" if is_own and output.name == routine.name else output.name
            for output in routine.outputs
        ]
        names = self._names.claim_all(wanted)
        self._names.avoid(avoid)
        slots: dict[Term, Slot] = {
            v: Slot(n, _shape(v, nodes)) for v, n in zip(arguments, names, strict=False)
        }
        given = list(slots.values())
        slots |= {v: Slot(self._names.claim(v.key[0].rstrip("'"))) for v in counters}
        results = [
            Slot(n, o.shape) for n, o in zip(names[len(arguments) :], routine.outputs, strict=True)
        ]
        return slots, given, results

    def _comments(self, arguments: list[Slot]) -> list[str]:
        pairs = zip(self._routine.arguments, arguments, strict=True)
        renamed = [f"{slot.name} is {name.name}" for name, slot in pairs if slot.name != name.name]
        lines = [f"Valid if {term_text(condition)}" for condition in self._routine.conditions]
        lines += [", ".join(renamed)] * bool(renamed)
        if self._language.flattens and any(len(o.shape) == 2 for o in self._routine.outputs):
            line = "column" if self._options.column_major else "row"
            lines.append(f"Matrices are stored {line} by {line}.")
        text = [line.encode("ascii", "replace").decode() for line in lines]
        return [
            f"{self._language.comment} {t[n : n + 64]}" for t in text for n in range(0, len(t), 64)
        ]

    def _store(
        self, output: Output, slot: Slot, entries: list[tuple[tuple[int, ...], list[Term]]]
    ) -> None:
        body, language, options = self._body, self._language, self._options
        if self._inline:
            if slot.shape:
                raise ScarabError("A vector or a matrix needs assignments or a function.")
            body.lines.append(self._code(entries[0][1]).text)
            return
        is_own = options.form == "function"
        zeros = [at for at, parts in entries if all(part is form.NOUGHT for part in parts)]
        skips = bool(slot.shape and zeros) and "sparse" in options.switches
        skips = skips and (is_own or options.index_base is None)
        if skips or (slot.shape and is_own and not (language.flattens or language.declares_first)):
            body.lines += language.clear(slot, self.function)
        for at, parts in entries:
            if not (skips and at in zeros):
                target = self._printer.element(slot, [("", n) for n in at]) if at else slot.name
                is_new = (
                    is_own and not at and (self.function.returns_scalar or not language.flattens)
                )
                target = f"*{target}" if is_own and not at and not is_new else target
                template = language.statements.define if is_new else language.statements.assign
                body.write(
                    template, name=target, type=self.function.type, value=self._code(parts).text
                )
                if "share" in options.switches and not self._splits and not options.is_complex:
                    body.remember(parts[0], f"({target})" if target[0] == "*" else target)

    def _code(self, parts: list[Term]) -> Code:
        is_reused = "share" in self._options.switches and not self._options.is_complex
        codes = [self._body.value(part, is_stored=is_reused) for part in parts]
        return self._printer.call("pair", codes) if self._splits else codes[0]

    def statements(self) -> list[str]:
        """Outside a function, where the arguments and the results are the user's to declare."""
        lines = list(self.function.body)
        if self._inline:
            return lines
        if self._language.declares_first:
            from scarab.engine.codegen.languages.fortran import declarations

            declared = declarations(self.function.locals)
            if self._language is LANGUAGES["fortran"] and declared:
                lines = ["block", *["  " + line for line in declared + lines], "end block"]
            else:
                self.undeclared = [p for line in declared for p in self._language.fold_line(line)]
        return [*self.function.comments, *lines]


def _shape(variable: Term, nodes: list[Term]) -> tuple[int, ...]:
    """An argument that is indexed is an array, as long as its largest index if all are numbers."""
    uses = [
        node.args[1:] for node in nodes if node.head == heads.INDEX and node.args[0] is variable
    ]
    is_scalar = any(variable in n.args[n.head == heads.INDEX :] for n in nodes) if uses else False
    if is_scalar or len({len(indices) for indices in uses}) > 1 or any(len(u) > 2 for u in uses):
        assert isinstance(variable, form.Variable)
        raise ScarabError(f"{variable.key[0]} must be a scalar, a vector or a matrix throughout.")
    lengths = [
        [form.literal_value(index) for index in indices] for indices in zip(*uses, strict=True)
    ]
    if any(
        value is not None and (value < 1 or value.denominator > 1) for ls in lengths for value in ls
    ):
        raise ScarabError("Indices are whole numbers from 1 up.")
    return tuple(0 if None in values else int(max(filter(None, values))) for values in lengths)
