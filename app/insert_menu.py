"""The Insert menu: the palette's structures and signs, and the rows and columns of a matrix."""

from functools import partial

from scarab.app.editors import Editors
from scarab.app.matrix_picker import MatrixPicker
from scarab.app.menus import Menus
from scarab.editor import templates
from scarab.editor.keymap import GRID_COMMANDS, key_for
from scarab.editor.templates import Template

_GROUPS = {
    "Insert/Structure": templates.STRUCTURES,
    "Insert/Relation": templates.RELATIONS,
    "Insert/Operator": templates.OPERATORS,
    "Insert/Constant or set": templates.CONSTANTS,
    "Insert/Declaration": templates.STATEMENTS,
}


def fill_insert_menu(menus: Menus, editors: Editors) -> None:
    def insert(template: Template) -> None:
        editors.current().insert_template(template)

    def run(command: str) -> None:
        editors.current().run(command)

    def pick_matrix() -> None:
        editor = editors.current()
        MatrixPicker(editor, editor.mapToGlobal(editor.rect().bottomLeft())).show()

    menus.add("Insert", "Function or sign by name…", partial(run, "complete"), key_for("complete"))
    for path, group in _GROUPS.items():
        for template in group:
            action = menus.add(path, template.title, partial(insert, template))
            action.setWhatsThis(f"Or type {template.keys}")
    menus.separate("Insert")
    menus.add("Insert", "Matrix…", pick_matrix, "Ctrl+M")
    for command, title in GRID_COMMANDS.items():
        menus.add("Insert", title, partial(run, command), key_for(command))
