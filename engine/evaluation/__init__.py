"""What a statement evaluates to. All of this runs in the worker.

`statements` and `actions` are the two ways in. `evaluator` walks a term: it applies `definitions`,
runs commands through `calls`, and passes each other node down the chain in `reducers`.
"""
