import importlib.util
from pathlib import Path

import pytest


@pytest.fixture
def run(tmp_path, monkeypatch):
    """run.py in an empty checkout, recording its set-up commands in place of running them."""
    spec = importlib.util.spec_from_file_location("run", Path(__file__).parents[1] / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.ROOT, module.VENV = tmp_path, tmp_path / ".venv"
    module.PYTHON = module.VENV / "bin" / "python"
    module.PYTHON.parent.mkdir(parents=True)
    module.PYTHON.touch()
    (tmp_path / "pyproject.toml").write_text("first")
    module.commands = []
    module.has_pip = lambda: True
    module.succeeds = lambda *words: module.commands.append(list(map(str, words))) or True
    return module


def installed(run):
    return [command[-1] for command in run.commands if "pip" in command]


def test_packages_are_installed_once_and_again_when_the_dependencies_change(run):
    run.ensure_packages(for_tests=False)
    run.ensure_packages(for_tests=False)
    assert len(installed(run)) == 1
    (run.ROOT / "pyproject.toml").write_text("second")
    run.ensure_packages(for_tests=False)
    assert len(installed(run)) == 2


def test_the_test_tools_are_added_when_first_needed(run):
    for for_tests in (False, True, False, True):
        run.ensure_packages(for_tests)
    assert installed(run) == [str(run.ROOT), f"{run.ROOT}[dev]"]


def test_a_failed_install_is_told_in_words_and_tried_again(run, capsys):
    run.succeeds = lambda *words: False
    assert run.main([]) == 1
    output = capsys.readouterr()
    assert "pip could not install" in output.err
    assert output.out == ""
    assert not (run.VENV / "scarab-installed").exists()


@pytest.mark.parametrize(("user", "first"), [(0, "env"), (1000, "sudo")])
def test_missing_libraries_are_named_and_installed(run, monkeypatch, capsys, user, first):
    monkeypatch.setattr(run.shutil, "which", lambda name: name)
    monkeypatch.setattr(run.os, "geteuid", lambda: user, raising=False)
    run.is_loadable = lambda library: library != "libxcb-cursor.so.0"
    run.ensure_libraries(run.WINDOW_LIBRARIES)
    assert "libxcb-cursor.so.0" in capsys.readouterr().err
    assert (run.commands[-1][0], run.commands[-1][-1]) == (first, "libxcb-cursor0")


def test_without_apt_missing_libraries_are_only_named(run, monkeypatch, capsys):
    monkeypatch.setattr(run.shutil, "which", lambda name: None)
    run.is_loadable = lambda library: library != "libEGL.so.1"
    run.ensure_libraries(run.DRAWING_LIBRARIES)
    assert "libEGL.so.1" in capsys.readouterr().err
    assert run.commands == []


def test_arguments_are_passed_on(run):
    assert run.command_for(["test", "-k", "x"])[1:] == ["-m", "pytest", "-n", "2", "-k", "x"]
    assert run.command_for(["eval", "1 + 1"])[1:] == ["eval", "1 + 1"]
    assert run.libraries_for(["eval", "1 + 1"]) == {}
