"""Telling a worksheet from a script by its text, even when it is damaged."""

import re

FORMAT = "scarab-worksheet"
_SIGNS = re.compile(rf'\A\s*\{{\s*"|^[^#\n]*"{FORMAT}"|^ *"id": \d+,$', re.MULTILINE)


def is_stored_sheet(text: str) -> bool:
    return _SIGNS.search(text) is not None
