"""The documented set-ups for editors."""

import json
import re
import shutil
from pathlib import Path

from scratch import FAULTY, REPOSITORY, documented


def test_a_session_in_neovim(project, tmp_path):
    project.write({"init.lua": documented("Neovim"), "my plate.inp": FAULTY})
    project.variables |= {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CACHE", "DATA", "STATE")}
    session = Path(__file__).with_name("neovim_session.lua")
    project.run("nvim", "--headless", "-n", "-u", "init.lua", "-S", session, "my plate.inp")
    seen = json.loads((project.path / "seen.json").read_text())

    def place(diagnostic):
        return diagnostic["code"], diagnostic["lnum"], diagnostic["col"], diagnostic["end_col"]

    assert "problem" not in seen
    assert place(seen["opened"]) == ("names/undefined", 4, 12, 13)
    assert place(seen["misprinted"]) == ("syntax/malformed-record", 2, 2, 2 + len("ä😀".encode()))
    assert seen["fixed"] == "1 1 tri 1 2 3"
    assert "(1, 0, 0)" in " ".join(seen["hover"])
    assert seen["definition"] == 3
    assert seen["references"] == [3, 5]
    assert (project.path / "my plate.inp").read_text() == FAULTY


def test_the_problem_matchers_take_each_finding_of_the_corpus_once(project):
    (task,) = json.loads(documented("VS Code"))["tasks"]
    shutil.copytree(REPOSITORY / "corpus", project.path / "corpus")
    project.write({"empty.ucd": "", "binary.visart": "\x10\0\0\0\x01\x02"})
    output = project.run(task["command"], *task["args"], status=1)
    report = json.loads(project.run("meshvet", "check", "--output-format", "json", status=1))

    def problems(line):
        for matcher in task["problemMatcher"]:
            pattern = matcher["pattern"]
            if match := re.search(pattern["regexp"], line):
                parts = {key: match[at] for key, at in pattern.items() if isinstance(at, int)}
                yield parts | {"severity": matcher["severity"]}

    def expected(finding):
        start = (finding["span"] or {}).get("start", {})
        return {
            "file": finding["path"],
            "code": finding["rule"],
            "message": finding["message"],
            "severity": "error" if finding["class"] in ("critical", "severe") else "warning",
            **{key: str(start[key]) for key in ("line", "column") if start.get(key)},
        }

    matched = [problem for line in output.splitlines() for problem in problems(line)]
    assert matched == [expected(finding) for finding in report["diagnostics"]]
    assert "binary.visart: byte " in output
