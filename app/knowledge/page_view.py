"""A page's blocks as widgets."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial
from html import escape
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.bridge import Request
from scarab.app.controls import LabelRole, button, hairline, label, styled
from scarab.app.formula.rows import term_row
from scarab.app.formula.view import PADDING, FormulaView
from scarab.app.knowledge.formula_item import FormulaItem, Stated
from scarab.app.knowledge.graph import GraphView
from scarab.app.plots.picture import Draw
from scarab.app.plots.view import PlotPicture
from scarab.app.workbench import Workbench
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.formulas import Formula
from scarab.engine.knowledge.pages import blocks
from scarab.engine.knowledge.pages.blocks import Address, Link, Page
from scarab.engine.knowledge.spellings import Spell
from scarab.engine.notation.nodes import Row, Space, symbol
from scarab.engine.plotting.description import plot_of
from scarab.engine.plotting.view import View
from scarab.engine.reading import read_notation, read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Term

_LABEL_WIDTH = 128
_PLOT_HEIGHTS = (210, 330)
_STYLE = Template("""
#title { font-size: 20px; font-weight: 600; }
#section { font-size: 14px; font-weight: 600; }
FormulaItem { border-radius: 7px; }
FormulaItem[sought="true"] { background: $tint; }
FormulaItem[live="true"] { background: $hover; }
""")


def _words(text: str, role: LabelRole = "plain") -> QLabel:
    made = label(text, role, wrap=True)
    made.setIndent(PADDING)
    made.setMinimumWidth(24)
    made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return made


def _unbroken(text: str) -> str:
    return escape(text).replace(", ", ",&nbsp;")


def _stack(parts: Sequence[QWidget]) -> QWidget:
    column = QVBoxLayout(made := QWidget())
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(4)
    for part in parts:
        column.addWidget(part)
    return made


def _pair(left: QWidget, right: QWidget) -> QWidget:
    row = QHBoxLayout(made := QWidget())
    row.setContentsMargins(0, 1, 0, 1)
    left.setFixedWidth(_LABEL_WIDTH)
    for side in (left, right):
        if isinstance(side, QLabel):
            side.setAlignment(Qt.AlignmentFlag.AlignTop)
    row.addWidget(left)
    row.addWidget(right, 1)
    return made


def _result_row(text: str) -> Row:
    try:
        return term_row(read_term(text), Scope().vocabulary)
    except ScarabError:
        return read_notation(text)


class _Picture(PlotPicture):
    def job(self) -> Draw:
        usual = super().job()
        return replace(usual, colours=replace(usual.colours, page=theme.current().side))


class PageView(QScrollArea):
    def __init__(self, bench: Workbench, follow: Callable[[Address], None]) -> None:
        super().__init__()
        self._bench, self._follow = bench, follow
        self._request: Request | None = None
        self.page: Page | None = None
        self.items: dict[str, FormulaItem] = {}
        self.spellings: list[tuple[str, str]] = []
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        bench.selection_changed.connect(self._offer)

    def show_page(self, page: Page, sought: str = "") -> None:
        """`sought` names a formula to mark."""
        if self._request is not None:
            self._request.abandon()
        self.page, self.items, self.spellings, self._request = page, {}, [], None
        column = QVBoxLayout(content := styled(QWidget(), "side"))
        content.setStyleSheet(_STYLE.substitute(asdict(theme.current())))
        column.setContentsMargins(14, 6, 6, 24)
        column.setSpacing(4)
        if page.above:
            column.addWidget(self._linked("", [page.above]))
        column.addWidget(styled(_words(page.title), "title"))
        if page.face is not None:
            column.addWidget(FormulaView(term_row(page.face), theme.PAGE_MATH))
        for block in page.blocks:
            if isinstance(block, blocks.Heading):
                column.addSpacing(16)
            column.addWidget(self._widget(block))
        column.addStretch()
        if sought in self.items:
            self.items[sought].setProperty("sought", True)
        if (old := self.takeWidget()) is not None:
            old.setParent(self)
            old.deleteLater()  # one of its links may be what is being followed
        self.setWidget(content)
        self._offer()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.AltModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def _offer(self) -> None:
        target = self._bench.selection
        part = self._bench.sheet.part(target) if target and self.items else None
        for item in self.items.values():
            item.offer_for(part)

    def _widget(self, block: blocks.Block) -> QWidget:
        match block:
            case blocks.Heading():
                return _stack([styled(_words(block.text), "section"), hairline()])
            case blocks.Prose():
                return _words(block.text)
            case blocks.Fact(label=Link() as link):
                return _pair(self._linked("", [link]), self._linked(block.text, block.links))
            case blocks.Fact():
                return _pair(
                    _words(str(block.label), "muted"), self._linked(block.text, block.links)
                )
            case blocks.Maths():
                return self._maths(block)
            case Formula():
                self.items[block.name] = FormulaItem(block, self._bench)
                return self.items[block.name]
            case blocks.Plots():
                return _stack(list(map(self._plot, block.calls, _PLOT_HEIGHTS)))
            case blocks.Spellings():
                return self._spellings(block.call)
            case blocks.Example():
                return self._example(block)
            case blocks.Graph():
                return GraphView(block, self._follow)

    def _linked(self, text: str, links: Sequence[Link]) -> QLabel:
        if not links:
            return _words(text)
        style = f"color: {theme.current().accent}; text-decoration: none"
        anchors = [
            f'<a href="{index}" style="{style}">{_unbroken(link.text)}</a>'
            for index, link in enumerate(links)
        ]
        made = _words("")
        made.setTextFormat(Qt.TextFormat.RichText)
        made.setText(f"{escape(text)} {'&nbsp;· '.join(anchors)}")
        flags = Qt.TextInteractionFlag
        made.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        made.linkActivated.connect(lambda index: self._follow(links[int(index)].address))
        return made

    def _maths(self, block: blocks.Maths) -> QWidget:
        if block.link and not block.caption:
            formula = FormulaView(term_row(block.term), theme.SMALL_MATH)
            made = _pair(_stack([formula]), name := self._linked("", [block.link]))
            name.setAlignment(Qt.AlignmentFlag.AlignVCenter)
            return made
        links = [block.link] if block.link else []
        controls = [button(k.text, partial(self._follow, k.address), "link") for k in links]
        return Stated(block.term, block.conditions, block.caption, controls)

    def _plot(self, call: Term, height: int) -> QWidget:
        plot = plot_of(call)
        assert plot is not None
        picture = _Picture(call, plot, self._bench.plot_kernel, View(), False)
        picture.setFixedHeight(height)
        return picture

    def _spellings(self, call: Term) -> QWidget:
        holder = _stack([waiting := _words("Asking the exporters…", "muted")])

        def fill(answer: list[tuple[str, str]] | ScarabError) -> None:
            if isinstance(answer, ScarabError):
                waiting.setText(answer.message)
                return
            self.spellings, column = answer, holder.layout()
            assert column is not None
            for language, spelling in filter(lambda pair: pair[1], answer):
                column.addWidget(_pair(_words(language, "muted"), code := _words(spelling)))
                font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
                code.setStyleSheet(f'font-family: "{font.family()}"; font-size: 12px;')
            lacking = ", ".join(language for language, spelling in answer if not spelling)
            waiting.setText(f"Not available in {lacking}.")
            waiting.setVisible(bool(lacking))
            column.removeWidget(waiting)
            column.addWidget(waiting)

        self._request = self._bench.plot_kernel.submit(Spell(call), fill)
        return holder

    def _example(self, example: blocks.Example) -> QWidget:
        def run() -> None:
            for statement, _ in example.steps:
                self._bench.enter(read_notation(statement))

        parts: list[QWidget] = []
        for statement, result in example.steps:
            parts.append(FormulaView(_result_row(statement), theme.SMALL_MATH))
            if result:
                row = (symbol("⟶"), Space(9), *_result_row(result))
                parts.append(FormulaView(row, theme.SMALL_MATH, muted=True))
        row_of_button = QHBoxLayout(holder := QWidget())
        row_of_button.setContentsMargins(PADDING, 2, 0, 0)
        row_of_button.addWidget(styled(button("Run in the worksheet", run), "run"))
        row_of_button.addStretch()
        return _stack([*parts, holder])
