#!/usr/bin/env python3
"""Set Scarab up in .venv if need be, and start it. Uses the standard library only.

python3 run.py                 open the window
python3 run.py test [ARG...]   run the tests; the arguments go to pytest
python3 run.py ARG...          the arguments go to `scarab`
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

# What Qt loads on Linux and its wheel leaves out, each with its Debian package.
DRAWING_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
TEXT_COMMANDS = {
    "eval",
    "run",
    "convert",
    "code",
    "about",
    "-h",
    "--help",
    "--version",
    "--install-desktop",
}
DRAWING_COMMANDS = {"test", "render", "export"}


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do."""


def say(message: str) -> None:
    # Standard output is kept for results, which may be piped.
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Run a set-up command, which must not eat a script that is piped to us."""
    words = [str(word) for word in command]
    return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def apt_install(packages: list[str]) -> bool:
    if not shutil.which("apt-get"):
        return False
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    if sudo and not shutil.which("sudo"):
        return False
    say(f"Installing with {' '.join([*sudo, 'apt-get'])}: {' '.join(packages)}")
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    succeeds(*apt, "update")  # one dead source fails this, and the rest may still serve
    return succeeds(*apt, "install", "-y", "--no-install-recommends", *packages)


def is_loadable(library: str) -> bool:
    import ctypes

    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def libraries_for(arguments: list[str]) -> dict[str, str]:
    command = arguments[0] if arguments else ""
    if not sys.platform.startswith("linux") or command in TEXT_COMMANDS:
        return {}
    if command in DRAWING_COMMANDS:
        return DRAWING_LIBRARIES
    has_screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return {**DRAWING_LIBRARIES, **WINDOW_LIBRARIES} if has_screen else {}


def ensure_libraries(libraries: dict[str, str]) -> None:
    missing = {name: package for name, package in libraries.items() if not is_loadable(name)}
    if not missing:
        return
    say(f"Qt needs system libraries that are missing: {', '.join(missing)}")
    if not apt_install(list(missing.values())):
        # Qt may still start, on Wayland or with libraries that only it can find.
        say("Install them with your system's package manager. On Debian and Ubuntu, as root:")
        say(f"    apt-get install {' '.join(missing.values())}")


def make_environment() -> None:
    import importlib.util

    say(f"Making a Python environment in {VENV}")
    if importlib.util.find_spec("ensurepip") is None:  # Debian ships it apart
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        if not apt_install([package]):
            raise SetupError(f"This Python cannot make environments. Install {package} first.")
    if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        raise SetupError(f"Could not make {VENV}. The lines above say why.")


def has_pip() -> bool:
    if not PYTHON.exists():
        return False
    return subprocess.run([str(PYTHON), "-c", "import pip"], capture_output=True).returncode == 0


def fingerprint() -> str:
    """Changes when the dependencies do, or the checkout moves."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()


def ensure_packages(for_tests: bool) -> None:
    stamp = VENV / "scarab-installed"
    wanted = f"{fingerprint()} {'dev' if for_tests else ''}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text().startswith(wanted):
        return
    if not has_pip():
        make_environment()
    tools = " and the test tools" if for_tests else ""
    say(f"Installing Scarab's Python packages{tools}. This happens once, and takes a minute.")
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    if not succeeds(*pip, "--editable", f"{ROOT}[dev]" if for_tests else ROOT):
        raise SetupError("pip could not install the packages. Check the network, and run again.")
    # pip compiles what it copies, but leaves an editable project to its first start.
    sources = [ROOT / folder for folder in ("app", "editor", "display", "engine")]
    succeeds(PYTHON, "-m", "compileall", "-qq", *sources)
    stamp.write_text(wanted)


def command_for(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["test"]:
        return [str(PYTHON), "-m", "pytest", "-n", "2", *arguments[1:]]
    if arguments[:1] == ["bench"]:
        return [str(PYTHON), str(ROOT / "benchmarks" / "__main__.py"), *arguments[1:]]
    return [str(PYTHON.with_name("scarab.exe" if os.name == "nt" else "scarab")), *arguments]


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        say(f"Scarab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
        return 1
    testing = arguments[:1] == ["test"]
    try:
        ensure_packages(testing)
        ensure_libraries(libraries_for(arguments))
        if testing:
            os.chdir(ROOT)
        command = command_for(arguments)
        if os.name == "nt":  # there, exec returns to the prompt while the program still runs
            return subprocess.call(command)
        os.execv(command[0], command)
    except (SetupError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
