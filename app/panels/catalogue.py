"""Every side panel. Those on the left are stacked, and those on the right are tabs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from PySide6.QtWidgets import QWidget

from scarab.app.knowledge.panel import KnowledgePanel
from scarab.app.panels.actions import ActionsPanel
from scarab.app.panels.export import ExportPanel
from scarab.app.panels.known import KnownPanel
from scarab.app.panels.palette import Palette
from scarab.app.workbench import Workbench


@dataclass(frozen=True)
class Panel:
    title: str
    side: Literal["left", "right"]
    make: Callable[[Workbench], QWidget]
    shortcut: str  # shows it and moves the keyboard there


KNOWLEDGE = Panel("Knowledge", "right", KnowledgePanel, "Ctrl+3")
PANELS = (
    Panel("Palette", "left", Palette, "Ctrl+0"),
    Panel("Known", "left", KnownPanel, "Ctrl+1"),
    Panel("Actions", "right", ActionsPanel, "Ctrl+2"),
    KNOWLEDGE,
    Panel("Export", "right", ExportPanel, "Ctrl+4"),
)
