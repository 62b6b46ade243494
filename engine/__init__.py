"""The mathematics, with no Qt anywhere. `Session` and the `Result` that it returns are public."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from scarab.engine.kernel.result import Result
    from scarab.engine.kernel.session import Session

__all__ = ["Result", "Session"]


def __getattr__(name: str) -> Any:
    # Loaded on demand, so that importing terms or notation does not bring in the kernel.
    if name in __all__:
        from scarab.engine.kernel import session

        return getattr(session, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
