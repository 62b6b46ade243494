"""An article set in lines and dealt out to pages, with Scarab's own typesetter and no TeX."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from scarab.app.publishing.article import Article, Block, Chain, Figure, Paragraph, Prose, Section
from scarab.app.publishing.chains import Display, caption, displays
from scarab.app.publishing.lines import INDENT, broken, width_of
from scarab.app.publishing.pages import Formula, Image, Item, Page, Words, text_width
from scarab.display import typeset
from scarab.engine.notation.nodes import Row

_INK, _MUTED, _ACCENT, _ERROR = "#000000", "#5c5f66", "#0b746f", "#b3362b"
_VERDICT_COLOURS = {"unchecked": _MUTED, "refuted": _ERROR, "stale": _ERROR}
_TEXT, _SMALL, _TITLE, _HEADINGS = 11.0, 8.5, 22.0, (15.0, 12.5, 11.0)  # type sizes, in points
_GUTTER, _VERDICT_ROOM = 28.0, 46.0
_FIGURE_SHAPE = 2 / 3
_MOST_KEPT = 0.5  # of a page: no more than this is carried over to keep lines together


@dataclass
class _Strip:
    """A line across the page, never parted. Its items are placed from its baseline."""

    items: list[Item] = field(default_factory=list)
    ascent: float = 0.0
    descent: float = 0.0
    space_before: float = 0.0
    holds_next: bool = False

    @property
    def height(self) -> float:
        return self.space_before + self.ascent + self.descent


def paginate(
    article: Article, pictures: Mapping[int, bytes], paper: tuple[float, float]
) -> list[Page]:
    """`paper` is its width and height in points."""
    margin = min(68.0, min(paper) / 8)
    width, height = (side - 2 * margin for side in paper)
    setter = _Setter(width, height, pictures)
    strips = _spaced(setter.lines(article.title, _TITLE, _INK), 0, holds=True)
    for block in article.blocks:
        strips += setter.block(block)
    pages: list[Page] = [[]]
    top = 0.0
    for group in _groups(strips, height * _MOST_KEPT):
        if top and top + sum(strip.height for strip in group) > height:
            pages.append([])
            top = 0.0
        for strip in group:
            baseline = top + (strip.space_before if top else 0) + strip.ascent
            down = margin + baseline
            pages[-1] += [replace(item, x=item.x + margin, y=item.y + down) for item in strip.items]
            top = baseline + strip.descent
    for number, page in enumerate(pages, 1):
        x = (paper[0] - text_width(str(number), _SMALL)) / 2
        page.append(Words(x, paper[1] - margin * 0.55, str(number), _SMALL, _MUTED))
    return pages


def _groups(strips: list[_Strip], tallest: float) -> Iterator[list[_Strip]]:
    group: list[_Strip] = []
    for strip in strips:
        if group and sum(each.height for each in (*group, strip)) > tallest and len(group) > 2:
            yield from ([each] for each in group)
            group = []
        group.append(strip)
        if not strip.holds_next:
            yield group
            group = []
    yield group


def _spaced(strips: list[_Strip], space: float, *, holds: bool = False) -> list[_Strip]:
    for strip in strips[:1]:
        strip.space_before = space
    for strip in strips:
        strip.holds_next |= holds
    return strips


class _Setter:
    def __init__(self, width: float, height: float, pictures: Mapping[int, bytes]) -> None:
        self._width, self._height, self._pictures = width, height, pictures

    def block(self, block: Block) -> list[_Strip]:
        match block:
            case Section(title, level):
                size = _HEADINGS[min(level, len(_HEADINGS)) - 1]
                return _spaced(self.lines(title, size, _ACCENT), 1.1 * size, holds=True)
            case Paragraph(prose):
                strips = self.lines(prose, _TEXT, _INK)
                for strip in (*strips[:-1][:1], *strips[-2:-1]):  # no widow and no orphan
                    strip.holds_next = True
                return _spaced(strips, 8)
            case Chain():
                return [strip for display in displays(block) for strip in self._step(display)]
            case Figure(entry):
                words = (f"({entry.number})  ", *caption(block))
                strips = _spaced(self.lines(words, _SMALL + 1, _MUTED, is_centred=True), 3)
                if (png := self._pictures.get(entry.number)) is None:
                    return strips
                width = min(0.72 * self._width, 0.8 * self._height / _FIGURE_SHAPE)
                image = Image((self._width - width) / 2, 0, width, width * _FIGURE_SHAPE, png)
                return [_Strip([image], 0, image.height, 10, holds_next=True), *strips]

    def _step(self, display: Display) -> list[_Strip]:
        room = self._width - _GUTTER - _VERDICT_ROOM
        joined = (*display.given, *display.signed)
        if display.sign and width_of(joined) * _TEXT <= room:
            given, result = [], self._formula(joined, room)
        else:
            given = self._formula(display.given, room) if display.given else []
            result = self._formula(display.signed, room)
        result[0].items.append(Words(0, 0, f"({display.number})", _SMALL, _MUTED))
        if word := display.verdict:
            x = self._width - text_width(word, _SMALL)
            result[0].items.append(Words(x, 0, word, _SMALL, _VERDICT_COLOURS.get(word, _ACCENT)))
        reason = self.lines(display.reason, _SMALL, _MUTED, _GUTTER)
        notes = self.lines(("\n".join(display.notes),), _SMALL, _MUTED, _GUTTER)
        strips = [*reason, *given, *result, *notes]
        _spaced(strips[:-1], 0, holds=True)
        return _spaced(strips, 7)

    def _formula(self, row: Row, room: float) -> list[_Strip]:
        layout = typeset(row, _TEXT, width=room)
        if layout.height <= self._height / 3 and layout.width <= room + 1:
            item = Formula(_GUTTER, 0, row, _TEXT, _INK, room)
            return [_Strip([item], layout.baseline + 1, layout.height - layout.baseline + 1)]
        strips = []
        for place, line in enumerate(broken(row, room / _TEXT)):
            indent, layout = INDENT * _TEXT * (place > 0), typeset(line, _TEXT)
            scale = min(1, (room - indent) / layout.width, 0.9 * self._height / layout.height)
            item = Formula(_GUTTER + indent, 0, line, _TEXT * scale, _INK)
            ascent, descent = layout.baseline * scale, (layout.height - layout.baseline) * scale
            strips.append(_Strip([item], ascent + 1, descent + 1))
        return strips

    def lines(
        self, prose: Prose, size: float, colour: str, left: float = 0, *, is_centred: bool = False
    ) -> list[_Strip]:
        room = self._width - left
        lines: list[list[str | Row]] = [[]]
        used = 0.0
        for word in _words(prose, size, room):
            width = sum(_width(piece, size) for piece in word)
            slack = text_width(" ", size) if str(word[-1]).endswith(" ") else 0
            if word == ["\n"] or (used and used + width - slack > room):
                lines.append([])
                used = 0.0
            if word != ["\n"]:
                lines[-1] += word
                used += width
        return [_line(line, size, colour, left, room * is_centred) for line in lines if line]


def _width(piece: str | Row, size: float) -> float:
    if isinstance(piece, str):
        return text_width(piece, size)
    return typeset(piece, size, display=False).width


def _words(prose: Prose, size: float, room: float) -> Iterator[list[str | Row]]:
    """What stays on one line: a formula keeps the punctuation that touches it."""
    word: list[str | Row] = []
    for piece in prose:
        if not isinstance(piece, str):
            *full, last = broken(piece, room / size - 1)
            for row in full:
                yield [*word, row]
                word = []
            word.append(last)
            continue
        for text in re.findall(r"\n|[^ \n]+ *| +", piece):
            is_long = text_width(text, size) > room  # as in Chinese, which has no spaces
            for part in re.findall(r"(?s).[\u0300-\u036f]*", text) if is_long else [text]:
                if part == "\n":
                    yield from filter(None, (word, ["\n"]))
                    word = []
                    continue
                word.append(part)
                if is_long or part.endswith(" "):
                    yield word
                    word = []
    if word:
        yield word


def _line(pieces: list[str | Row], size: float, colour: str, left: float, room: float) -> _Strip:
    """With `room`, it is centred in that."""
    runs: list[str | Row] = []
    for piece in pieces:  # whole runs of words, so that Qt can order right-to-left scripts
        if isinstance(piece, str) and runs and isinstance(runs[-1], str):
            runs[-1] += piece
        else:
            runs.append(piece)
    widths = [_width(run, size) for run in runs]
    x = left + max(room - sum(widths), 0) / 2
    strip = _Strip(ascent=0.97 * size, descent=0.38 * size)
    for run, width in zip(runs, widths, strict=True):
        if isinstance(run, str):
            strip.items.append(Words(x, 0, run, size, colour))
        else:
            layout = typeset(run, size, display=False)
            strip.items.append(Formula(x, 0, run, size, colour, display=False))
            strip.ascent = max(strip.ascent, layout.baseline)
            strip.descent = max(strip.descent, layout.height - layout.baseline)
        x += width
    return strip
