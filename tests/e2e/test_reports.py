"""Reports are valid for their readers, and a full disk costs nothing."""

import json
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
from scratch import SOUND

MARKED = "\ufeff" + SOUND


@pytest.fixture
def report(meshvet, repository, tmp_path):
    """Reports on the corpus, a fixable file, a missing one and a stale baseline entry."""
    shutil.copytree(repository / "corpus", tmp_path / "corpus")
    (tmp_path / "a <b> & {c}.inp").write_text(MARKED, encoding="utf-8")
    entry = {"path": "gone.inp", "rule": "names/unused", "hash": "0" * 16, "count": 1}
    (tmp_path / "known.json").write_text(json.dumps({"version": 1, "findings": [entry]}))

    def run(form):
        options = ["--output-format", form, "--baseline", "known.json", "--max-per-rule", "1"]
        command = [meshvet, "check", *options, ".", "absent.inp"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert (done.returncode, done.stderr) == (1, b"")
        return done.stdout

    return run


def test_json_has_exactly_the_fields_of_its_schema(report, repository):
    schema = json.loads((repository / "docs/report.schema.json").read_text())
    for part in [schema, *schema["$defs"].values()]:
        part["additionalProperties"] = False
    document = json.loads(report("json"))
    jsonschema.validate(document, schema)
    assert document["stale"]
    for field in ["fix", "related", "span"]:
        assert {bool(finding[field]) for finding in document["diagnostics"]} == {True, False}


def test_sarif_is_valid(report, repository):
    """The OASIS schema has no open licence, so the repository does not hold it."""
    beside = repository.parent / "shared/sarif-schema-2.1.0.json"
    schema = Path(os.environ.get("SARIF_SCHEMA", beside))
    if not schema.is_file():
        pytest.skip("set SARIF_SCHEMA to the OASIS schema of SARIF 2.1.0")
    jsonschema.validate(json.loads(report("sarif")), json.loads(schema.read_text()))


def test_sarif_has_what_github_requires(report):
    (run,) = json.loads(report("sarif"))["runs"]
    for rule in run["tool"]["driver"]["rules"]:
        assert 0 < len(rule["shortDescription"]["text"]) <= 1024
        assert 0 < len(rule["fullDescription"]["text"]) <= 1024
        assert rule["help"]["text"]
    for result in run["results"]:
        region = result["locations"][0]["physicalLocation"]["region"]
        assert set(region) == {"startLine", "startColumn", "endLine", "endColumn"}
        assert "primaryLocationLineHash" not in result["partialFingerprints"]
    hashes = {result["partialFingerprints"]["meshvetLineHash/v1"] for result in run["results"]}
    assert len(hashes) == len(json.loads(report("json"))["diagnostics"])


def test_junit_is_xml_whose_totals_match_its_cases(report):
    root = ElementTree.fromstring(report("junit"))
    assert "a <b> & {c}.inp" in [suite.get("name") for suite in root]
    for element in [root, *root]:
        assert int(element.attrib["tests"]) == len(element.findall(".//testcase"))
        assert int(element.attrib["failures"]) == len(element.findall(".//failure"))


def test_patch_applies_the_diff(meshvet, tmp_path):
    mesh = tmp_path / "left wing.inp"
    sound = MARKED[1:].replace("\n", "\r\n").rstrip().encode()
    mesh.write_bytes("\ufeff".encode() + sound.replace(b"tri", b"TRI"))
    diff = subprocess.run(
        [meshvet, "check", "--diff"], cwd=tmp_path, capture_output=True, check=False
    )
    subprocess.run(["patch", "--binary", "-p0"], cwd=tmp_path, input=diff.stdout, check=True)
    assert mesh.read_bytes() == sound


@pytest.mark.parametrize(
    "options", [["--fix"], ["-o", "old.txt"], ["--write-baseline", "old.json"]]
)
def test_a_full_disk_leaves_every_file_as_it_was(meshvet, tmp_path, options):
    def allow_only_16_bytes():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))

    files = {"a.inp": MARKED.encode(), "old.json": b'{"version": 1, "findings": []}'}
    files["old.txt"] = b"an earlier report"
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    command = [meshvet, "check", *options]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, preexec_fn=allow_only_16_bytes, check=False
    )
    assert done.returncode == 2
    assert done.stderr.startswith(b"error: cannot ")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files
