"""The dialogue and the progress line, through a pseudo-terminal, and completions in a shell."""

import os
import pty
import select
import subprocess
import time

import pytest
from scratch import SOUND

THREE_FAULTS = SOUND.replace("3 1", "3 4", 1) + "2 1 tri 1 2 7\n3 1 tri 1 2 8\n4 1 tri 1 2 9\n"
PROMPT = "[q] abort: "
END_OF_INPUT = "\x04"


class Terminal:
    """`meshvet check` on a terminal of its own."""

    def __init__(self, meshvet, folder, *arguments, **streams):
        self.screen, device = pty.openpty()
        streams = {"stdin": device, "stdout": device, "stderr": device} | streams
        command = [meshvet, "check", "--color", "never", *arguments]
        self.process = subprocess.Popen(command, cwd=folder, env={"TERM": "xterm"}, **streams)
        os.close(device)

    def read(self, until=None):
        """What appears up to a text, or else up to the end of the run."""
        shown = b""
        while until is None or until.encode() not in shown:
            assert select.select([self.screen], [], [], 30)[0], f"stuck after {shown!r}"
            try:
                piece = os.read(self.screen, 4096)
            except OSError:
                piece = b""
            if not piece:
                assert until is None, f"ended after {shown!r}"
                break
            shown += piece
        return shown.decode()

    def finish(self):
        rest = self.read()
        os.close(self.screen)
        return self.process.wait(), rest


@pytest.mark.parametrize(
    ("options", "answers", "status", "summary"),
    [
        ([], ["y\n", "y\n", "y\n"], 0, "no findings left. Accepted 3 findings."),
        ([], ["what?\n", "\n", "A\n"], 0, "Accepted 3 findings."),
        ([], ["y\n", "q\n"], 1, "Aborted. Checked 1 file: 2 severe. Accepted 1 finding."),
        ([], [END_OF_INPUT], 1, "Aborted. Checked 1 file: 3 severe."),
        (["--max-per-rule", "1"], ["y\n", "y\n"], 0, "Accepted 3 findings."),
        (["--max-per-rule", "1"], ["y\n", "q\n"], 1, "2 severe."),
        (["absent.inp"], ["a\n"], 1, "1 critical. Accepted 3 findings."),
    ],
)
def test_the_dialogue(meshvet, tmp_path, options, answers, status, summary):
    (tmp_path / "a.inp").write_text(THREE_FAULTS)
    terminal = Terminal(meshvet, tmp_path, "--interactive", "a.inp", *options)
    shown = ""
    for answer in answers:
        shown += terminal.read(until=PROMPT)
        os.write(terminal.screen, answer.encode())
    assert "severe[names/undefined]" in shown
    ended, rest = terminal.finish()
    assert ended == status
    assert summary in rest


def test_only_accepted_findings_join_the_baseline(meshvet, tmp_path):
    (tmp_path / "a.inp").write_text(THREE_FAULTS)
    terminal = Terminal(meshvet, tmp_path, "--interactive", "--write-baseline", "known.json")
    for answer in (b"y\n", b"s\n", b"y\n"):
        terminal.read(until=PROMPT)
        os.write(terminal.screen, answer)
    status, rest = terminal.finish()
    assert status == 1
    assert "Recorded 2 findings" in rest
    rest = Terminal(meshvet, tmp_path, "--baseline", "known.json").finish()[1]
    assert "node 8" in rest
    assert "1 severe. Passed 2 findings" in rest


def test_a_long_run_shows_progress_and_erases_it(meshvet, tmp_path):
    started = time.monotonic()
    terminal = Terminal(meshvet, tmp_path, "-", stdin=subprocess.PIPE)
    terminal.read(until=" s] ")
    assert time.monotonic() - started >= 1
    terminal.process.communicate(SOUND.encode())
    assert terminal.finish()[1].endswith("\r\x1b[KChecked 1 file: no findings.\r\n")


def test_progress_goes_nowhere_but_to_a_terminal(meshvet, tmp_path):
    terminal = Terminal(meshvet, tmp_path, "-", stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    time.sleep(1.5)
    assert terminal.process.communicate(SOUND.encode())[1] == b""
    assert terminal.finish() == (0, "Checked 1 file: no findings.\r\n")


def test_bash_completes_commands_options_and_values(project):
    def completed(*words):
        script = """source <(meshvet completions bash)
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            _meshvet meshvet "${@: -1}" "${@: -2:1}" && echo "${COMPREPLY[@]}"
        """
        return project.run("bash", "-c", script, "bash", "meshvet", *words).split()

    assert completed("ex") == ["explain"]
    assert completed("check", "--write") == ["--write-baseline"]
    assert completed("check", "--output-format", "git") == ["github", "gitlab"]
