"""The menu bar. Mathematical menus come from the command registry."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from scarab.app.command_search import Item
from scarab.app.page.question import needs_asking
from scarab.engine.commands.declaration import Command, Menu
from scarab.engine.commands.registry import commands

_TITLES = {Menu.COMPLEX.value: "C&omplex", "Steps": "S&teps"}  # Calculus has the C, Solve the S
_EVERYDAY_GROUPS = ("Polynomials", "Logs, powers, trig", "Rearrange")
_SPECIALISED = ("cuts", "continue_along", "rsolve", "smith", "hermite")  # these end their menus
_ORDER = ("File", "Edit", "Insert", "Steps", *(menu.value for menu in Menu), "View", "Help")


class Menus:
    """All menus exist from the start, in order; one shows once it has an item."""

    def __init__(self, bar: QMenuBar) -> None:
        self.items: list[Item] = []
        self._menus: dict[str, QMenu] = {}
        for name in _ORDER:
            self._menus[name] = bar.addMenu(_TITLES.get(name, f"&{name}"))
            self._menus[name].menuAction().setVisible(False)

    def menu(self, path: str) -> QMenu:
        """By name, or as `Algebra/Logs` for a submenu."""
        if path not in self._menus:
            parent, _, name = path.partition("/")
            self._menus[path] = self.menu(parent).addMenu(name)
        self._menus[path].menuAction().setVisible(True)
        return self._menus[path]

    def add(self, path: str, title: str, run: Callable[[], object], *keys: str) -> QAction:
        action = self.menu(path).addAction(title)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: run())
        self.items.append(Item(action, path.replace("/", " › ")))
        return action

    def separate(self, path: str) -> None:
        self.menu(path).addSeparator()

    def action(self, title: str) -> QAction:
        return next(item.action for item in self.items if item.title.rstrip("…") == title)

    def add_commands(self, run: Callable[[Command], None]) -> None:
        """Each menu has its own commands first, and then its submenus."""
        for command in sorted(commands().values(), key=_place):
            path = "/".join(filter(None, (command.menu.value, command.group)))
            if command.group and self._is_without_submenus(command.menu.value):
                self.separate(command.menu.value)
            action = self.add(
                path, command.title + "…" * needs_asking(command), partial(run, command)
            )
            action.setData([command.name, *command.aliases])
            action.setWhatsThis(command.help.partition("\n")[0])

    def _is_without_submenus(self, name: str) -> bool:
        return not any(path.startswith(f"{name}/") for path in self._menus)


def _place(command: Command) -> tuple[bool, ...]:
    return bool(command.group), command.group not in _EVERYDAY_GROUPS, command.name in _SPECIALISED
