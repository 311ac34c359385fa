"""run.py, on a project and an environment of its own in a temporary folder."""

import os
import shutil
import sys
import venv

import pytest

import run

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the environments are damaged in POSIX ways")

CREATE = venv.create
LIBRARY = "lib/python{}.{}".format(*sys.version_info)


def create_quickly(folder, **options):
    """A real environment with an empty package for pip, which takes seconds to install."""
    CREATE(folder, **options | {"with_pip": False})
    (folder / LIBRARY / "site-packages" / "pip.py").touch()
    (folder / "bin" / "pip").touch()


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "requirements.txt").write_text("# nothing\n")
    (tmp_path / "requirements-dev.txt").write_text("-r requirements.txt\n")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv" / "bin" / "python")
    return tmp_path


@pytest.fixture
def installed(project, monkeypatch):
    """The lists that pip has been given."""
    lists = []
    monkeypatch.setattr(venv, "create", create_quickly)
    monkeypatch.setattr(run, "run_module", lambda *arguments: lists.append(arguments[-1]))
    return lists


def dangling_python(folder):
    (folder / "bin" / "python").unlink()
    (folder / "bin" / "python").symlink_to(folder / "removed-by-an-upgrade")


def python_that_cannot_start(folder):
    (folder / "bin" / "python").unlink()
    (folder / "bin" / "python").write_bytes(b"\0built for another machine")
    (folder / "bin" / "python").chmod(0o755)


def packages_of_another_version(folder):
    (folder / LIBRARY).rename(folder / "lib" / "python3.1")


def working_python_of_another_version(folder):
    (folder / LIBRARY / "site-packages" / "older.pth").write_text("import sys; sys.version_info = (3, 1, 0)\n")


def half_made(folder):
    (folder / "bin" / "pip").unlink()


def no_configuration(folder):
    (folder / "pyvenv.cfg").unlink()


def a_file(folder):
    shutil.rmtree(folder)
    folder.touch()


@pytest.mark.parametrize(
    "damage",
    [
        dangling_python,
        python_that_cannot_start,
        packages_of_another_version,
        working_python_of_another_version,
        half_made,
        no_configuration,
        a_file,
    ],
)
def test_a_damaged_environment_is_rebuilt_and_filled_again(installed, damage, capsys):
    run.install("requirements.txt")
    damage(run.ENVIRONMENT)
    run.install("requirements.txt")
    assert installed == ["requirements.txt"] * 2
    assert run.environment_works()
    assert "rebuilding" in capsys.readouterr().out


def test_rebuilding_with_the_real_pip(project):
    create_quickly(run.ENVIRONMENT, symlinks=True)
    dangling_python(run.ENVIRONMENT)
    run.install("requirements.txt")
    assert run.succeeds(run.PYTHON, "-c", "import pip._internal")


def test_a_linked_folder_is_not_emptied(project, installed):
    (project / "elsewhere").mkdir()
    (project / "elsewhere" / "notes.txt").touch()
    run.ENVIRONMENT.symlink_to(project / "elsewhere")
    run.install("requirements.txt")
    assert run.environment_works() and (project / "elsewhere" / "notes.txt").exists()


def test_a_sound_environment_installs_each_list_once(installed):
    for name in ["requirements.txt", "requirements-dev.txt"] * 2:
        run.install(name)
    assert installed == ["requirements.txt", "requirements-dev.txt"]


def test_going_back_to_an_earlier_list_installs_it_again(project, installed):
    for text in ("numpy==2.0", "numpy==2.1", "numpy==2.0"):
        (project / "requirements.txt").write_text(text)
        run.install("requirements.txt")
    assert len(installed) == 3


@pytest.fixture
def commands(monkeypatch):
    """What is run on a Debian machine with no browser, where Playwright's does not start."""
    ran = []
    monkeypatch.delenv("VG_BROWSER", raising=False)
    monkeypatch.setattr(shutil, "which", lambda name: name if name in ("apt-get", "sudo") else None)
    monkeypatch.setattr(run, "_playwright_browser_starts", lambda: False)
    monkeypatch.setattr(run, "succeeds", lambda *command: ran.append(" ".join(map(str, command))) or True)
    return ran


def test_a_user_is_shown_the_command_and_sudo_is_not_run(commands, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match="sudo apt-get install chromium"):
        run.get_browser()
    assert not any("sudo" in command or "apt-get" in command for command in commands)


def test_root_installs_chromium(commands, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    run.get_browser()
    assert commands[-1].endswith("apt-get -qq install -y chromium-headless-shell")
    assert not any("sudo" in command for command in commands)
