"""From routines to source text."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from textwrap import wrap

from scarab.engine.codegen import form
from scarab.engine.codegen.algebra_systems import SYSTEMS, system_source
from scarab.engine.codegen.arrays import extents
from scarab.engine.codegen.body import Body
from scarab.engine.codegen.expressions import Code, Printer
from scarab.engine.codegen.language import Function, Language, Slot
from scarab.engine.codegen.languages import LANGUAGES, language_named
from scarab.engine.codegen.lowering import Lowering
from scarab.engine.codegen.naming import Names
from scarab.engine.codegen.optimising import operations, optimised
from scarab.engine.codegen.options import Options, Routine, Source
from scarab.engine.codegen.splitting import split
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_WRITTEN_DEPTH, MAX_WRITTEN_SIZE, deep_recursion
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Apply, Term, heads, subterms

Entries = list[tuple[tuple[int, ...], list[Term]]]  # each place, with its value or its two parts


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
        nodes = list(subterms(Apply(heads.LIST, roots)))
        reserved = language.reserved
        if options.form != "function":
            used = {node.head for node in nodes} | {"to_integer"}
            reserved = language.reserved_beside(
                used | {"whole_power"} if form.WHOLE_POWER in used else used
            )
        self._names = Names([*reserved, *taken], language.ignores_case)
        slots, arguments, results = self._slots(roots, nodes, avoid)
        self._printer = Printer(language, options, slots)
        self._body = Body(
            self._printer, self._names, nodes, "share" in options.switches, self._inline
        )
        self.function = Function(
            name=routine.name,
            arguments=arguments,
            results=results,
            body=self._body.lines,
            locals=self._body.locals,
            comments=self._comments(arguments, results),
            type=self._printer.type_name("complex" if options.is_complex else "real"),
            is_complex=options.is_complex,
            single=options.single,
        )
        remaining = iter(roots)
        entries = [
            [(at, [next(remaining) for _ in range(1 + self._splits)]) for at, _ in output.entries()]
            for output in routine.outputs
        ]
        if self._inline:
            if len(results) > 1 or results[0].shape:
                raise ScarabError("Several values need assignments or a function.")
            self._body.lines.append(self._code(entries[0][0][1]).text)
        elif len(roots) > 1 and {a.name for a in arguments} & {r.name for r in results}:
            self._update(results, entries)
        else:
            for slot, own in zip(results, entries, strict=True):
                self._store(slot, own)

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
        self, roots: list[Term], nodes: list[Term], avoid: frozenset[str]
    ) -> tuple[dict[Term, Slot], list[Slot], list[Slot]]:
        routine = self._routine
        kind = "complex" if self._options.is_complex else "real"
        arguments = [form.Variable((name.name, kind)) for name in routine.arguments]
        is_own, arrays = self._options.form == "function", extents(roots, nodes)
        if not is_own and any(min(extent.first) < 1 for extent in arrays.values()):
            raise ScarabError("In a formula, the first entry of an array has the index 1.")
        wanted = [variable.key[0] for variable in arguments]
        outputs = [output.name for output in routine.outputs]
        if is_own:
            wanted += ["out"] if len(outputs) == 1 else outputs
            names = self._names.claim_all(wanted)
        else:  # in `x = x + h`, both are the user's x
            wanted += outputs
            distinct = list(dict.fromkeys(wanted))
            claimed = dict(zip(distinct, self._names.claim_all(distinct), strict=True))
            names = [claimed[name] for name in wanted]
        self._names.avoid(avoid)
        slots: dict[Term, Slot] = {
            v: Slot(n, *arrays.get(v, ())) for v, n in zip(arguments, names, strict=False)
        }
        given = list(slots.values())
        for counter in [node.args[1] for node in nodes if node.head in form.BLOCKS]:
            if isinstance(counter, form.Variable) and counter not in slots:
                slots[counter] = Slot(self._names.claim(counter.key[0].rstrip("'")))
        results = [
            Slot(n, o.shape) for n, o in zip(names[len(arguments) :], routine.outputs, strict=True)
        ]
        return slots, given, results

    def _comments(self, arguments: list[Slot], results: list[Slot]) -> list[str]:
        routine, is_own = self._routine, self._options.form == "function"
        pairs = [(slot.name, a.name) for slot, a in zip(arguments, routine.arguments, strict=True)]
        if is_own and len(results) == 1:
            pairs.append((routine.name, routine.outputs[0].name))
        else:
            pairs += [(slot.name, o.name) for slot, o in zip(results, routine.outputs, strict=True)]
        renamed = [f"{ours} is {theirs}" for ours, theirs in dict(pairs).items() if ours != theirs]
        lines = [f"Valid if {term_text(condition)}" for condition in routine.conditions]
        lines += [f"Leaves out {term_text(order)}" for order in routine.dropped]
        lines += [", ".join(renamed)] * bool(renamed)
        lines += [_about_array(slot) for slot in arguments if slot.shape and is_own]
        matrices = [slot for slot in results + arguments * is_own if len(slot.shape) == 2]
        if self._language.flattens and matrices:
            line = "column" if self._options.column_major else "row"
            lines.append(f"Matrices are stored {line} by {line}.")
        text = [line.encode("ascii", "replace").decode() for line in lines]
        return [f"{self._language.comment} {part}" for t in text for part in wrap(t, 64)]

    def _update(self, results: list[Slot], entries: list[Entries]) -> None:
        """Some results are arguments too, so none is stored until all are computed."""
        body, values = self._body, []
        for slot, own in zip(results, entries, strict=True):
            for at, parts in own:
                codes = [body.copy(part, body.value(part, is_stored=True)) for part in parts]
                values.append((self._target(slot, at), self._joined(codes).text))
        for target, value in values:
            body.write(self._language.statements.assign, name=target, value=value)

    def _target(self, slot: Slot, at: tuple[int, ...]) -> str:
        return self._printer.element(slot, [("", n) for n in at]) if at else slot.name

    def _store(self, slot: Slot, entries: Entries) -> None:
        body, language, options = self._body, self._language, self._options
        is_own = options.form == "function"
        zeros = {at for at, parts in entries if all(part is form.NOUGHT for part in parts)}
        skips = bool(slot.shape and zeros) and "sparse" in options.switches
        is_made_here = bool(slot.shape) and not (language.flattens or language.declares_first)
        if is_own and (skips or is_made_here):
            body.lines += language.clear(slot, self.function)
        elif skips:
            body.clear(slot, self._code([form.NOUGHT] * (1 + self._splits)).text)
        for at, parts in entries:
            if not (skips and at in zeros):
                target = self._target(slot, at)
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
        return self._joined([self._body.value(part, is_stored=is_reused) for part in parts])

    def _joined(self, codes: list[Code]) -> Code:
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


def _about_array(slot: Slot) -> str:
    ends = zip(slot.first, slot.shape, strict=True)
    ranges = [f"{first}..{first + size - 1}" if size else f"{first}.." for first, size in ends]
    return f"{slot.name} holds the formula's entries [{', '.join(ranges)}]."
