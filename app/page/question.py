"""Asking in the page for the arguments that a command needs."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button, label, styled
from scarab.app.formula.rows import input_row, listed
from scarab.app.theme import GUTTER
from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.engine.commands.actions import default_actions
from scarab.engine.commands.declaration import Action, Command
from scarab.engine.commands.parameters import (
    Parameter,
    likely_variables,
    match_arguments,
    python_arguments,
)
from scarab.engine.commands.rearranging import SIDE
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Fence, Row, Space, Token
from scarab.engine.notation.parser import parse
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, call, heads, list_of, number
from scarab.engine.worksheet.editing import edited
from scarab.engine.worksheet.step import Step, Target, Transformation

_FIELDS_A_LINE = 2
_FIELD_STRETCH = 100  # fields reach their full width before any room is left over


def needs_asking(command: Command) -> bool:
    if command.whole:  # the selection says enough, unless a parameter has no usable default
        return any(p.required or p.default is not None for p in command.further_parameters)
    return any(p.required or not p.is_option for p in command.further_parameters)


def suggested_values(command: Command, part: Term, scope: Scope) -> dict[str, Term]:
    values: dict[str, Term] = {}
    variables = iter([] if command.whole else likely_variables(part))
    for parameter in command.further_parameters:
        if parameter.kind == "variables" and not parameter.required:
            continue  # left empty it means all of them, and one alone would be another question
        if parameter.kind.startswith("variable") and (variable := next(variables, None)):
            values[parameter.name] = variable
        elif isinstance(parameter.default, Term):
            values[parameter.name] = parameter.default
        elif isinstance(parameter.default, int):
            values[parameter.name] = number(parameter.default)
    for action in _offered(command, part, scope)[:1]:
        pairs = _paired(command, part, action.arguments)
        values |= {p.name: value for p, value in pairs[1:] if not p.repeats}
    return values


def _offered(command: Command, part: Term, scope: Scope) -> list[Action]:
    """A menu runs a command on anything, but it has offers only for what it applies to."""
    try:
        return default_actions(command, part, scope) if command.applies(part) else []
    except ScarabError:
        return []


def _paired(
    command: Command, part: Term, arguments: tuple[Term, ...]
) -> list[tuple[Parameter, Term]]:
    parameters = (command.parameters[0], *command.further_parameters)
    return match_arguments(command.name, parameters, (part, *arguments))


def _given_values(command: Command, part: Term, action: Action) -> dict[str, Term]:
    """A parameter that repeats has the list of its values."""
    pairs = _paired(command, part, action.arguments)[1:]
    return {
        parameter.name: list_of([v for p, v in pairs if p is parameter])
        if parameter.repeats
        else value
        for parameter, value in pairs
    }


def _words(parameter: Parameter) -> str:
    return parameter.name.replace("_", " ")


def _spelling(row: Row) -> str:
    return "".join(node.text if isinstance(node, Token) else "?" for node in row if node != Space())


def _explanation(command: Command) -> str:
    """Its first line, and the sentences that say what its options take."""
    first, _, rest = command.help.partition("\n")
    options = [f"`{p.name}" for p in command.further_parameters if p.is_option]
    sentences = re.split(r"(?<=\.) ", " ".join(rest.partition(">>>")[0].split()))
    told = [sentence for sentence in sentences if any(name in sentence for name in options)]
    return " ".join([first, *told]).replace("`", "")


class Question(QWidget):
    """With `step`, it edits the arguments of that step in place of making a new one."""

    closed = Signal()

    def __init__(
        self, command: Command, target: Target, bench: Workbench, step: Step | None = None
    ) -> None:
        super().__init__()
        self._step = step
        self._command, self._bench, self.target = command, bench, target
        self._part = bench.sheet.part(target)
        self._scope = bench.sheet.scope_at(step.id if step else None)
        self.fields: dict[str, MathEdit] = {}
        self.message = label("", "error", wrap=True)
        grid = QGridLayout()
        grid.setSpacing(8)
        values = suggested_values(command, self._part, self._scope)
        if step is not None and isinstance(step.recipe, Transformation):
            values = _given_values(command, self._part, step.recipe.action)
        for index, parameter in enumerate(command.further_parameters):
            row, place = divmod(index, _FIELDS_A_LINE)
            grid.addWidget(label(_words(parameter), "muted"), row, 2 * place)
            grid.addWidget(self._field(parameter, values.get(parameter.name)), row, 2 * place + 1)
            grid.setColumnStretch(2 * place + 1, _FIELD_STRETCH)
        line, is_alone = QHBoxLayout(), len(self.fields) == 1
        grid.setColumnStretch(grid.columnCount(), 1)
        if is_alone:
            grid.addLayout(line, 0, 2)
        else:  # beside two fields, a narrow page has no room for the buttons
            grid.addLayout(line, grid.rowCount(), 1, 1, -1)
        line.addWidget(button("Apply", self.accept, "primary"))
        line.addWidget(button("Cancel", self.closed.emit, "quiet"))
        line.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(GUTTER + 5, 8, 0, 0)
        column.addWidget(label(command.title, "heading"))
        column.addWidget(label(_explanation(command), "caption", wrap=True))
        column.addLayout(grid)
        column.addWidget(self.message)
        self.setFocusProxy(next(iter(self.fields.values())))

    def accept(self) -> None:
        command = self._command
        try:
            arguments = self._arguments()
            pairs = _paired(command, self._part, arguments)
            # A whole number may be given by a definition, which only the kernel can work out.
            named = [(p, value) for p, value in pairs if p.kind.startswith("variable")]
            python_arguments(command.name, [p for p, _ in named], named)
        except ScarabError as error:
            self.message.setText(error.message)
            return
        offered = _offered(command, self._part, self._scope)
        same = [action for action in offered if action.arguments == arguments]
        self.closed.emit()
        action = same[0] if same else Action(command.name, arguments)
        if self._step is None:
            self._bench.apply(action, self.target)
        elif self._bench.sheet.find(self._step.id):
            recipe = Transformation(self.target, action)
            self._bench.change(edited(self._bench.sheet, self._step.id, recipe))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.closed.emit()

    def _field(self, parameter: Parameter, value: Term | None) -> QWidget:
        editor = self.fields[parameter.name] = MathEdit()
        editor.set_font_size(theme.SMALL_MATH)
        editor.set_vocabulary(self._scope.vocabulary)
        usual = parameter.default if isinstance(parameter.default, str) else "optional"
        editor.set_placeholder("" if parameter.required else usual)
        editor.setAccessibleName(_words(parameter))
        if value is not None:
            is_several = parameter.repeats and value.head == heads.LIST
            editor.set_row(
                listed(value.args) if is_several else input_row(value, self._scope.vocabulary)
            )
            if value is not SIDE:  # which is there to be built on
                editor.select_all()
        editor.refused.connect(self.message.setText)
        editor.submitted.connect(self.accept)
        frame = styled(QFrame(), "field")
        is_alone = len(self._command.further_parameters) == 1 and parameter.kind == "term"
        frame.setMinimumWidth(72)
        frame.setMaximumWidth(300 if is_alone else 150)
        inside = QHBoxLayout(frame)
        inside.setContentsMargins(3, 1, 3, 1)
        inside.addWidget(editor)
        return frame

    def _arguments(self) -> tuple[Term, ...]:
        arguments: list[Term] = []
        skipped: Parameter | None = None
        for parameter in self._command.further_parameters:
            value = self._read(parameter)
            if value is None:
                skipped = skipped or parameter
                if not parameter.required:
                    continue
            elif parameter.is_option:
                arguments.append(call(heads.EQUAL, Name(parameter.name), value))
                continue
            elif skipped is None:
                arguments += value.args if parameter.repeats else [value]
                continue
            missing = parameter if value is None else skipped or parameter
            self.fields[missing.name].setFocus()
            raise ScarabError(f"Fill in the {_words(missing)}.")
        return tuple(arguments)

    def _read(self, parameter: Parameter) -> Term | None:
        """A parameter that repeats is read as a list, since its field may hold commas."""
        field = self.fields[parameter.name]
        if not (row := field.row()):
            return None
        if parameter.kind == "word" and (spelt := _spelling(row)).isidentifier():
            return Name(spelt)  # `left` is no product, and `exp` awaits no argument
        try:
            row = (Fence("[", row, "]"),) if parameter.repeats else row
            return parse(row, self._scope.vocabulary).term
        except ScarabError as error:
            field.set_error_span(None if parameter.repeats else error.span)
            field.setFocus()
            raise
