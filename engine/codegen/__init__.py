"""Export to code.

`routines` turns definitions into `Routine`s, and `generation` those into text: `lowering` gives the
intermediate `form`, `optimising` improves it, and `body` and `expressions` print it from a table in
`languages`. `templates` fills source files, and `trial` compares built code with the kernel.
"""
