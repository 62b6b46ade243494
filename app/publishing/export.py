"""The formats, and the jobs that write them. The jobs load Qt, SymPy or matplotlib as they need."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Report
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import State

if TYPE_CHECKING:
    from scarab.app.plots.picture import Format
    from scarab.app.publishing.article import Article
    from scarab.app.publishing.pages import Page

FORMATS = {
    ".pdf": "PDF",
    ".tex": "LaTeX document",
    ".html": "HTML page",
    ".md": "Markdown",
    ".ipynb": "Jupyter notebook",
    ".py": "Python script",
}
PAPERS = {"a4": (595.0, 842.0), "letter": (612.0, 792.0)}  # in points
SECONDS = 600.0


@dataclass(frozen=True)
class Exported:
    """Files by name, with the document last, and what its author should know of them."""

    files: dict[str, bytes]
    warnings: tuple[str, ...] = ()

    def write(self, folder: Path) -> None:
        from scarab.engine.worksheet.files import write_atomically

        for name, content in self.files.items():
            try:
                write_atomically(folder / name, content)
            except OSError as error:
                raise ScarabError(f"Cannot write {folder / name}: {error.strerror}.") from error


@dataclass(frozen=True)
class Export:
    """The suffix of `file_name` picks the format. `title` serves if no heading does."""

    sheet: Worksheet
    title: str
    file_name: str
    paper: tuple[float, float] = PAPERS["a4"]

    def perform(self, report: Report | None = None) -> Exported:
        from scarab.app.publishing.article import article_of

        suffix = Path(self.file_name).suffix.lower()
        article, warnings = article_of(self.sheet, self.title), _unfinished(self.sheet)
        kind: Format = "pdf" if suffix == ".tex" else "png"
        pictures = _pictures(article, kind, 3.0 if suffix == ".pdf" else 2.0, warnings)
        names = {number: f"{self._stem()}-plot-{number}.{kind}" for number in pictures}
        beside = {names[n]: pictures[n] for n in pictures if suffix in (".tex", ".md", ".py")}
        document = self._document(suffix, article, pictures, names, warnings)
        content = document if isinstance(document, bytes) else document.encode(errors="replace")
        return Exported({**beside, self.file_name: content}, tuple(warnings))

    def _stem(self) -> str:
        """Plain enough for TeX and for a link, and yet different for different documents."""
        stem = unicodedata.normalize("NFC", Path(self.file_name).stem).replace(" ", "-")
        return re.sub(r"[^A-Za-z0-9-]", lambda found: f"{ord(found[0]):x}", stem)[:120]

    def _document(
        self,
        suffix: str,
        article: "Article",
        pictures: dict[int, bytes],
        names: dict[int, str],
        warnings: list[str],
    ) -> str | bytes:
        if suffix == ".tex":
            from scarab.app.publishing.latex import to_document

            text, lacking = to_document(article, names, self.paper == PAPERS["letter"])
            if lacking:
                warnings.append(
                    f"pdflatex has no shape for {_some(lacking)}"
                    " and will print their codes. Use LuaLaTeX with a font that has them."
                )
            return text
        if suffix == ".pdf":
            from scarab.app.publishing.chains import plain
            from scarab.app.publishing.pages import lacking_shapes
            from scarab.app.publishing.pagination import paginate
            from scarab.app.publishing.pdf import to_pdf

            pages = paginate(article, pictures, self.paper)
            if lacking := lacking_shapes(pages):
                warnings.append(f"No font on this computer has {_some(lacking)}.")
            return to_pdf(pages, self.paper, plain(article.title))
        if suffix == ".html":
            from scarab.app.publishing.html import to_html

            return to_html(article, pictures)
        if suffix == ".md":
            from scarab.app.publishing.markdown import to_markdown

            return to_markdown(article, names)
        if suffix in (".py", ".ipynb"):
            from scarab.app.publishing.python.files import to_notebook, to_script

            return to_script(article, names) if suffix == ".py" else to_notebook(article, pictures)
        raise ScarabError(unknown_format(self.file_name))


@dataclass(frozen=True)
class Paginate:
    """Pages for a printer, which only the window's process can reach."""

    sheet: Worksheet
    title: str
    paper: tuple[float, float]

    def perform(self, report: Report | None = None) -> "list[Page]":
        from scarab.app.publishing.article import article_of
        from scarab.app.publishing.pagination import paginate

        article = article_of(self.sheet, self.title)
        return paginate(article, _pictures(article, "png", 3.0, []), self.paper)


def unknown_format(file_name: str) -> str:
    *others, last = FORMATS
    return f"Cannot tell the format of {file_name}: end it in {', '.join(others)} or {last}."


def local_paper() -> str:
    from PySide6.QtCore import QLocale

    uses_letter = QLocale.system().name()[-2:] in ("US", "CA", "MX", "PH", "CL", "CO")
    return "letter" if uses_letter else "a4"


def _some(characters: list[str]) -> str:
    return f"“{' '.join(characters[:8])}{' …' * (len(characters) > 8)}”"


def _unfinished(sheet: Worksheet) -> list[str]:
    settled = (State.DONE, State.CHECKING)
    numbers = [str(n) for n, step in enumerate(sheet.numbered, 1) if step.state not in settled]
    listed = ", ".join(numbers[:10]) + ", …" * (len(numbers) > 10)
    return [f"Steps with no current result are marked as such: {listed}."] if numbers else []


def _pictures(
    article: "Article", kind: "Format", ratio: float, warnings: list[str]
) -> dict[int, bytes]:
    from scarab.app.plots.picture import Draw

    pictures = {}
    for figure in article.figures:
        number = figure.entry.number
        try:
            pictures[number] = (
                Draw(figure.term, ratio=ratio, format=kind, view=figure.view).perform().data
            )
        except ScarabError as error:
            warnings.append(f"The plot of step {number} is left out. {error.message}")
    return pictures
