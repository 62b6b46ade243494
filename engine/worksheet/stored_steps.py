"""A step as a JSON object. docs/file-format.md describes each key; none may change its meaning."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import slots_of
from scarab.engine.notation.plain import to_text
from scarab.engine.notation.stored import row_from_data, row_to_data
from scarab.engine.outcome import Judgement, Outcome, Solution, Verdict
from scarab.engine.reading import read_notation
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import Name, Selection, Term, all_of, heads
from scarab.engine.worksheet.script import typed_step
from scarab.engine.worksheet.step import (
    DEEPEST_HEADING,
    Failure,
    Heading,
    Input,
    Reading,
    Recipe,
    State,
    Step,
    StepId,
    Target,
    Text,
    Transformation,
)
from scarab.engine.worksheet.stored_terms import TermReader, TermWriter, expect

Data = dict[str, Any]
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, RecursionError, ScarabError)
_LARGEST_SHOWN = 600  # nodes
_DEEPEST_NOTATION = 100  # readers of JSON recurse, so deeper notation is kept as its text
_AS_INPUT = "input"


@deep_recursion()
def step_to_data(step: Step) -> Data:
    terms, recipe = TermWriter(), step.recipe
    data: Data = {"id": step.id}
    match recipe:
        case Heading(text, level):
            return data | {"heading": text, "level": level}
        case Text(text):
            return data | {"text": text}
        case Input(row):
            data["input"] = row_text(row)
        case Transformation(target, action, using):
            data |= {"command": action.command, "title": action.title}
            data |= {"on": _target_data(target, terms), "arguments": terms.each(action.arguments)}
            data |= {"using": using and _target_data(using, terms)}
            data |= {"assuming": terms.each(action.assuming)}
    if step.outcome is not None:
        data["shows"] = shown(step.outcome)
    if step.state not in (State.DONE, State.CHECKING):
        data |= {"state": step.state.value, "was_stale": step.was_stale or None}
    if step.failure is not None:
        data |= {"error": step.failure.message, "cases": terms.each(step.failure.cases)}
    source = recipe.row if isinstance(recipe, Input) else ()
    if step.outcome is not None:
        data |= _outcome_data(step.outcome, source, terms)
    if (reading := step.reading) is not None:
        data["statement"] = terms.one(reading.statement)
        data["references"] = [[terms.one(mark), to] for mark, to in reading.references]
        data["input_notes"] = list(reading.notes)
    notation = _AS_INPUT if _is_deep(source) else row_to_data(source)
    return _trimmed(data | {"notation": notation, "shared": terms.shared})


def _is_deep(row: Row) -> bool:
    rows = [row]
    for _ in range(_DEEPEST_NOTATION):
        rows = [inner for each in rows for node in each for _, inner in slots_of(node)]
        if not rows:
            return False
    return True


def _trimmed(data: Data) -> Data:
    return {key: value for key, value in data.items() if value not in (None, [], "")}


def row_text(row: Row) -> str:
    try:
        return to_text(row) or "…"
    except ScarabError:
        return "…"


def shown(outcome: Outcome) -> str:
    """For people and for diffs. It is never read."""
    parts = [outcome.term, *([all_of(outcome.conditions)] if outcome.conditions else [])]
    with suppress(ScarabError):
        if sum(part.size for part in parts) <= _LARGEST_SHOWN:
            return "   if ".join(map(term_text, parts))
    return ""


def _selection_data(selection: Selection) -> Data:
    return _trimmed({"path": list(selection.path), "operands": list(selection.operands)})


def _target_data(target: Target, terms: TermWriter) -> Data:
    data = {"step": target.step, **_selection_data(target.selection)}
    made_in = target.made_in and terms.one(target.made_in)
    return _trimmed(data | {"in_input": target.in_input or None, "made_in": made_in})


def _outcome_data(outcome: Outcome, row: Row, terms: TermWriter) -> Data:
    judgement = outcome.judgement
    data = {
        "verdict": judgement.verdict.value,
        "reason": judgement.reason,
        "points": judgement.points or None,
        "points_on_cuts": judgement.points_on_cuts or None,
        "counterexample": [terms.each(pair) for pair in judgement.counterexample],
        "notes": list(outcome.notes),
        "result": terms.one(outcome.term),
        "conditions": terms.each(outcome.conditions),
        "latent": terms.each(outcome.latent),
        "integers": terms.each(outcome.integers),
        "changed": outcome.changed and _selection_data(outcome.changed),
    }
    if outcome.solutions is not None:
        data["solutions"] = {"found": [_solution_data(each, terms) for each in outcome.solutions]}
    data["complete"] = outcome.complete
    if (declared := outcome.declaration) is not None:
        data["declares"] = _trimmed(
            {
                "statement": terms.one(declared.statement),
                "references": [terms.each(pair) for pair in declared.references],
                "conditions": terms.each(declared.conditions),
            }
        )
        if declared.source != row:
            data["declares"]["notation"] = row_to_data(declared.source)
    return data


def _solution_data(solution: Solution, terms: TermWriter) -> Data:
    return _trimmed(
        {
            "values": [terms.each(pair) for pair in solution.values],
            "conditions": terms.each(solution.conditions),
            "integers": terms.each(solution.integers),
        }
    )


def bare_step(step_id: StepId, data: Data) -> Step:
    """The step with its recipe alone. Like `whole_step`, it raises one of DAMAGE."""
    if "input" in data and "notation" not in data:
        return typed_step(step_id, expect(data["input"], str))
    return Step.new(step_id, _recipe(data))


def whole_step(step: Step, data: Data) -> Step:
    """The bare step with what last came of it."""
    if step.is_prose or (isinstance(step.recipe, Input) and "notation" not in data):
        return step
    terms = TermReader(data.get("shared", []))
    state = State(data.get("state", "done" if "result" in data else "waiting"))
    row = step.recipe.row if isinstance(step.recipe, Input) else ()
    outcome = _outcome(data, row, terms) if "result" in data else None
    reading = failure = None
    if "statement" in data:
        pairs = expect(data.get("references", []), list)
        references = tuple((terms.one(mark), StepId(expect(to, int))) for mark, to in pairs)
        reading = Reading(terms.one(data["statement"]), references, _texts(data, "input_notes"))
    if "error" in data:
        failure = Failure(expect(data["error"], str), None, terms.each(data.get("cases", [])))
    if outcome is None and (state in (State.DONE, State.CHECKING, State.STALE) or "shows" in data):
        raise ValueError("the result is missing")
    step = replace(step, was_stale=state is State.WAITING and data.get("was_stale") is True)
    return replace(step, state=state, reading=reading, outcome=outcome, failure=failure)


def _recipe(data: Data) -> Recipe:
    if "heading" in data:
        level = min(max(expect(data.get("level", 1), int), 1), DEEPEST_HEADING)
        return Heading(expect(data["heading"], str), level)
    if "text" in data:
        return Text(expect(data["text"], str))
    if data.get("notation") == _AS_INPUT:
        return Input(read_notation(expect(data["input"], str)))
    if "notation" in data:
        return Input(row_from_data(data["notation"]))
    try:
        terms = TermReader(data.get("shared", []))
    except DAMAGE:  # the table may serve the result alone
        terms = TermReader([])
    action = Action(
        expect(data["command"], str),
        terms.each(data.get("arguments", [])),
        expect(data.get("title", ""), str),
        terms.each(data.get("assuming", [])),
    )
    using = _target(data["using"], terms) if "using" in data else None
    return Transformation(_target(data["on"], terms), action, using)


def _texts(data: Data, key: str) -> tuple[str, ...]:
    return tuple(expect(text, str) for text in expect(data.get(key, []), list))


def _selection(data: Data) -> Selection:
    path, operands = (
        tuple(expect(index, int) for index in data.get(key, [])) for key in ("path", "operands")
    )
    return Selection(path, operands)


def _target(data: Data, terms: TermReader) -> Target:
    made_in = terms.one(data["made_in"]) if "made_in" in data else None
    in_input = expect(data.get("in_input", False), bool)
    return Target(StepId(expect(data["step"], int)), _selection(data), in_input, made_in)


def _values(data: Any, terms: TermReader) -> tuple[tuple[Name, Term], ...]:
    return tuple((expect(terms.one(name), Name), terms.one(value)) for name, value in data)


def _outcome(data: Data, row: Row, terms: TermReader) -> Outcome:
    judgement = Judgement(
        Verdict(data["verdict"]),
        expect(data.get("reason", ""), str),
        expect(data.get("points", 0), int),
        expect(data.get("points_on_cuts", 0), int),
        _values(data.get("counterexample", []), terms),
    )
    solutions = None
    if "solutions" in data:
        solutions = tuple(_solution(each, terms) for each in data["solutions"]["found"])
    term = terms.one(data["result"])
    if heads.is_statement(term.head) and "declares" not in data:
        raise ValueError("the declaration is missing")
    return Outcome(
        term,
        terms.each(data.get("conditions", [])),
        judgement,
        _texts(data, "notes"),
        terms.names(data.get("integers", [])),
        solutions,
        expect(data["complete"], bool) if "complete" in data else None,
        _selection(data["changed"]) if "changed" in data else None,
        _declaration(data["declares"], row, terms) if "declares" in data else None,
        terms.each(data.get("latent", [])),
    )


def _solution(data: Data, terms: TermReader) -> Solution:
    return Solution(
        _values(data.get("values", []), terms),
        terms.each(data.get("conditions", [])),
        terms.names(data.get("integers", [])),
    )


def _declaration(data: Data, row: Row, terms: TermReader) -> Declaration:
    declared = Declaration(
        terms.one(data["statement"]),
        row_from_data(data["notation"]) if "notation" in data else row,
        tuple((terms.one(mark), terms.one(value)) for mark, value in data.get("references", [])),
        terms.each(data.get("conditions", [])),
    )
    # One of the wrong shape would spoil the scope of every step below it, so it is tried here.
    scope = Scope().after(declared).after(declared)
    _ = scope.vocabulary, scope.assumptions, scope.setting("digits")
    return declared
