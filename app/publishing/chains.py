"""How a step reads: what it starts from, why, its result, and where that holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scarab.app import wording
from scarab.app.publishing.article import Chain, Entry, Figure, Prose, printable
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.conditions import chained
from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.errors import LimitError
from scarab.engine.evaluation.references import references_in, with_references
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.nodes import Row, Space, symbol, word
from scarab.engine.notation.unicode_writer import to_unicode
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.terms import ONE, Name, Term, as_integer, call, heads, is_packed

_LARGEST_WHOLE = 50_000  # nodes, which fill some thirty pages
_LARGEST_IN_A_REASON, _LARGEST_REPEATED = 12, 40
_IN_SIGNS = {"integrate", "integral", "diff", "sum", "product", "limit", "det", "transpose"}
_IN_SIGNS |= {"partial", "grad", "div", "curl", "laplacian", "advect"}
_IN_SIGNS |= {"dot", "cross", "outer", "elementwise", "norm"}
_CHANGING_VALUE = {"substitute", "name_part", "pick_branch", "both_sides"}
_CLAIMS = heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}
_CAPTIONS = {
    "map": "The image of a grid under ",
    "complex": "The argument (hue) and modulus (bands) of ",
    "sphere": "On the Riemann sphere, the argument and modulus of ",
    "failure": "Shaded where this fails: ",
}


@dataclass(frozen=True)
class Display:
    """`sign` is = or ≈ if the result has the value of `given` or, without that, of the last."""

    number: int
    result: Row
    given: Row = ()
    sign: str = ""
    reason: Prose = ()
    conditions: Row = ()
    verdict: str = ""
    notes: tuple[str, ...] = ()

    @property
    def signed(self) -> Row:
        """The result, with its sign and its conditions."""
        lead = (symbol(self.sign),) if self.sign else ()
        return (*lead, *self.result, *((Space(18), *self.conditions) if self.conditions else ()))


def displays(chain: Chain) -> list[Display]:
    above = [None, *[entry.number if entry.outcome else None for entry in chain.entries]]
    return [_display(entry, before) for entry, before in zip(chain.entries, above, strict=False)]


def caption(figure: Figure) -> Prose:
    plot, entry = figure.plot, figure.entry
    subjects, typed = plot.subjects, entry.recipe
    is_as_typed = typed is not None and typed.head == figure.term.head and not references_in(typed)
    if typed is not None and is_as_typed and figure.term.args[0].size > _LARGEST_REPEATED:
        subjects = typed.args[0].args if typed.args[0].head == heads.LIST else typed.args[:1]
    prose: list[str | Row] = [_CAPTIONS.get(plot.kind, ""), _listed(subjects, entry)]
    if plot.parameters:
        values = [call(heads.EQUAL, *pair) for pair in figure.values.items()]
        prose += [", for ", _listed(values, entry)]
    return tuple(piece for piece in (*prose, " ".join([".", *entry.notes])) if piece)


def plain(prose: Prose) -> str:
    return "".join([piece if isinstance(piece, str) else linear(piece) for piece in prose])


def linear(row: Row) -> str:
    return printable(to_unicode(row)).replace("\n", " ")


def _row(term: Term, entry: Entry) -> Row:
    if not is_packed(term):
        short = {mark: value for mark, value in entry.earlier if value.size <= _LARGEST_REPEATED}
        term = with_references(term, short)
        numbers = references_in(term).items()
        term = with_references(term, {mark: Name(f"[step {number}]") for mark, number in numbers})
    vocabulary = entry.scope.vocabulary
    try:
        return format_term(term, _folding(term), vocabulary).row
    except LimitError:
        return format_term(term, Folding(), vocabulary).row


def _folding(term: Term) -> Folding | None:
    return Folding() if term.size > _LARGEST_WHOLE else None


def _listed(terms: Sequence[Term], entry: Entry) -> Row:
    nodes = [node for term in terms for node in (symbol(","), Space(5), *_row(term, entry))]
    return tuple(nodes[2:])


def _display(entry: Entry, above: int | None) -> Display:
    if (outcome := entry.outcome) is None:
        reason = _reason(entry.action, entry.source, entry, above) if entry.action else ()
        return Display(entry.number, entry.typed, reason=reason, notes=entry.notes)
    notes = entry.notes
    if _folding(outcome.term):
        notes += ("This result is too long to print, and is shortened.",)
    verdict = "" if outcome.judgement == AS_WRITTEN else outcome.judgement.verdict.value
    conditions = _listed(chained(outcome.conditions), entry)
    display = Display(
        entry.number,
        _row(outcome.term, entry),
        conditions=(word("if"), *conditions) if conditions else (),
        verdict="stale" if entry.is_stale else verdict,
        notes=notes,
    )
    if entry.action is not None:
        return _with_action(display, entry, outcome, entry.action, entry.source, None, above)
    if (statement := entry.recipe) is None or statement is outcome.term:
        return display
    subject = statement.args[0] if statement.args else statement
    is_numbered = subject.head == heads.REFERENCE and subject.args
    source = as_integer(subject.args[0]) if is_numbered else None
    is_command = statement.head in commands() and statement.head not in entry.scope.definitions
    is_notation = statement.head in _IN_SIGNS or statement.head in functions()
    if statement.head == heads.WHERE or (is_command and (source or not is_notation)):
        title = "Where" if statement.head == heads.WHERE else ""
        action = Action(statement.head, statement.args[1:], title)
        given = None if source or subject is outcome.term else subject
        return _with_action(display, entry, outcome, action, source, given, above)
    if outcome.declaration:
        is_repeated = references_in(statement) and outcome.term.size > _LARGEST_REPEATED
        return replace(display, result=_row(statement, entry)) if is_repeated else display
    if (given_row := _row(statement, entry)) == display.result:
        return display
    return replace(display, given=given_row, sign=_sign(statement, outcome, entry))


def _with_action(
    display: Display,
    entry: Entry,
    outcome: Outcome,
    action: Action,
    source: int | None,
    given: Term | None,
    above: int | None,
) -> Display:
    command = commands().get(action.command)
    if entry.part is not None and entry.context is None and not (command and command.whole):
        given = entry.part
    keeps_value = command is not None and command.rewrites and command.name not in _CHANGING_VALUE
    keeps_value |= action.command == heads.WHERE and given is not None
    given_row = _row(given, entry) if given else ()
    is_repeated = given_row == display.result
    follows = (
        not is_repeated
        if given
        else (source is not None and source == above and not entry.is_stale)
    )
    return replace(
        display,
        given=() if is_repeated else given_row,
        sign=_sign(given or ONE, outcome, entry) if keeps_value and follows else "",
        reason=_reason(action, source, entry, above, None if given else entry.part),
    )


def _sign(before: Term, outcome: Outcome, entry: Entry) -> str:
    after = outcome.term
    if {before.head, after.head} & _CLAIMS or outcome.integers or entry.scope.all_branches:
        return ""
    if heads.is_statement(after.head) or any(first.head in _CLAIMS for first in after.args[:1]):
        return ""
    return "≈" if longest_decimal(after) else "="


def _reason(
    action: Action, source: int | None, entry: Entry, above: int | None, part: Term | None = None
) -> Prose:
    title, joints = printable(" ".join(wording.title_of(action).split())), wording.joints(action)
    shown = list(action.arguments[: len(joints)])
    if part is not None and part.size <= _LARGEST_IN_A_REASON:
        joints.append(", applied to " if shown else ": ")
        shown.append(part)
    prose: list[str | Row] = [title]
    for joint, term in zip(joints, shown, strict=True):
        number = as_integer(term.args[0]) if term.head == heads.REFERENCE and term.args else None
        prose += [joint, f"({number})" if number else _row(term, entry)]
    return (*prose, f", from ({source})") if source not in (None, above) else tuple(prose)
