"""Decks against the real CalculiX, which must be on the PATH as `ccx`."""

import json
import re
import shutil
import subprocess

import pytest


@pytest.fixture
def decks(project, repository):
    for folder in ("sound", "faulty"):
        shutil.copytree(repository / "corpus/abaqus" / folder, project.path / folder)
    return project


def solve(deck):
    """The printed displacements, or None if CalculiX stops, which its status does not tell."""
    run = subprocess.run(
        ["ccx", deck.stem], cwd=deck.parent, capture_output=True, text=True, timeout=60
    )
    if "*ERROR" in run.stdout or "Job finished" not in run.stdout:
        return None
    printed = deck.with_suffix(".dat").read_text().split("time")[1]
    return [float(value) for value in re.findall(r"-?\d\.\d{6}E[+-]\d\d", printed)]


@pytest.mark.parametrize("job", ["cantilever", "plate", "shelf"])
def test_calculix_solves_the_sound_jobs(decks, job):
    assert "no findings" in decks.run("meshvet", "check", f"sound/{job}.inp")
    assert any(solve(decks.path / f"sound/{job}.inp"))


def test_a_mended_job_gives_the_result_of_the_sound_one(decks):
    deck = decks.path / "faulty/from-a-script.inp"
    assert solve(deck) is None
    decks.run("meshvet", "check", "--fix", deck)
    assert solve(deck) == pytest.approx(solve(decks.path / "sound/cantilever.inp"), abs=1e-8)


def test_a_long_number_is_read_as_the_finding_says(decks):
    mesh, job = decks.path / "sound/parts/plate-mesh.inp", decks.path / "sound/plate.inp"
    text, meant = mesh.read_text(), solve(job)
    mesh.write_text(text.replace("\n5, 0.,", "\n5, 6.123233995736766e-17,"))
    report = json.loads(decks.run("meshvet", "check", "--output-format", "json", job))
    misread = solve(job)
    said = report["diagnostics"][0]["message"].split()[-1]
    mesh.write_text(text.replace("\n5, 0.,", f"\n5, {said},"))
    assert misread == solve(job) != meant


@pytest.mark.parametrize(("place", "is_taken"), [("24., 14.", True), ("21., 11.", False)])
def test_the_gate_fails_where_calculix_refuses_a_jacobian(decks, place, is_taken):
    mesh, job = decks.path / "sound/parts/plate-mesh.inp", decks.path / "sound/plate.inp"
    mesh.write_text(mesh.read_text().replace("12, 30., 20.", f"12, {place}"))
    report = decks.run("meshvet", "check", job, status=0 if is_taken else 1)
    assert ("abaqus/distorted-element" if is_taken else "geometry/tangled-cell") in report
    assert (solve(job) is not None) == is_taken
