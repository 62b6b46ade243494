"""Notation into terms, by operator precedence.

`statements` reads a whole row and `expressions` the operators in it. Operands are read by
`operands`, with `names`, `dressing`, `marks`, `grids`, `calculus`, `plain_leibniz`, `nabla` and
`waiting_operators`. `cursor` walks a row, and `hints` warns of likely slips.
"""

from scarab.engine.notation.parser.statements import Parsed, parse

__all__ = ["Parsed", "parse"]
