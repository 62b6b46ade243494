import os
import subprocess
import sys

import pytest

from scarab.app.publishing.export import Export
from scarab.app.publishing.outline import sheet_from_outline


class InProcess:
    """Stands in for a kernel, to spare each test a worker."""

    def run(self, job, on_report=None):
        return job.perform(on_report or (lambda _: None))


@pytest.fixture(scope="session")
def kernel():
    return InProcess()


@pytest.fixture(scope="session")
def sheet_of(kernel):
    return lambda outline: sheet_from_outline(outline, kernel)


@pytest.fixture
def export(qapp, tmp_path):
    def write(sheet, name):
        Export(sheet, "Untitled", name).perform().write(tmp_path)
        return tmp_path / name

    return write


@pytest.fixture
def pdflatex(needs):
    """Compiles a document, and gives the log."""
    needs("pdflatex")

    def compile_(path):
        command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout
        return path.with_suffix(".log").read_text(errors="replace")

    return compile_


@pytest.fixture
def python():
    def run(path, *options):
        return subprocess.run(
            [sys.executable, "-P", path.name, *options],
            cwd=path.parent,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "MPLBACKEND": "Agg", "PYTHONUTF8": "1"},
        )

    return run
