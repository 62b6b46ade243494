"""The worksheet as a value. Imports neither Qt nor SymPy.

`step` has a step and its recipes, `document` the sequence of steps, and `history` undo. `work`
turns a recipe into a job for the kernel, and `copying` writes a formula for the clipboard.
`script` reads a plain script as a worksheet.
"""
