"""The one place where a command meets noncommuting names.

The commands take all products to commute. One that is linear is therefore given a sum of words,
with a new name for each word, so that there is nothing for it to reorder. Any other is refused,
unless it is known to leave products alone.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count

from scarab.engine.commands.declaration import Command
from scarab.engine.commands.parameters import Parameter
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict, weakest
from scarab.engine.rules.words import Noncommuting, Word, sum_of_words, word_term
from scarab.engine.scope import mentioned_names
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Name,
    Term,
    add,
    as_integer,
    call,
    contains,
    free_names,
    heads,
    multiply,
    negate,
    number,
    operands_of,
    power,
    rewrite,
    subtract,
)

Pairs = Sequence[tuple[Parameter, Term]]
_KEEP_ORDER = frozenset(
    {"apply", "make_rule", "hold", "unfold", "fold_back", "reorder", "move_term", "both_sides"}
    | {"trace", "count"}
)
_LINEAR = frozenset(
    {"expand", "simplify", "simplify_staged", "factor", "cancel", "together", "collect", "apart"}
    | {"N", "diff", "integrate", "limit", "coeff", "expand_trig", "reduce_trig", "rationalize"}
)
_MAPPED = frozenset({heads.LIST, heads.EQUAL})


def respecting_order(
    command: Command, pairs: Pairs, context: Context, run: Callable[[Pairs], Outcome]
) -> Outcome:
    scope = context.scope
    is_ordered = Noncommuting(scope.noncommuting)
    mentioned = [name for _, term in pairs for name in mentioned_names(term)]
    culprits = sorted(n.name for n in scope.names_reached(mentioned) if is_ordered.is_declared(n))
    if not culprits or command.name in _KEEP_ORDER:
        return run(pairs)
    if command.name in ("sum", "product") and (total := _written_out(command.name, pairs, context)):
        return Outcome(total, judgement=EXACT)
    (parameter, subject), *others = pairs
    subject = context.evaluate(subject) if command.holds else subject
    if not any(map(is_ordered, [subject, *[term for _, term in others]])):
        return run([(parameter, subject), *others])  # as in expand(A B where A = 2, B = 3)
    if command.name == "check":
        return Outcome(subject, judgement=judged_in_order(subject, context))
    refusal = ScarabError(
        f"{command.name} cannot do this with {', '.join(culprits)} declared noncommuting, "
        "because it could change the order of a product."
    )
    is_given = any(p.name == "given" or is_ordered(term) for p, term in others)
    if command.name not in _LINEAR or is_given:
        raise refusal
    variables = {name for _, term in others for name in free_names(term)}
    if command.name == "diff" and len(others) == 1 and isinstance(others[0][1], Name):
        return _derivative(subject, others[0][1], context, refusal)
    names = _WordNames(subject, is_ordered)
    linear = names.linear(subject)
    letters = {factor for word in names.names for factor, _ in word}
    if command.name == "factor" and len(letters) == 1 and isinstance(min(letters, key=repr), Name):
        return run([(parameter, subject)])  # one name commutes with itself
    if any(_varies(word_term(word), variables, context) for word in names.names):
        raise refusal
    outcome = run([(parameter, linear), *others])
    notes = ("Only factors that commute were looked for.",) * (command.name == "factor")
    conditions = tuple(map(names.restored, outcome.conditions))
    return replace(
        outcome,
        term=names.restored(outcome.term),
        conditions=conditions,
        notes=outcome.notes + notes,
    )


def _written_out(head: str, pairs: Pairs, context: Context) -> Term | None:
    """A sum or a product between whole numbers, in the order of its index."""
    match [term for _, term in pairs]:
        case [body, Name() as index, first, last] if (
            as_integer(first) is not None and as_integer(last) is not None
        ):
            table = context.evaluate(call(heads.TABLE, body, index, call(heads.RANGE, first, last)))
            operation, neutral = (heads.ADD, ZERO) if head == "sum" else (heads.MULTIPLY, ONE)
            return context.reduce_all(operation, table.args or [neutral])
    return None


def _varies(term: Term, variables: set[Name], context: Context) -> bool:
    dependence = context.scope.vocabulary.dependence
    names = free_names(term)
    return not variables.isdisjoint(names.union(*map(dependence.behind, names)))


class _WordNames:
    """Names that sort as their words do: the longest first, and then as they came."""

    def __init__(self, term: Term, is_ordered: Noncommuting) -> None:
        self._is_ordered = is_ordered
        taken = {name.name for name in free_names(term)}
        stems = ("zz" + "z" * n for n in count())
        self._stem = next(s for s in stems if not any(name.startswith(s) for name in taken))
        self.names: dict[Word, Name] = {}

    def linear(self, term: Term) -> Term:
        if term.head in _MAPPED:
            return Apply(term.head, map(self.linear, term.args))
        words = sum_of_words(term, self._is_ordered)
        return add(*[multiply(scale, self._name(word)) for word, scale in words.items()])

    def _name(self, word: Word) -> Term:
        shortness = 999_999 - min(sum(abs(exponent) for _, exponent in word), 999_999)
        new = Name(f"{self._stem}{shortness:06}x{len(self.names):06}")
        return self.names.setdefault(word, new) if word else ONE

    def restored(self, term: Term) -> Term:
        words: dict[Term, Term] = {name: word_term(word) for word, name in self.names.items()}

        def restored(part: Term) -> Term:
            is_product = part.head == heads.MULTIPLY and self._is_ordered(part)
            return multiply(*part.args) if is_product else words.get(part, part)

        return rewrite(term, restored)


def _derivative(subject: Term, variable: Name, context: Context, refusal: ScarabError) -> Outcome:
    """The product rule, with each factor's derivative in that factor's place."""
    if subject.head in _MAPPED:
        parts = [context.record(_derivative(p, variable, context, refusal)) for p in subject.args]
        return Outcome(Apply(subject.head, parts), judgement=_PRODUCT_RULE)
    is_ordered = Noncommuting(context.scope.noncommuting)
    plain = context.within(context.scope.commuting())

    def slope(factor: Term) -> Term:
        if not _varies(factor, {variable}, context):
            return ZERO
        if factor.head in heads.ARITHMETIC and factor.head != heads.POWER:
            return context.record(_derivative(factor, variable, context, refusal))
        inner = [a for a in factor.args if is_ordered(a)]
        letters = {f for a in inner for word in sum_of_words(a, is_ordered) for f, _ in word}
        # A function of one fixed element commutes with its derivative, as exp(t A) does.
        if len(letters) > 1 or any(_varies(f, {variable}, context) for f in letters):
            raise refusal
        return plain.evaluate(call("diff", factor, variable))

    summands = []
    for word, scale in sum_of_words(subject, is_ordered).items():
        summands.append(multiply(context.evaluate(call("diff", scale, variable)), word_term(word)))
        for place, (factor, exponent) in enumerate(word):
            if (rate := slope(factor)) is ZERO:
                continue
            for before in range(exponent) if exponent > 0 else range(exponent, 0):
                ends = [
                    power(factor, number(n)) if n else ONE for n in (before, exponent - 1 - before)
                ]
                around = (
                    word_term(word[:place]),
                    ends[0],
                    rate,
                    ends[1],
                    word_term(word[place + 1 :]),
                )
                summands.append(multiply(scale if exponent > 0 else negate(scale), *around))
    return Outcome(context.evaluate(call("expand", add(*summands))), judgement=_PRODUCT_RULE)


_PRODUCT_RULE = Judgement(Verdict.PROVED, "The product rule, with the factors kept in order.")


def judged_in_order(claim: Term, context: Context) -> Judgement:
    """Each word must have the same coefficient on both sides."""
    from scarab.engine.checking.identity import compare

    links = operands_of(heads.AND, claim)
    if any(link.head != heads.EQUAL for link in links):
        return Judgement(Verdict.UNCHECKED, "Only equations of noncommuting names can be checked.")
    is_ordered = Noncommuting(context.scope.noncommuting)
    judgements = [Judgement(Verdict.PROVED, "The sides agree with their factors kept in order.")]
    for left, right in [pair for link in links for pair in _entries(*link.args)]:
        words = sum_of_words(subtract(left, right), is_ordered)
        factors = {factor for word in words for factor, _ in word}
        is_free = all(isinstance(f, Name) for f in factors) and not any(
            contains(assumed, is_ordered) for assumed in context.scope.assumptions
        )
        for word, scale in words.items():
            judgement = compare(scale, ZERO, context.scope)
            if judgement.verdict is Verdict.REFUTED:
                verdict = Verdict.REFUTED if is_free else Verdict.UNCHECKED
                reason = (
                    f"With the factors in order, the sides differ in {term_text(word_term(word))}."
                )
                return replace(judgement, verdict=verdict, reason=reason)
            judgements.insert(0, judgement)
    return weakest(judgements)


def _entries(left: Term, right: Term) -> list[tuple[Term, Term]]:
    if left.head == right.head == heads.LIST and len(left.args) == len(right.args):
        return [
            pair for sides in zip(left.args, right.args, strict=True) for pair in _entries(*sides)
        ]
    return [(left, right)]
