"""The Steps menu: editing, inserting, moving, folding, deleting and replaying."""

from collections.abc import Callable
from functools import partial

from scarab.app.menus import Menus
from scarab.app.page.page import Page
from scarab.app.workbench import Workbench
from scarab.engine.errors import ScarabError
from scarab.engine.worksheet import editing
from scarab.engine.worksheet.step import Heading, Input, StepId, Text

STEPS = "Steps"


def fill_steps_menu(menus: Menus, bench: Workbench, page: Page) -> None:
    def on_current(title: str, run: Callable[[StepId], object], *keys: str) -> None:
        def attempt() -> None:
            try:
                if bench.current is None:
                    raise ScarabError("Choose a step first: click it, or press ↑.")
                run(bench.current)
            except ScarabError as error:
                bench.announced.emit(error.message)

        menus.add(STEPS, title, attempt, *keys)

    def move(direction: int, step_id: StepId) -> None:
        bench.change(editing.moved(bench.sheet, step_id, direction))
        page.reveal(step_id)

    on_current("Edit this step", page.edit, "F2")
    on_current("Insert a step above", lambda at: page.insert(Input(()), at), "Ctrl+Shift+I")
    menus.add(STEPS, "Insert a step below", partial(page.insert_below, Input(())), "Ctrl+I")
    menus.add(STEPS, "Insert text", partial(page.insert_below, Text("")), "Ctrl+T")
    menus.add(STEPS, "Insert a heading", partial(page.insert_heading, Heading("")), "Ctrl+Shift+T")
    menus.separate(STEPS)
    on_current("Move step up", partial(move, -1), "Alt+Up")
    on_current("Move step down", partial(move, 1), "Alt+Down")
    on_current("Fold or unfold", bench.toggle_fold, "Ctrl+Shift+F")
    on_current("Delete this step", page.delete, "Ctrl+D")
    menus.separate(STEPS)
    on_current("Run this step again", bench.rerun, "Shift+F5")
    menus.add(STEPS, "Run all", bench.rerun, "F5")
    menus.add(STEPS, "Stop", bench.runner.stop, "Ctrl+.")
    menus.add(STEPS, "Stop all", bench.stop_all, "Ctrl+Alt+.")
