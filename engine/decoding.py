"""The one place where a user's file becomes text."""

import codecs

from scarab.engine.errors import ScarabError

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending as a line feed."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            # A DOS editor may end a file with Ctrl+Z.
            return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    raise ScarabError("This file is not text in UTF-8, UTF-16 or Windows-1252.")


def is_guessed(data: bytes) -> bool:
    """Whether nothing in the file says its encoding, so that Windows-1252 is only a guess."""
    if len(_likely_encodings(data)) < 2:
        return False
    return data.decode("utf-8", "replace").encode() != data


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if b"\0" in data:  # ASCII in UTF-16 has a zero in every other byte
        even, odd = data[0::2].count(0), data[1::2].count(0)
        return ["utf-16-le" if odd > even else "utf-16-be"] * (max(even, odd) > len(data) // 4)
    return ["utf-8-sig", "cp1252"]
