import os
import shutil

import pytest

# Before Qt loads: tests must not open windows on the desktop, nor need one.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture
def needs():
    """Call it with a program's name. Without that program the test skips, but in CI it fails."""

    def check(program):
        if shutil.which(program) is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")

    return check
