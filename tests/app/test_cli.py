import json
import shlex
import subprocess
import sys

import pytest

from scarab.app.cli import main


def test_eval_prints_results_and_goes_on_after_an_error(capsys):
    assert main(["eval", "-x^2", "1/0", "factor(x^2 - 1)"]) == 1
    printed = capsys.readouterr()
    assert printed.out.splitlines() == ["-x^2", "(x - 1)*(x + 1)"]
    assert "line 2, column 1" in printed.err


def test_json(capsys):
    assert main(["eval", "cancel(E (x^2-1)/(x-1))", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["conditions"] == ["Ne(x, 1)"]
    assert result["verdict"] == "proved"
    assert "Symbol('E')" in result["sympy"]
    assert {"line", "input", "text", "latex", "integers", "notes", "seconds"} < result.keys()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_script_in_any_usual_encoding(capsys, tmp_path, encoding):
    script = tmp_path / "mon modèle.txt"
    script.write_bytes("k := 3;\r\n\r\n\tk² # carré\r\n".encode(encoding))
    assert main(["run", str(script)]) == 0
    assert capsys.readouterr().out.splitlines() == ["k := 3", "9"]


@pytest.mark.parametrize("arguments", [["evl", "1"], ["run"], ["run", "absent.txt"], ["--nope"]])
def test_wrong_usage(arguments):
    with pytest.raises(SystemExit) as caught:
        main(arguments)
    assert caught.value.code == 2


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out.startswith("Scarab 1.")


@pytest.mark.skipif(sys.platform != "linux", reason="the launcher is for Linux")
def test_the_launcher_starts_scarab(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert main(["--install-desktop"]) == 0
    entry = (tmp_path / "applications" / "scarab.desktop").read_text()
    command = shlex.split(entry.partition("Exec=")[2].partition(" %f")[0])
    assert subprocess.check_output([*command, "--version"], text=True).startswith("Scarab")
    assert "*.scarab" in (tmp_path / "mime" / "packages" / "scarab.xml").read_text()
