"""Vector calculus by the textbook's formulas. An exported script that needs it holds a copy."""

from typing import Any

import sympy


class Nabla:
    """∇ in orthogonal coordinates, from their names and scale factors."""

    def __init__(self, names: list[Any], scales: list[Any]) -> None:
        self.q, self.h = names, [sympy.S(scale) for scale in scales]
        self.axes = range(len(names))
        self.units = [sympy.eye(len(names))[:, k] for k in self.axes]

    def advect(self, v: Any, w: Any) -> Any:
        q, h = self.q, self.h
        slopes = [v[k] / h[k] * sympy.diff(w, q[k]) for k in self.axes]
        plain = sum(slopes[1:], slopes[0])
        if not isinstance(w, sympy.MatrixBase):
            return plain

        def turning(j: int, k: int) -> Any:
            return w[k] * (v[j] * h[j].diff(q[k]) - v[k] * h[k].diff(q[j])) / (h[j] * h[k])

        return plain + sympy.Matrix([sum(turning(j, k) for k in self.axes) for j in self.axes])

    def grad(self, w: Any) -> Any:
        slopes = [self.advect(unit, w) for unit in self.units]
        is_vector = isinstance(w, sympy.MatrixBase)
        return sympy.Matrix.hstack(*slopes) if is_vector else sympy.Matrix(slopes)

    def div(self, v: Any) -> Any:
        if v.shape[1] > 1:  # a matrix is the sum of its columns times the unit vectors
            pairs = [(v[:, k], self.units[k]) for k in self.axes]
            parts = [self.advect(unit, column) + column * self.div(unit) for column, unit in pairs]
            return sum(parts[1:], parts[0])
        volume = sympy.prod(self.h)
        return sum(sympy.diff(volume * v[k] / self.h[k], self.q[k]) for k in self.axes) / volume

    def curl(self, v: Any) -> Any:
        def about(j: int, k: int) -> Any:
            q, h = self.q, self.h
            return ((h[k] * v[k]).diff(q[j]) - (h[j] * v[j]).diff(q[k])) / (h[j] * h[k])

        return about(0, 1) if len(v) == 2 else sympy.Matrix([about(1, 2), about(2, 0), about(0, 1)])

    def laplacian(self, w: Any) -> Any:
        return self.div(self.grad(w))


def components(vectors: Any) -> list[Any]:
    right = vectors.rhs if vectors.rhs != 0 else 0 * vectors.lhs
    return [sympy.Eq(a, b, evaluate=False) for a, b in zip(vectors.lhs, right, strict=True)]


def euler_lagrange(lagrangian: Any, functions: Any) -> Any:
    """With Scarab's sign, which is the opposite of SymPy's."""
    if isinstance(functions, sympy.MatrixBase):
        return [euler_lagrange(lagrangian, function) for function in functions]
    (found,) = sympy.euler_equations(lagrangian, functions)
    return sympy.Eq(-found.lhs, 0, evaluate=False)
