"""Copying the selection, or the last result, to the clipboard."""

from PySide6.QtGui import QGuiApplication

from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.engine.errors import ScarabError
from scarab.engine.notation.parser import parse
from scarab.engine.terms import WHOLE
from scarab.engine.worksheet.copying import Form, Spell

_LARGEST_AT_ONCE = 3000  # nodes; a larger term is written in the worker, so the window stays live


def copy(bench: Workbench, form: Form, editor: MathEdit | None = None) -> None:
    """With nothing selected on the page, what is typed in `editor` comes first."""
    try:
        job = _job(bench, form, editor)
        if job.term.size > _LARGEST_AT_ONCE:
            bench.announced.emit("Copying…")
            bench.preview_kernel.submit(job, lambda answer: _deliver(bench, job, answer))
        else:
            _deliver(bench, job, job.perform(lambda _: None))
    except ScarabError as error:
        bench.announced.emit(f"Nothing was copied. {error.message}")


def _job(bench: Workbench, form: Form, editor: MathEdit | None) -> Spell:
    vocabulary = bench.vocabulary
    if bench.selection is None and editor is not None and editor.row():
        row = editor.selected_row() or editor.row()
        return Spell(parse(row, vocabulary).term, form, (), vocabulary)
    if (target := bench.target()) is None:
        raise ScarabError("Type a formula first.")
    conditions = bench.sheet.source_of(target).conditions if target.selection == WHOLE else ()
    return Spell(bench.sheet.part(target), form, conditions, vocabulary)


def _deliver(bench: Workbench, job: Spell, answer: str | ScarabError) -> None:
    if isinstance(answer, ScarabError):
        bench.announced.emit(f"Nothing was copied. {answer.message}")
        return
    QGuiApplication.clipboard().setText(answer)
    left_out = ", without its conditions" if job.conditions and job.form is not Form.LATEX else ""
    excerpt = answer if len(answer) <= 70 else answer[:70] + "…"
    bench.announced.emit(f"Copied as {job.form.value}{left_out}:  {' '.join(excerpt.split())}")
