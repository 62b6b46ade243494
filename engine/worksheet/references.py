"""What `%` and `%3` stand for, and keeping them on their steps when the page is rearranged."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.evaluation.references import references_in, with_references
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.nodes import Kind, Node, Row, Token
from scarab.engine.notation.places import slots_of, with_slot
from scarab.engine.terms import Apply, Integer, Term, heads, list_of
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Input, Step, StepId, Transformation

PREVIOUS = Apply(heads.REFERENCE)
GONE = 0  # what a reference to a deleted step becomes, so that it cannot fall on another
_LONGEST_NUMBER = 12

# A reference is given by its number, and `%` alone by None.
Renumbering = Callable[[int | None], int | None]


def referent(sheet: Worksheet, step_id: StepId | None, number: int | None) -> Step | None:
    """`%` passes over declarations and failures, but not over the step that it last stood for."""
    if number is not None:
        return sheet.numbered[number - 1] if 1 <= number <= len(sheet.numbered) else None
    step = None if step_id is None else sheet.find(step_id)
    last = dict(step.reading.references).get(PREVIOUS) if step and step.reading else None
    for index in reversed(range(sheet.index(step_id))):
        above = sheet.steps[index]
        if above.has_value or (above.id == last and above.outcome is None):
            return above
    return None


def numbers_in(step: Step) -> list[int | None]:
    """The references in a step's recipe."""
    if isinstance(step.recipe, Transformation):
        return list(references_in(list_of(step.recipe.action.arguments)).values())
    if step.reading is not None:
        return list(references_in(step.reading.statement).values())
    found: list[int | None] = []

    def note(number: int | None) -> int | None:
        found.append(number)
        return number

    renumbered(step, note)
    return found


def renumbered(step: Step, change: Renumbering) -> Step:
    recipe = step.recipe
    if isinstance(recipe, Transformation):
        arguments = _in_term(list_of(recipe.action.arguments), change).args
        action = replace(recipe.action, arguments=arguments)
        return replace(step, recipe=replace(recipe, action=action))
    if not isinstance(recipe, Input):
        return step
    with deep_recursion():
        row = _in_row(recipe.row, change)
    reading, outcome = step.reading, step.outcome
    if reading is not None:
        references = tuple((_in_term(mark, change), to) for mark, to in reading.references)
        statement = _in_term(reading.statement, change)
        reading = replace(reading, statement=statement, references=references)
    if outcome and (declared := outcome.declaration) and declared.source == recipe.row:
        values = tuple((_in_term(mark, change), value) for mark, value in declared.references)
        outcome = replace(outcome, declaration=replace(declared, source=row, references=values))
    return replace(step, recipe=Input(row), reading=reading, outcome=outcome)


def _in_term(term: Term, change: Renumbering) -> Term:
    numbers = {mark: change(number) for mark, number in references_in(term).items()}
    marks: dict[Term, Term] = {
        mark: Apply(heads.REFERENCE, [] if number is None else [Integer(number)])
        for mark, number in numbers.items()
    }
    return with_references(term, marks)


def _in_row(row: Row, change: Renumbering) -> Row:
    nodes: list[Node] = []
    index = 0
    while index < len(row):
        node, index = row[index], index + 1
        for slot, inner in slots_of(node):
            node = with_slot(node, slot, _in_row(inner, change))
        nodes.append(node)
        if not (isinstance(node, Token) and node.kind is Kind.SYMBOL and node.text == "%"):
            continue
        digits, end = "", index
        while end < len(row) and isinstance(token := row[end], Token) and token.kind is Kind.NUMBER:
            digits, end = digits + token.text, end + 1
        if digits and not (digits.isdecimal() and len(digits) <= _LONGEST_NUMBER):
            continue
        number = int(digits) if digits else None
        if (new := change(number)) != number:
            nodes.append(Token(Kind.NUMBER, str(new)))
            index = end
    return tuple(nodes)
