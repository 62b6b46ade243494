import math
import subprocess
import sys
from pathlib import Path

import pytest

from scarab.app.cli import main

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


def output_of(name, folder, *build):
    assert main(["code", "--template", str(EXAMPLES / f"{name}.in"), "-o", str(folder / name)]) == 0
    if build:
        subprocess.run([*build, name, "-o", "program", "-lm"], cwd=folder, check=True)
    command = [folder / "program"] if build else [sys.executable, name]
    return [float(word) for word in subprocess.check_output(command, cwd=folder).split()]


def test_newton(needs, tmp_path):
    needs("gcc")
    x, y = output_of("newton.c", tmp_path, "gcc", "-Wall", "-Werror")
    assert (x * x + y * y, math.exp(x) + y) == pytest.approx((4, 1))


def test_runge_kutta(tmp_path):
    assert output_of("runge_kutta.py", tmp_path) == pytest.approx([-math.cos(1)], abs=1e-9)


def test_stiffness(needs, tmp_path):
    needs("gfortran")
    assert output_of("stiffness.f90", tmp_path, "gfortran") == pytest.approx([12, 12, -12, 12])
