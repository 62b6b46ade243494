"""Sharing parts of sums and of products: the commonest pair of operands becomes one, and so on."""

import heapq
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations

from scarab.engine.codegen.form import AS_WRITTEN, INVERSE, SQUARE
from scarab.engine.terms import Apply, Term, call, heads, subterms, with_operands

_OPPOSITE = {heads.ADD: heads.NEGATE, heads.MULTIPLY: INVERSE}
_MOST_OPERANDS = 60  # of one node that are paired; the pairs grow as the square

# An operand is its number, made negative if it is subtracted or divided by.
Pair = tuple[int, int]


def share_pairs(roots: list[Term]) -> list[Term]:
    whole: Term = Apply(heads.LIST, roots)
    for head in (heads.MULTIPLY, heads.ADD):
        pairing = _Pairing(head, whole)
        whole = pairing.rebuilt(whole) if pairing.has_merged else whole
    return list(whole.args)


class _Pairing:
    def __init__(self, head: str, whole: Term) -> None:
        self._head, self._opposite = head, _OPPOSITE[head]
        self._numbers: dict[tuple[Term, int], int] = {}
        self._meanings: list[Term | Pair] = [whole]  # by number; 0 is unused, having no sign
        parts = subterms(whole, stop=lambda part: part.head == AS_WRITTEN)
        self._operands = {part: self._numbered(part) for part in parts if part.head == head}
        self._holders: dict[Pair, set[Term]] = defaultdict(set)
        self._built: dict[Term | int, Term] = {}
        self.has_merged = False
        self._pair = cache(self._oriented)
        self._merge_all()

    def _numbered(self, node: Term) -> list[int]:
        """A repeated operand gets another number each time, so x x y and x y share x y."""
        numbers = []
        seen: dict[Term, int] = {}
        for operand in node.args:
            is_opposite = operand.head == self._opposite
            meaning = operand.args[0] if is_opposite else operand
            seen[meaning] = repeat = seen.get(meaning, 0) + 1
            number = self._numbers.setdefault((meaning, repeat), len(self._meanings))
            if number == len(self._meanings):
                self._meanings.append(meaning)
            numbers.append(-number if is_opposite else number)
        return numbers

    def _oriented(self, a: int, b: int) -> tuple[Pair, int]:
        """The pair's key, and whether they stand as the key does (1) or as its opposite (−1)."""
        if abs(a) > abs(b):
            a, b = b, a
        # b/a from a/b would cost a division, whereas b − a from a − b is free.
        flips = a < 0 and (b < 0 or self._head == heads.ADD)
        return ((-a, -b), -1) if flips else ((a, b), 1)

    def _merge_all(self) -> None:
        uses = Counter([abs(n) for numbers in self._operands.values() for n in numbers])
        live = {
            node: shared[:_MOST_OPERANDS]
            for node, numbers in self._operands.items()
            if len(shared := [n for n in numbers if uses[abs(n)] > 1]) > 1
        }
        for node, numbers in live.items():
            for a, b in combinations(numbers, 2):
                self._holders[self._pair(a, b)[0]].add(node)
        queue = [(-len(nodes), pair) for pair, nodes in self._holders.items() if len(nodes) > 1]
        heapq.heapify(queue)
        while queue:
            promised, pair = heapq.heappop(queue)
            count = len(self._holders[pair])
            changed = self._merge(pair, live) if count == -promised else {pair}
            for other in changed:
                if len(self._holders[other]) > 1:
                    heapq.heappush(queue, (-len(self._holders[other]), other))

    def _merge(self, pair: Pair, live: dict[Term, list[int]]) -> set[Pair]:
        self.has_merged, number = True, len(self._meanings)
        self._meanings.append(pair)
        new_pairs = set()
        for node in self._holders.pop(pair):
            numbers = self._operands[node]
            a, b = [n for n in numbers if abs(n) in (abs(pair[0]), abs(pair[1]))]
            merged = number * self._pair(a, b)[1]
            numbers[numbers.index(a)] = merged
            numbers.remove(b)
            live[node] = [n for n in live[node] if n not in (a, b)]
            for other in live[node]:
                self._holders[self._pair(a, other)[0]].discard(node)
                self._holders[self._pair(b, other)[0]].discard(node)
                new_pairs.add(key := self._pair(merged, other)[0])
                self._holders[key].add(node)
            live[node].append(merged)
        return new_pairs

    def rebuilt(self, node: Term) -> Term:
        if not node.args or node.head == AS_WRITTEN:
            return node
        if node not in self._built:
            if node in self._operands:
                self._built[node] = self._joined(self._operands[node])
            else:
                self._built[node] = with_operands(node, [self.rebuilt(part) for part in node.args])
        return self._built[node]

    def _joined(self, numbers: list[int] | Pair) -> Term:
        operands = [self._operand(number) for number in numbers]
        if (
            self._head == heads.MULTIPLY
            and len(operands) == 2
            and operands[0] is operands[1]
            and numbers[0] > 0
        ):
            return call(SQUARE, operands[0])
        return operands[0] if len(operands) == 1 else Apply(self._head, operands)

    def _operand(self, number: int) -> Term:
        if number < 0:
            return call(self._opposite, self._operand(-number))
        if number not in self._built:
            meaning = self._meanings[number]
            self._built[number] = (
                self.rebuilt(meaning) if isinstance(meaning, Term) else self._joined(meaning)
            )
        return self._built[number]
