"""Copying the selection, or the last result, to the clipboard."""

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage

from scarab.app.workbench import Workbench
from scarab.display import typeset
from scarab.editor import MathEdit
from scarab.editor.clipboard import NOTATION_TYPE
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.parser import parse
from scarab.engine.notation.stored import row_to_json
from scarab.engine.terms import WHOLE
from scarab.engine.worksheet.copying import Form, Spell, spell_notation

_LARGEST_AT_ONCE = 3000  # nodes; a larger term is written in the worker, so the window stays live
_LARGEST_IMAGE = 10_000  # nodes
_IMAGE_EM, _IMAGE_WIDTH, _IMAGE_MARGIN = 20.0, 720.0, 4.0  # in pixels
_IMAGE_RATIO = 3.0  # sharp enough to print


def copy(bench: Workbench, form: Form, editor: MathEdit | None = None) -> None:
    """With nothing selected on the page, what is typed in `editor` comes first."""
    try:
        if bench.selection is None and editor is not None and editor.row():
            _copy_typed(bench, form, editor.selected_row() or editor.row())
        else:
            _copy_term(bench, _job(bench, form))
    except ScarabError as error:
        bench.announced.emit(f"Nothing was copied. {error.message}")


def _copy_typed(bench: Workbench, form: Form, row: Row) -> None:
    if form is Form.IMAGE:
        _deliver_image(bench, row)
    elif form.is_notation:
        _deliver(bench, form, spell_notation(row, form), row)
    else:
        _copy_term(bench, Spell(parse(row, bench.vocabulary).term, form, (), bench.vocabulary))


def _job(bench: Workbench, form: Form) -> Spell:
    if (target := bench.target()) is None:
        raise ScarabError("Type a formula first.")
    conditions = bench.sheet.source_of(target).conditions if target.selection == WHOLE else ()
    return Spell(bench.sheet.part(target), form, conditions, bench.vocabulary)


def _copy_term(bench: Workbench, job: Spell) -> None:
    remark = ", without its conditions" if job.conditions and not job.form.is_notation else ""
    if job.form is Form.IMAGE:
        if job.term.size > _LARGEST_IMAGE:
            raise ScarabError("This is too large for a picture. Copy a part, or copy it as LaTeX.")
        _deliver_image(bench, job.row())
    elif job.term.size > _LARGEST_AT_ONCE:
        bench.announced.emit("Copying…")
        bench.preview_kernel.submit(job, lambda text: _deliver(bench, job.form, text, (), remark))
    else:
        _deliver(bench, job.form, job.perform(lambda _: None), (), remark)


def _deliver(
    bench: Workbench, form: Form, answer: str | ScarabError, row: Row, remark: str = ""
) -> None:
    """With `row`, a paste in Scarab gives exactly that notation back."""
    if isinstance(answer, ScarabError):
        bench.announced.emit(f"Nothing was copied. {answer.message}")
        return
    data = QMimeData()
    data.setText(answer)  # Word takes MathML as plain text
    if form is Form.MATHML:
        data.setData("application/mathml+xml", answer.encode())
    if row:
        data.setData(NOTATION_TYPE, row_to_json(row).encode())
    QGuiApplication.clipboard().setMimeData(data)
    excerpt = answer if len(answer) <= 70 else answer[:70] + "…"
    bench.announced.emit(f"Copied as {form.value}{remark}:  {' '.join(excerpt.split())}")


def _deliver_image(bench: Workbench, row: Row) -> None:
    from scarab.display.images import to_png
    from scarab.display.svg import to_svg

    layout = typeset(row, _IMAGE_EM, width=_IMAGE_WIDTH)
    data = QMimeData()
    data.setImageData(QImage.fromData(to_png(layout, _IMAGE_MARGIN, _IMAGE_RATIO)))
    data.setData("image/svg+xml", to_svg(layout, _IMAGE_MARGIN).encode())
    QGuiApplication.clipboard().setMimeData(data)
    bench.announced.emit("Copied as image.")
