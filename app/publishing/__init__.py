"""A worksheet as a document for others to read, and the examples that come with Scarab.

`article` is what every format is written from, and `chains` sets its steps out in lines. `latex`,
`html`, `markdown`, `pdf` and `python` are the formats; `export` is the job that picks one. `menu`
has the window's side, and `examples` and `outline` the example worksheets.
"""
