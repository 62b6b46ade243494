"""The worksheet on screen.

`page` scrolls the `paper`, which has a `step_view` for each step near the screen, above the `entry`
line. `prose_view` sets headings and text, and `step_editor` edits a step in place. `notices` and
the `find_bar` stand above the page. `verdict` is a step's mark,
`progress` its clock and Stop button, `question` asks for a command's arguments, and `welcome`
fills an empty page.
"""
