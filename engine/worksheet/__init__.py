"""The worksheet as a value. Imports neither Qt nor SymPy.

`step` has a step and its recipes, `prose` the formulas inside text, `document` the sequence of
steps, and `history` undo. `editing` changes a worksheet so that `references` and selections
(`fitting`) follow, and `dependencies` marks what must be replayed. `work` turns a recipe into a job
for the kernel, and `replay` runs them all. `files` reads and writes a `script` or the stored format
(`stored_terms`, `stored_steps`, `stored_sheet`). `finding` searches, and `copying` writes a formula
for the clipboard.
"""
