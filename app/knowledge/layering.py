"""A tidy layout for a small hierarchy: layers, few crossings, and parents over their children."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

_SWEEPS = 12


@dataclass(frozen=True)
class Layering:
    """Each node's layer and its centre across it. A route has a waypoint in each layer it skips."""

    layers: Mapping[Hashable, int]
    centres: Mapping[Hashable, float]
    routes: Sequence[Sequence[Hashable]]


def layered(
    parents: Mapping[Hashable, Sequence[Hashable]], breadths: Mapping[Hashable, float], gap: float
) -> Layering:
    """Parents must come before their children."""
    layers: dict[Hashable, int] = {}
    routes: list[list[Hashable]] = []
    for node, above in parents.items():
        layers[node] = 1 + max((layers[parent] for parent in above), default=-1)
        for parent in above:
            skipped = {(parent, node, n): n for n in range(layers[parent] + 1, layers[node])}
            layers.update(skipped.items())
            routes.append([parent, *skipped, node])
    links = [link for route in routes for link in pairwise(route)]
    rows = [[n for n in layers if layers[n] == layer] for layer in range(max(layers.values()) + 1)]
    centres = {node: float(place) for row in rows for place, node in enumerate(row)}

    def pull(node: Hashable, up: bool, down: bool) -> float:
        near = [a for a, b in links if up and b == node] + [
            b for a, b in links if down and a == node
        ]
        return fmean(centres[other] for other in near) if near else centres[node]

    for sweep in range(_SWEEPS):
        is_down, is_settling = sweep % 2 == 0, sweep >= _SWEEPS // 3
        for row in rows if is_down else rows[::-1]:
            wishes = {n: pull(n, is_down or is_settling, not is_down or is_settling) for n in row}
            if not is_settling:
                row.sort(key=wishes.__getitem__)
            sizes = [breadths.get(node, 0.0) + gap for node in row]
            centres.update(zip(row, _spread([wishes[node] for node in row], sizes), strict=True))

    def is_free(node: Hashable, centre: float) -> bool:
        others = [other for other in rows[layers[node]] if other != node]
        return all(
            (centre - centres[other]) * (1 if centres[node] > centres[other] else -1)
            >= (breadths.get(node, 0) + breadths.get(other, 0)) / 2 + gap - 0.01
            for other in others
        )

    def straighten(run: Sequence[Hashable]) -> None:
        middle = fmean(centres[node] for node in run)
        for centre in sorted((centres[node] for node in run), key=lambda c: abs(c - middle)):
            if all(is_free(node, centre) for node in run):
                centres.update(dict.fromkeys(run, centre))
                return

    # Long edges go first: once straight, they leave the chains beside them room.
    for run in sorted(_runs(list(layers), links), key=lambda run: run[-1] in parents):
        straighten(run)
    return Layering(layers, centres, routes)


def _runs(
    nodes: Sequence[Hashable], links: Sequence[tuple[Hashable, Hashable]]
) -> list[list[Hashable]]:
    """The chains that neither fork nor join, which should be straight."""
    starts, ends = Counter(a for a, _ in links), Counter(b for _, b in links)
    following = {a: b for a, b in links if starts[a] == ends[b] == 1}
    runs = [[node] for node in nodes if node not in following.values()]
    for run in runs:
        while run[-1] in following:
            run.append(following[run[-1]])
    return runs


def _spread(wishes: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """The centres nearest to those wished for, in this order and with no overlap."""
    offsets = [sum(sizes[:index]) + size / 2 for index, size in enumerate(sizes)]
    runs: list[list[float]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        runs.append([wish - offset])
        while len(runs) > 1 and fmean(runs[-2]) > fmean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    starts = [fmean(run) for run in runs for _ in run]
    return [start + offset for start, offset in zip(starts, offsets, strict=True)]
