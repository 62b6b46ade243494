"""The slowest keystroke of some searches, beside one frame at 60 Hz."""

import time
from contextlib import suppress
from itertools import pairwise

from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.search import batches, warm

FRAME_MS = 1000 / 60
QUERIES = (
    "ArcSin",
    "double angle",
    "bessle function",
    "which types have gcd",
    "/^a.*h$/",
    "log(?a ?b)",
    "sin(?x)^2 + ?y",
    "?a ?b + ?c",
    "e^(x + y)",
)


def milliseconds(query: str) -> tuple[float, float]:
    """The longest step, during which the window cannot draw, and the whole search."""
    marks = [time.process_time()]
    with suppress(ScarabError):
        marks += (time.process_time() for _ in batches(query))
    marks.append(time.process_time())
    return 1000 * max(b - a for a, b in pairwise(marks)), 1000 * (marks[-1] - marks[0])


def main() -> None:
    started = time.process_time()
    steps = sum(1 for _ in warm())
    print(f"reading, in {steps} idle steps: {1000 * (time.process_time() - started):.0f} ms")
    print(f"{'query':<24}{'step ms':>9}{'whole ms':>10}   (a frame: {FRAME_MS:.1f} ms)")
    for query in QUERIES:
        times = [milliseconds(query[:end]) for end in range(1, len(query) + 1)]
        step, whole = map(max, zip(*times, strict=True))
        print(f"{query:<24}{step:>9.1f}{whole:>10.1f}")


if __name__ == "__main__":
    main()
