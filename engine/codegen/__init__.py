"""Terms as source code in other languages. Imports no backend."""

from scarab.engine.codegen.python import python_expression

__all__ = ["python_expression"]
