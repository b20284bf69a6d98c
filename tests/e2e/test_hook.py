"""The hooks, run by pre-commit in real commits."""

import re
import shutil

import pytest
from scratch import FAULTY, REPOSITORY, SOUND, UNTIDY, documented

HEADER = """\
DIAEXTENDED
#BEGINGLOBALHEADER
1,Windows
#ENDGLOBALHEADER
#BEGINCHANNELHEADER
200,Force
210,EXPLICIT
211,force.log
213,CHANNEL
214,ASCII
220,3
221,1
#ENDCHANNELHEADER
"""

LOOKALIKES = {
    "fluent.msh": '(0 "A duct")\n(2 3)\n',
    "pipes.inp": "[TITLE]\nA pipe network\n",
    "crash.inp": "*KEYWORD\n*NODE\n1, 0, 0, 0\n*END\n",
    "film.stl": "$FontName = Arial\n00:00:01:00 , 00:00:02:00 , Good evening\n",
    "relief.grd": "DSAA\n2 2\n0 1\n0 1\n0 3\n0 1\n2 3\n",
    "curve.dat": "0.0 1.5\n0.1 1.7\n",
    "viewer.pro": "QT += widgets\n",
}


@pytest.fixture
def install_hook(project, source, tmp_path):
    def install(hook):
        config = documented("pre-commit").replace("id: meshvet", hook)
        config = config.replace("<meshvet-url>", str(source.path)).replace("<revision>", "tested")
        project.variables["PRE_COMMIT_HOME"] = str(tmp_path / "cache")
        project.start_repository()
        project.commit({".pre-commit-config.yaml": config})
        project.run("pre-commit", "install")

    return install


def test_a_faulty_mesh_stops_the_commit_until_it_is_mended(project, install_hook):
    install_hook("id: meshvet-system")
    output = project.commit({"my meshes/PLATE.INP": FAULTY}, status=1)
    assert "names/undefined" in output
    assert "my meshes/PLATE.INP:5:13" in output
    assert "Passed" in project.commit({"my meshes/PLATE.INP": SOUND})


def test_other_files_pass_without_a_word(project, install_hook):
    install_hook("{id: meshvet-system, verbose: true}")
    files = {
        "meshvet.toml": 'exclude = ["old"]\n',
        "old/plate.inp": FAULTY,
        "deck.inp": "[TITLE]\nA pipe network\n",
        "notes.md": FAULTY,
        "Makefile": "all:\n",
        "--help.txt": "",
    }
    output = project.commit(files)
    assert "Passed" in output
    assert [name for name in files if name in output] == []


def test_a_repository_of_all_formats_and_their_lookalikes(project, install_hook):
    install_hook("{id: meshvet-system, verbose: true}")
    formats = sorted((REPOSITORY / "corpus").glob("*/"))
    assert len(formats) == 9
    for folder in formats:
        shutil.copytree(folder / "sound", project.path / folder.name)
    output = project.commit(LOOKALIKES)
    assert "no findings" in output
    assert f"Skipped {len(LOOKALIKES)} files" in output

    for folder in formats:
        shutil.copytree(folder / "faulty", project.path / folder.name / "faulty")
    output = project.commit({}, status=1)
    assert set(re.findall(r"┌─ (\w+)/faulty/", output)) == {folder.name for folder in formats}


def test_a_commit_of_a_data_file_alone_has_its_header_checked(project, install_hook):
    install_hook("id: meshvet-system")
    project.commit({"run/set.dat": HEADER, "run/force.log": "1.5\n2.5\n3.5\n"})
    output = project.commit({"run/force.log": "1.5\n"}, status=1)
    assert "syntax/count-mismatch" in output
    assert "run/set.dat" in output


def test_a_link_to_a_mesh_is_checked_and_other_links_pass(project, install_hook):
    install_hook("id: meshvet-system")
    (project.path / "dangling").symlink_to("nowhere")
    (project.path / "latest").symlink_to("run")
    project.commit({"run/real.txt": FAULTY})
    (project.path / "link.inp").symlink_to("run/real.txt")
    assert "link.inp:5:13" in project.commit({}, status=1)


def test_the_hook_runs_once_and_not_on_the_commit_message(project, install_hook):
    install_hook("id: meshvet-system")
    project.run("pre-commit", "install", "-t", "commit-msg")
    assert project.commit({"plate.inp": SOUND}).count("meshvet...") == 1


def test_a_users_arguments_add_to_the_hooks_own(project, install_hook):
    install_hook("{id: meshvet-system, args: [--fix, --]}")
    files = {"meshvet.toml": 'exclude = ["old.inp"]\n', "old.inp": UNTIDY, "new.inp": UNTIDY}
    assert "files were modified by this hook" in project.commit(files, status=1)
    assert (project.path / "new.inp").read_text() == SOUND
    assert (project.path / "old.inp").read_text() == UNTIDY


@pytest.mark.builds
def test_the_hook_that_is_built_from_source(project, install_hook, cheap_build, tmp_path):
    (tmp_path / "bin/meshvet").unlink()
    project.variables |= cheap_build
    install_hook("id: meshvet")
    assert "plate.inp:5:13" in project.commit({"plate.inp": FAULTY}, status=1)
    assert "Passed" in project.commit({"plate.inp": SOUND})
