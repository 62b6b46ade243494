"""The ways from a window into its browser: F1, and the selection's type in the status bar."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPushButton

from scarab.app.controls import button
from scarab.app.knowledge.panel import KnowledgePanel
from scarab.app.panels.catalogue import KNOWLEDGE
from scarab.app.workbench import Workbench
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.plain import to_text
from scarab.engine.reading import read_term
from scarab.engine.terms import Term

if TYPE_CHECKING:
    from scarab.app.window import Window
    from scarab.engine.knowledge.pages.blocks import Address

_WIDEST_TYPE = 320


def attach(window: Window) -> None:
    bench, panel = window.bench, window.panels[KNOWLEDGE.title]
    assert isinstance(panel, KnowledgePanel)

    def show(address: Address | None) -> None:
        window.show_panel(KNOWLEDGE)
        if address is not None:
            panel.browser.open(address)

    window.menus.add("Help", "Look up the selection", lambda: show(_subject(bench)), "F1")
    # After the settings' buttons, before the words about the selection.
    window.status.insertPermanentWidget(len(window.status.settings), _type_link(bench, show))


def _subject(bench: Workbench) -> Address | None:
    """The page for the selection, or else for what is being typed."""
    from scarab.engine.knowledge.pages.blocks import Address
    from scarab.engine.knowledge.pages.library import address_for, addresses_named

    scope = bench.sheet.scope_at()
    if bench.selection is not None:
        return address_for(bench.sheet.part(bench.selection), scope)
    if not (text := _typed(bench)):
        return None
    try:
        term = read_term(text, scope)
    except ScarabError:
        term = None
    if term is None or not term.args:
        word = text.partition("(")[0]
        if known := addresses_named(word, scope):
            return known[0]
    return Address("search", word) if term is None else address_for(term, scope)


def _typed(bench: Workbench) -> str:
    editor = bench.editors.current()
    return to_text(editor.selected_row() or editor.row(), bench.vocabulary).strip()


def _selected_domain(bench: Workbench) -> Term | None:
    if bench.selection is None:
        return None
    from scarab.engine.knowledge.type_inference import domain_of

    return domain_of(bench.sheet.part(bench.selection), bench.sheet.scope_at())


def _type_link(bench: Workbench, show: Callable[[Address], None]) -> QPushButton:
    def follow() -> None:
        from scarab.engine.knowledge.pages.types import domain_link

        if (domain := _selected_domain(bench)) is not None:
            show(domain_link(domain).address)

    def refresh() -> None:
        domain = _selected_domain(bench)
        link.setText("" if domain is None else term_text(domain).replace("&", "&&"))
        link.setVisible(domain is not None)

    link = button("", follow, "link")
    link.setObjectName("type")
    link.setMaximumWidth(_WIDEST_TYPE)
    link.setToolTip("The selection's type. Click to read about it.")
    link.hide()
    bench.selection_changed.connect(refresh)
    return link
