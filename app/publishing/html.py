"""One HTML file that needs no other: formulas are MathML, and the font and plots are inside."""

import base64
import re
import string
from collections.abc import Mapping
from html import escape

import uharfbuzz as hb

from scarab.app.publishing.article import Article, Block, Chain, Figure, Paragraph, Prose, Section
from scarab.app.publishing.chains import Display, caption, displays, plain
from scarab.app.publishing.latex import rows_of
from scarab.display.font import font_path
from scarab.engine.notation.mathml_writer import to_mathml
from scarab.engine.notation.nodes import Row

_ROOM = 28.0  # ems
# A browser turns letters into their mathematical italics itself, and draws roots with this sign.
_IMPLIED = {*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x210E, 0x221A, 0x2032, 0x2033}
_PUNCTUATED = re.compile(r"<math(?:(?!</math>).)*</math>[.,;:!?)]+")
_PAGE = string.Template("""<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Scarab">
<title>$title</title>
<style>
:root { color-scheme: light dark; --ink: #1b1c20; --page: #fffefb; --muted: #6a6d74;
  --accent: #0b746f; --error: #b3362b; }
@media screen and (prefers-color-scheme: dark) { :root { --ink: #ebe9e4; --page: #1c1e21;
  --muted: #999da5; --accent: #5ccfc3; --error: #f28f84; } }
body { max-width: 40em; margin: 3em auto; padding: 0 1em; color: var(--ink);
  background: var(--page); font: 19px/1.5 "Scarab Math", "STIX Two Text", serif; }
math { font-family: "Scarab Math", "STIX Two Math", math; }
h1, h2, h3, h4 { font-weight: normal; line-height: 1.2; break-after: avoid; }
h2, h3, h4 { margin: 1.6em 0 0.4em; color: var(--accent); }
p { white-space: pre-line; overflow-wrap: anywhere; }
.step { display: grid; grid-template-columns: 2.4em minmax(0, 1fr) 4.2em; align-items: baseline;
  margin: 0.6em 0; }
.step > * { grid-column: 2; margin: 0; }
.step > .number { grid-column: 1; }
.step > .verdict { grid-column: 3; text-align: right; color: var(--accent); }
.step > .unchecked { color: var(--muted); }
.step > .refuted, .step > .stale { color: var(--error); }
.number, .verdict, .remark, figcaption { font-size: 0.8em; color: var(--muted); }
.line { padding: 0.25em 0; overflow: auto hidden; }
.line math { math-style: normal; }
.joined { white-space: nowrap; }
.continued { padding-left: 2em; }
figure { margin: 1.2em 0; text-align: center; break-inside: avoid; }
img { width: 600px; max-width: 100%; border-radius: 4px; }
/* A part of STIX Two Math, © The STIX Fonts Project Authors, under the SIL Open Font License. */
@font-face { font-family: "Scarab Math"; src: url(data:font/ttf;base64,$font); }
</style>
</head>
<body>
$body
</body>
</html>
""")


def to_html(article: Article, pictures: Mapping[int, bytes]) -> str:
    """`pictures` has a PNG for each figure."""
    blocks = [_block(block, pictures) for block in article.blocks]
    body = "\n".join([f'<h1 dir="auto">{_prose(article.title)}</h1>', *blocks])
    return _PAGE.substitute(title=escape(plain(article.title)), font=_font_for(body), body=body)


def _font_for(text: str) -> str:
    wanted = hb.SubsetInput()
    wanted.unicode_set.update({*map(ord, set(text)), *_IMPLIED, 0xA0})
    wanted.layout_feature_tag_set.add(int.from_bytes(b"ssty"))  # the shapes of primes and scripts
    wanted.name_id_set.update({0, 13, 14})  # its copyright and licence
    face = hb.subset(hb.Face(hb.Blob.from_file_path(str(font_path()))), wanted)
    return base64.b64encode(face.blob.data).decode()


def _math(row: Row) -> str:
    return to_mathml(row).replace(' display="block"', "", 1)


def _prose(prose: Prose) -> str:
    text = "".join([escape(p) if isinstance(p, str) else _math(p) for p in prose])
    return _PUNCTUATED.sub(r'<span class="joined">\g<0></span>', text)


def _block(block: Block, pictures: Mapping[int, bytes]) -> str:
    match block:
        case Section(title, level):
            return f'<h{level + 1} dir="auto">{_prose(title)}</h{level + 1}>'
        case Paragraph(prose):
            return f'<p dir="auto">{_prose(prose)}</p>'
        case Chain():
            return "\n".join(map(_step, displays(block)))
        case Figure(entry):
            image, words = "", caption(block)
            if entry.number in pictures:
                data = base64.b64encode(pictures[entry.number]).decode()
                image = f'<img alt="{escape(plain(words))}" src="data:image/png;base64,{data}">'
            below = f"<figcaption>({entry.number}) {_prose(words)}</figcaption>"
            return f'<figure id="step-{entry.number}">{image}{below}</figure>'


def _displayed(row: Row, is_continued: bool) -> str:
    """An empty name gives the sign that opens a continued line its space."""
    mathml = _math(row).replace("<math", '<math displaystyle="true"', 1)
    return mathml.replace('ML"><mrow>', 'ML"><mrow><mi></mi>', 1) if is_continued else mathml


def _step(display: Display) -> str:
    lines = [
        f'<div class="line{" continued" * is_continued}">'
        + _displayed(row, is_continued)
        + "</div>"
        for row, is_continued in rows_of(display, _ROOM)
    ]
    parts = [f'<p class="remark">{_prose(display.reason)}</p>'] if display.reason else []
    parts += [f'<span class="number">({display.number})</span>', *lines]
    if display.verdict:
        parts.append(f'<span class="verdict {display.verdict}">{display.verdict}</span>')
    parts += [f'<p class="remark">{escape(note)}</p>' for note in display.notes]
    return f'<div class="step" id="step-{display.number}">{"".join(parts)}</div>'
