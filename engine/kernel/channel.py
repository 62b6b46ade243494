"""Messages between our own two processes, over their private pipes."""

import io
import pickle
from typing import IO, Any

from scarab.engine.limits import deep_recursion

_LENGTH_BYTES = 8


def encode(message: object) -> bytes:
    try:
        body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    except RecursionError:
        # Deep notation. The pickler in C would need a C stack as deep; this one does not.
        with deep_recursion():
            buffer = io.BytesIO()
            pickle._Pickler(buffer, pickle.HIGHEST_PROTOCOL).dump(message)
            body = buffer.getvalue()
    return len(body).to_bytes(_LENGTH_BYTES, "big") + body


def receive(stream: IO[bytes]) -> Any:
    """The next message. Raises EOFError once the other process has gone."""
    header = stream.read(_LENGTH_BYTES)
    length = int.from_bytes(header, "big")
    body = stream.read(length)
    if len(header) < _LENGTH_BYTES or len(body) < length:
        raise EOFError
    return pickle.loads(body)
