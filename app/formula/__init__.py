"""Widgets that show mathematics, for the page, the panels and the menus alike.

`view` shows a row, `selectable` lets the user point at its parts, `navigation` moves a selection
by keys, and `choice` is a button with a formula on it. `rows` sets terms and conditions.
"""
