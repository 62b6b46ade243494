"""Equations, inequalities, systems and differential equations.

`answers` reads a problem and writes its answer. `solver` leads from one to the other: `systems`
and `equation` find cases among which every solution lies, `narrowing` decides their conditions,
`verification` puts each back in, and `families` drops repeats. `inequalities` works on the real
line, `newton` by numbers, and `differential` has dsolve.
"""
