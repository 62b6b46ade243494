"""Statements that compute nodes: temporaries for what is shared or long, branches, loops."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager
from math import prod

from scarab.engine.codegen import form
from scarab.engine.codegen.expressions import Code, Printer, offset_text
from scarab.engine.codegen.language import Slot
from scarab.engine.codegen.naming import Names
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Apply, Term, heads, subterms

# Characters in one statement. It keeps within Fortran 77's 19 continuation lines, and within
# every parser's depth of brackets.
_LONGEST = 360
_SIGNS = (heads.NEGATE, form.INVERSE)
_NEVER_NAMED = heads.RELATIONS | heads.CONNECTIVES | {heads.NEGATE, form.AS_WRITTEN, "undefined"}


class Body:
    """With `inline`, there are no statements: all of a value goes into one expression."""

    def __init__(
        self, printer: Printer, names: Names, nodes: list[Term], share: bool, inline: bool
    ) -> None:
        self.lines: list[str] = []
        self.locals: dict[str, list[str]] = defaultdict(list)
        self._printer, self._names, self._inline = printer, names, inline
        self._statements = printer.language.statements
        self._known: MutableMapping[Term, Code] = {}
        self._depth = 0
        multiplies_out = not printer.language.has_complex_powers
        self._uses: Counter[Term] = Counter()
        for node in nodes:
            if share and node.head not in _SIGNS:
                self._uses.update(_through_signs(part) for part in node.args)
            is_repeated = node.head == form.WHOLE_POWER and printer.types.is_complex(node)
            if node.head == form.SQUARE or (is_repeated and multiplies_out):
                self._uses[node.args[0]] += 2
            elif node.head == heads.MULTIPLY and not share:  # the factors of a power
                repeats = Counter(map(_through_signs, node.args))
                self._uses.update({factor: n for factor, n in repeats.items() if n > 1})

    def write(self, template: str, **fields: str) -> None:
        if template:
            self.lines.append(
                self._printer.language.indent * self._depth + template.format(**fields)
            )

    def remember(self, node: Term, name: str) -> None:
        if node.args:
            self._known[node] = Code(name)

    def value(self, root: Term, is_stored: bool = False) -> Code:
        """`is_stored` says that the caller names the value, so it needs no temporary."""
        if root in self._known:
            return self._known[root]
        for node in subterms(root, stop=lambda part: part in self._known or self._is_block(part)):
            if node not in self._known:
                code = self._block(node) if self._is_block(node) else self._code(node)
                is_worth = self._uses[node] > 1 or len(code.text) > _LONGEST // 2
                is_worth = is_worth and not (is_stored and node is root)
                if is_worth and node.args and not code.text.isidentifier():
                    code = self._named(node, code) if node.head not in _NEVER_NAMED else code
                self._known[node] = code
        return self._known[root]

    def _is_block(self, node: Term) -> bool:
        is_branch = node.head == form.SELECT and self._printer.language.branches
        return node.head in form.BLOCKS or (is_branch and not self._inline)

    def _named(self, node: Term, code: Code) -> Code:
        if self._inline or node.head == form.INVERSE:
            return code
        return self.copy(node, code)

    def copy(self, node: Term, code: Code) -> Code:
        """A temporary with the value that the code has now."""
        name, type_name = self._temporary(node)
        if node.head == heads.INDEX and "copy" in self._printer.language.functions:
            code = self._printer.call("copy", [code])
        self.write(self._statements.define, name=name, type=type_name, value=code.text)
        return Code(name)

    def clear(self, array: Slot, zero: str) -> None:
        """In place, for an array that the code round about may know by another name."""
        counters = [self._names.temporary() for _ in array.shape]
        self.locals["integer"] += counters
        base = self._printer.index_base
        if self._printer.language.flattens:
            counters, array = counters[:1], Slot(array.name, (prod(array.shape),))
        for counter, length in zip(counters, array.shape, strict=True):
            last = str(base + length - 1)
            self.write(self._statements.loop, name=counter, first=str(base), last=last)
            self._depth += 1
        entry = self._printer.element(array, [(counter, -base) for counter in counters])
        self.write(self._statements.assign, name=entry, value=zero)
        for _ in counters:
            self._depth -= 1
            self.write(self._statements.end_loop)

    def _temporary(self, node: Term) -> tuple[str, str]:
        name, type_name = self._names.temporary(), self._printer.type_of(node)
        self.locals[type_name].append(name)
        return name, type_name

    def _code(self, node: Term) -> Code:
        if node.head not in (heads.ADD, heads.MULTIPLY):
            return self._printer.node(node, [self._known[part] for part in node.args])
        opposite = heads.NEGATE if node.head == heads.ADD else form.INVERSE
        signed: list[tuple[Code, bool]] = []
        length = 0
        for part in node.args:
            is_opposite = part.head == opposite
            code = self.value(part.args[0]) if is_opposite else self._known[part]
            if length + len(code.text) > _LONGEST and len(signed) > 1 and not self._inline:
                signed, length = [(self._named(node, self._joined(node, signed)), False)], 0
            signed.append((code, is_opposite))
            length += len(code.text) + 3
        return self._joined(node, signed)

    def _joined(self, node: Term, signed: list[tuple[Code, bool]]) -> Code:
        if node.head == heads.ADD:
            return self._printer.sum(signed)
        above, below = ([c for c, is_below in signed if is_below == side] for side in (False, True))
        return self._printer.product(above, below)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        """What is computed in a branch or a loop is not known after it."""
        outer = self._known
        self._known, self._depth = ChainMap({}, outer), self._depth + 1
        yield
        self._known, self._depth = outer, self._depth - 1

    def _block(self, node: Term) -> Code:
        if self._inline:
            what = node.head.lstrip("?")
            raise ScarabError(f"A {what} needs a loop: export assignments or a function.")
        if node.head == form.RECURRENCE:
            return self._recurrence(node)
        return self._choice(node) if node.head == form.SELECT else self._loop(node)

    def _choice(self, node: Term) -> Code:
        condition = self.value(node.args[0])
        name, type_name = self._temporary(node)
        self.write(self._statements.declare, name=name, type=type_name)
        self._branches(node, condition, name)
        return Code(name)

    def _branches(self, node: Term, condition: Code, name: str) -> None:
        statements, opening = self._statements, self._statements.if_
        while True:
            self.write(opening, value=condition.text)
            with self._nested():
                self._assign(name, node.args[1])
            node = node.args[2]
            if node.head != form.SELECT or node in self._known or self._needs_lines(node.args[0]):
                break
            opening, condition = statements.else_if, self.value(node.args[0])
        self.write(statements.else_)
        with self._nested():
            self._assign(name, node)
        self.write(statements.end_if)

    def _needs_lines(self, condition: Term) -> bool:
        """Unless it only compares what is at hand."""
        parts = subterms(condition, stop=self._known.__contains__)
        return any(p.args and p not in self._known and p.head not in _NEVER_NAMED for p in parts)

    def _assign(self, name: str, node: Term) -> None:
        if node.head == "undefined" and self._statements.fail:
            self.write(self._statements.fail)
        elif node.head == form.SELECT and node not in self._known:
            self._branches(node, self.value(node.args[0]), name)
        else:
            self.write(self._statements.assign, name=name, value=self.value(node, True).text)

    def _loop(self, node: Term) -> Code:
        name = self._started(node, form.NOUGHT if node.head == "sum" else form.UNIT)
        with self._counting(node):
            parts = [(Code(name), False), (self.value(node.args[0]), False)]
            step = self._joined(Apply(form.LOOPS[node.head]), parts)
            self.write(self._statements.assign, name=name, value=step.text)
        return Code(name)

    def _recurrence(self, node: Term) -> Code:
        states = form.states_of(node)
        names = {state: self._started(state, start) for state, start, _ in states}
        with self._counting(node):
            self._known.update({state: Code(name) for state, name in names.items()})
            codes = []
            for place, (state, _, following) in enumerate(states):
                # All states move on at once, so none may be read after its turn.
                code = self.value(following, is_stored=True)
                is_safe = not place or following in [later for later, _, _ in states[place:]]
                codes.append(code if is_safe else self.copy(state, code))
            for name, code in zip(names.values(), codes, strict=True):
                self.write(self._statements.assign, name=name, value=code.text)
        return Code(names[node.args[0]])

    def _started(self, node: Term, start: Term) -> str:
        value = self.value(start).text
        name, type_name = self._temporary(node)
        self.write(self._statements.start, name=name, type=type_name, value=value)
        return name

    @contextmanager
    def _counting(self, loop: Term) -> Iterator[None]:
        printer = self._printer
        first, last = (offset_text(*printer.integer(e, self.value(e))) for e in loop.args[2:4])
        counter = printer.integer(loop.args[1], Code(""))[0]
        if counter not in self.locals["integer"]:
            self.locals["integer"].append(counter)
        self.write(self._statements.loop, name=counter, first=first, last=last)
        with self._nested():
            yield
        self.write(self._statements.end_loop)


def _through_signs(node: Term) -> Term:
    while node.head in _SIGNS:
        node = node.args[0]
    return node
