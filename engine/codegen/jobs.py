"""Exporting as work for the kernel. This module is light."""

from dataclasses import dataclass, replace

from scarab.engine.codegen.options import Options, Routine, Source
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Report
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term


@dataclass(frozen=True)
class Subject:
    """A formula; or with no `term`, the scope's definitions, or `only` some.

    `order` puts arguments first.
    """

    scope: Scope
    term: Term | None = None
    conditions: tuple[Term, ...] = ()
    order: tuple[str, ...] = ()
    only: tuple[str, ...] | None = None

    def routines(self) -> list[Routine]:
        from scarab.engine.codegen.routines import routine_of_formula, routines_of_definitions

        if self.term is None:
            found = routines_of_definitions(self.scope, self.only)
        else:
            found = [routine_of_formula(self.term, self.conditions, self.scope)]
        return [self._ordered(routine) for routine in found]

    def exportable(self, options: Options) -> "tuple[Subject, tuple[str, ...]]":
        """Without the definitions that cannot be exported, and with the reason for each."""
        from scarab.engine.codegen.generation import generate
        from scarab.engine.codegen.routines import exported_names

        if self.term is not None or self.only is not None:
            return self, ()
        kept, reasons = [], {}
        for name in exported_names(self.scope):
            try:
                generate(replace(self, only=(name,)).routines(), options)
                kept.append(name)
            except ScarabError as error:
                reasons[name] = error.message
        if not kept:
            return self, ()
        omissions = tuple(f"{name} is left out. {reason}" for name, reason in reasons.items())
        return replace(self, only=tuple(kept)), omissions

    def _ordered(self, routine: Routine) -> Routine:
        arguments = dict.fromkeys([*map(Name, self.order), *routine.arguments])
        return replace(routine, arguments=tuple(arguments))


@dataclass(frozen=True)
class Export:
    """Gives the source, and the arguments of its last routine."""

    subject: Subject
    options: Options

    def perform(self, report: Report) -> tuple[Source, list[str]]:
        from scarab.engine.codegen.generation import generate

        try:
            source = generate(routines := self.subject.routines(), self.options)
        except ScarabError:
            subject, omissions = self.subject.exportable(self.options)
            if not omissions:
                raise
            source = generate(routines := subject.routines(), self.options)
            source = replace(source, omissions=omissions)
        return source, [name.name for name in routines[-1].arguments]


@dataclass(frozen=True)
class TryCode:
    """Gives whether all routines agree with the kernel, and that in words."""

    subject: Subject
    options: Options

    def perform(self, report: Report) -> tuple[bool, str]:
        from scarab.engine.codegen.trial import try_code

        subject, omissions = self.subject.exportable(self.options)
        trials = [try_code(routine, self.options) for routine in subject.routines()]
        worst = max(trials, key=lambda trial: trial.error)
        return worst.agrees, str(worst) + " What was left out is untested." * bool(omissions)


@dataclass(frozen=True)
class ReadSubject:
    """What a script leaves to export: its definitions, or failing those its last result."""

    script: str

    def perform(self, report: Report) -> Subject:
        from scarab.engine.codegen.scripts import Script, on_line
        from scarab.engine.codegen.values import evaluated
        from scarab.engine.reading import split_statements
        from scarab.engine.terms import heads

        script, statements = Script(), list(split_statements(self.script))
        for index, (line, text) in enumerate(statements, 1):
            try:
                term = script.read(text)
                is_only = index == len(statements) and not script.scope.definitions
                if is_only and not heads.is_statement(term.head) and "%" not in text:
                    return Subject(script.scope, *evaluated(term, script.scope))
                outcome = script.run(text)
                if is_only and outcome.declaration is None:
                    return Subject(script.scope, outcome.term, outcome.conditions)
            except ScarabError as error:
                raise (on_line(error, line) if statements[1:] else error) from None
        return Subject(script.scope)


@dataclass(frozen=True)
class FillTemplate:
    template: str
    options: Options

    def perform(self, report: Report) -> str:
        from scarab.engine.codegen.templates import fill_template

        return fill_template(self.template, self.options)
