"""The scripts of the GitHub action and of the GitLab job."""

import json

import pytest
import yaml
from scratch import FAULTY, REPOSITORY, SOUND, UNTIDY, documented

ACTION = yaml.safe_load((REPOSITORY / "action.yml").read_text())
BUILD, CHECK = ACTION["runs"]["steps"]


def run_step(project, step, inputs, status=0):
    """Runs a step as GitHub's runner does."""
    values = {name: spec["default"] for name, spec in ACTION["inputs"].items()} | inputs
    expressions = {f"${{{{ inputs.{name} }}}}": value for name, value in values.items()}
    project.variables |= {name: expressions[text] for name, text in step.get("env", {}).items()}
    project.variables["GITHUB_WORKSPACE"] = str(project.path)
    bash = ["bash", "--noprofile", "--norc", "-eo", "pipefail"]
    return project.run(*bash, "-c", step["run"], status=status)


def check(project, inputs, status=0):
    return run_step(project, CHECK, {"executable": "meshvet"} | inputs, status)


def test_the_action_annotates_a_fault_and_still_writes_sarif(project):
    project.write({"meshes/plate.inp": FAULTY})
    output = check(project, {"sarif-file": "my report.sarif"}, status=1)
    assert output.count("::error ") == 1
    assert "file=meshes/plate.inp,line=5" in output
    (run,) = json.loads((project.path / "my report.sarif").read_text())["runs"]
    assert [result["ruleId"] for result in run["results"]] == ["names/undefined"]


def test_the_action_takes_paths_and_options_as_they_are_written(project):
    project.write({"a b/x.inp": SOUND, "-$(false).inp": UNTIDY, "other.inp": FAULTY})
    paths = {"paths": "a b\n\n-$(false).inp\n"}
    assert "::warning " in check(project, paths)
    check(project, paths | {"args": "--quiet\n--fail-on non-critical"}, status=1)


def test_the_action_expands_patterns_and_drops_blanks_around_a_path(project):
    project.write({"a b.inp": UNTIDY, "m/deep/c.avs": UNTIDY, "[d].ucd": UNTIDY, "d.ucd": FAULTY})
    assert check(project, {"paths": "a *.inp \n  m/**/*.avs\r\n[d].ucd"}).count("::warning ") == 3
    assert "*.std" in check(project, {"paths": "*.std"}, status=1)


def test_the_action_names_files_from_a_checkout_below_the_workspace(project):
    project.write({"sub/.git/HEAD": "", "sub/m/a.inp": FAULTY})
    assert "file=m/a.inp," in check(project, {"sarif-file": "r.sarif"}, status=1)
    assert '"uri": "m/a.inp"' in (project.path / "r.sarif").read_text()


def test_the_documented_upload_has_its_permissions_and_every_finding(project):
    job = yaml.safe_load(documented("Code scanning"))["jobs"]["meshvet"]
    assert job["permissions"] == {"actions": "read", "contents": "read", "security-events": "write"}
    _, action, upload = job["steps"]
    cells = "".join(f"{name} 1 tri 1 2 {name + 100}\n" for name in range(1, 31))
    project.write({"plate.inp": f"2 30 0 0 0\n1 0 0 0\n2 1 0 0\n{cells}"})
    summary = json.loads(project.run("meshvet", "check", "--output-format", "json", status=1))
    check(project, action["with"], status=1)
    (run,) = json.loads((project.path / upload["with"]["sarif_file"]).read_text())["runs"]
    assert len(run["results"]) == summary["summary"]["severe"] > 20


def test_the_action_fails_if_its_report_cannot_be_written(project):
    project.write({"plate.inp": SOUND})
    check(project, {"sarif-file": "plate.inp/report.sarif"}, status=2)


@pytest.mark.builds
def test_the_action_builds_its_own_version(project, source, cheap_build, tmp_path):
    (tmp_path / "bin/meshvet").unlink()
    project.variables |= cheap_build
    project.variables |= {"GITHUB_ACTION_PATH": str(source.path), "RUNNER_TEMP": str(tmp_path)}
    project.write({"plate.inp": FAULTY})
    run_step(project, BUILD, {})
    assert "::error " in run_step(project, CHECK, {}, status=1)


@pytest.mark.parametrize(("mesh", "rules"), [(SOUND, []), (FAULTY, ["names/undefined"])])
def test_the_gitlab_job_leaves_its_report_whatever_the_verdict(project, mesh, rules):
    job = yaml.safe_load(documented("GitLab CI"))["meshvet"]
    project.write({"plate.inp": mesh})
    project.run("sh", "-ec", "\n".join(job["script"]), status=len(rules))
    report = json.loads((project.path / job["artifacts"]["reports"]["codequality"]).read_text())
    assert [entry["check_name"] for entry in report] == rules
