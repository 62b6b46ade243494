"""What it means to drop one part of a formula on another."""

from scarab.engine.commands.declaration import Action
from scarab.engine.manipulation.places import as_operands, role_in_relation, with_sign
from scarab.engine.terms import (
    Integer,
    Name,
    Path,
    Selection,
    Term,
    free_names,
    heads,
    subterm_at,
    subterms,
)
from scarab.engine.terms.selection import ancestors

Gesture = tuple[Action, Selection]


def shared_path(first: Path, second: Path) -> Path:
    level = 0
    while level < min(len(first), len(second)) and first[level] == second[level]:
        level += 1
    return first[:level]


def dropped_within(formula: Term, dragged: Selection, over: Path) -> Gesture | None:
    """The action, and the part that it is for. None if the drop would do nothing."""
    parent, chosen = as_operands(dragged)
    meeting = shared_path(parent, over)
    if not chosen or len(over) == len(meeting):
        return None
    level, node = len(meeting), subterm_at(formula, meeting)
    own, target = chosen if meeting == parent else (parent[level],), over[level]
    if target in own:
        return None
    if node.head in heads.RELATIONS:
        role = role_in_relation(formula, dragged)
        return (Action(f"move_{role}"), dragged) if role else None
    if node.head == heads.ADD:
        # The dragged terms end up beyond the one that they were dropped on.
        position = target - sum(index < target for index in own) + (target > own[0])
        return Action("reorder", (Integer(position + 1),)), Selection(meeting, own)
    is_onto_sum = node.args[target].head == heads.ADD
    if is_onto_sum and (node.head == heads.MULTIPLY or (node.head, target) == (heads.DIVIDE, 0)):
        return Action("distribute", (node.args[target],)), Selection(meeting, own)
    return None


def nudged(formula: Term, selection: Selection, direction: int) -> Gesture | None:
    """As if the selection were dropped on its neighbour to the left (-1) or right (1)."""
    parent, chosen = as_operands(with_sign(formula, selection))
    while chosen:
        onward = chosen[-1 if direction > 0 else 0] + direction
        is_there = 0 <= onward < len(subterm_at(formula, parent).args)
        if is_there and (gesture := dropped_within(formula, selection, (*parent, onward))):
            return gesture
        parent, chosen = parent[:-1], parent[-1:]
    return None


def conditions_round(formula: Term, selection: Selection) -> list[Term]:
    """What each `and` round the selection joins to it, as in `(x = 1/a or x = 0) and a ≠ 0`."""
    parent, chosen = as_operands(selection)
    taken = [*((index,) for index in parent), chosen]
    return [
        operand
        for node, own in zip(ancestors(formula, parent), taken, strict=True)
        if node.head == heads.AND and own
        for index, operand in enumerate(node.args)
        if index not in own
        and not (operand.head == heads.EQUAL and isinstance(operand.args[0], Name))
    ]


def can_substitute(equation: Term, formula: Term) -> bool:
    if equation.head == heads.AND:
        values = [p for p in equation.args if p.head == heads.EQUAL and isinstance(p.args[0], Name)]
        return any(can_substitute(value, formula) for value in values)
    if equation.head != heads.EQUAL or heads.is_statement(formula.head):
        return False
    left = equation.args[0]
    if isinstance(left, Name):
        return left in free_names(formula)
    return (
        bool(free_names(left))
        and free_names(left) <= free_names(formula)
        and (
            left.head in (heads.ADD, heads.MULTIPLY) or left in subterms(formula, open_packed=False)
        )
    )
