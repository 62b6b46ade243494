"""Rearranging a formula by hand: the work behind dragging a part, and the commands that match.

`places` says where a part stands and what it is there, and `gestures` what a drop means; both are
light. `sides` moves parts across a relation, and `parts` changes them where they stand.
"""
