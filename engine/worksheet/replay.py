"""Running a whole worksheet again, without a window."""

from collections.abc import Iterator
from dataclasses import replace

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.kernel.client import Kernel
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import Term
from scarab.engine.terms.packed import Packed
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import State, Step
from scarab.engine.worksheet.work import answered, failed, work_for


def replay(sheet: Worksheet, kernel: Kernel) -> Worksheet:
    """With every step run afresh. A step that fails has its `failure`; nothing is raised."""
    for later, _ in replay_each(sheet, kernel):
        sheet = later
    return sheet


def replay_each(sheet: Worksheet, kernel: Kernel) -> Iterator[tuple[Worksheet, Step]]:
    """Each numbered step once it has run, with the worksheet so far."""
    for old in sheet.numbered:
        step = _run(sheet, replace(old, state=State.WAITING), kernel)
        sheet = sheet.with_step(step)
        yield sheet, step


def _run(sheet: Worksheet, step: Step, kernel: Kernel) -> Step:
    work, early = None, list[Outcome]()
    try:
        work = work_for(sheet, step)
        return answered(step, work, kernel.run(work.job, early.append))
    except ScarabError as error:
        if work and early and isinstance(error, LimitError):
            judgement = Judgement(Verdict.UNCHECKED, f"The check did not finish. {error.message}")
            return answered(step, work, replace(early[-1], judgement=judgement))
        return failed(step, work, error)


def differs(stored: Step, fresh: Step) -> bool:
    """In its value, its conditions or being refuted. A step with no stored result cannot."""
    old, new = stored.outcome, fresh.outcome
    if old is None or not stored.is_valid:
        return False
    if new is None or fresh.state is not State.DONE:
        return True
    was_refuted, is_refuted = (each.judgement.verdict is Verdict.REFUTED for each in (old, new))
    is_same = _opened(old.term, new.term) == _opened(new.term, old.term)
    return not is_same or set(old.conditions) != set(new.conditions) or was_refuted != is_refuted


def _opened(term: Term, other: Term) -> Term:
    return term.opened() if isinstance(term, Packed) and not isinstance(other, Packed) else term
