"""The worksheet on screen.

`page` keeps a `step_view` for each step, above the `entry` line. `verdict` is a step's mark,
`progress` its clock and Stop button, `question` asks for a command's arguments, and `welcome`
fills an empty page.
"""
