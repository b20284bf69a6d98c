"""Input past each limit ends at once, under a cap on memory, disk and processor time."""

import gzip
import json
import re
import resource
import subprocess
from pathlib import Path

import pytest
from scratch import REPOSITORY, SOUND

MIB = 1 << 20
HUGE = "2000000000"
FORMS = ["text", "concise", "json", "sarif", "github", "gitlab", "junit", "html"]

GRID = """\
DF-ISE text
Info { version = 1.0 type = grid dimension = 1 nb_vertices = 2 nb_edges = 0 nb_faces = 0
  nb_elements = 1 nb_regions = 1 regions = [ "wire" ] materials = [ Copper ] }
Data {
  CoordSystem { translate = [ 0 0 0 ] transform = [ 1 0 0 0 1 0 0 0 1 ] }
  Vertices (2) {
    0.0
    1.5
  }
  Elements (1) { 1 0 1 }
  Region ("wire") { material = Copper Elements (1) { 0 } }
}
"""

RESULTS = """\
       0       11.22
       1       0TANK    1.0     anon    26-03-0112:00:00
       2       0host    1       anon    26-03-0112:00:00
       3       2        tank.in anon    26-03-0112:00:00
TWO DROPS

       4       1GEOMETRY       2       0     200
       0       0       0       0  0.00000000E+00  0.00000000E+00  0.00000000E+00
      10       0CYCLINIT       0  0.00000000E+00
      16       2DROPS          2       0       1
  0.10000000E+01  0.20000000E+01
  0.30000000E+01  0.40000000E+01
"""

HOUSE = (REPOSITORY / "corpus/std/sound/house.std").read_text()
WEATHER = (REPOSITORY / "corpus/diadem/sound/weather.dat").read_text()
TABLE = (REPOSITORY / "corpus/diadem/sound/weather.asc").read_text()


def capped(meshvet: Path, path: Path, memory: int, form: str = "json", *options: str) -> str:
    """The report on a file that fails the gate, from a process with so many MiB of data."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (memory * MIB, memory * MIB))
        resource.setrlimit(resource.RLIMIT_FSIZE, (300 * MIB, 300 * MIB))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    command: list[str | Path] = [meshvet, "check", "--threads", "2", "--output-format", form, path]
    command += options
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, timeout=120)
    assert (done.returncode, done.stderr) == (1, ""), done.stdout[:1000]
    return done.stdout


def rules(report: str) -> list[str]:
    return [finding["rule"] for finding in json.loads(report)["diagnostics"]]


@pytest.mark.parametrize("start", ["", GRID])
def test_a_gzip_bomb(meshvet, tmp_path, start):
    bomb = tmp_path / "bomb.grd.gz"
    bomb.write_bytes(gzip.compress(start.encode()) + gzip.compress(b" " * 16 * MIB) * 1024)
    assert rules(capped(meshvet, bomb, 100)) == ["file/limit-exceeded"]


@pytest.mark.parametrize(("name", "text"), [("a.std", HOUSE), ("a.inp", SOUND), ("a.grd", GRID)])
@pytest.mark.parametrize(("size", "cause"), [(5 << 30, "the limit is"), (1 << 30, "enough memory")])
def test_a_file_too_large_to_hold(meshvet, tmp_path, name, text, size, cause):
    with (tmp_path / name).open("w") as sparse:
        sparse.write(text + "\n" * 20_000)
        sparse.truncate(size)
    report = capped(meshvet, tmp_path / name, 32)
    assert rules(report) == ["file/limit-exceeded"]
    assert cause in report


@pytest.mark.parametrize("opening", ["{", "Block {\n"])
def test_a_million_open_braces(meshvet, tmp_path, opening):
    (tmp_path / "a.grd").write_text(GRID.replace("Data {", "Data {" + opening * 1_000_000))
    assert rules(capped(meshvet, tmp_path / "a.grd", 64))[-1] == "file/limit-exceeded"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.std", HOUSE.replace("#VERTEX: 9", f"#VERTEX: {HUGE}")),
        (
            "a.std",
            HOUSE.replace("#VERTEX: 9", f"#VERTEX: {HUGE}").replace("\n9 16", f"\n{HUGE} 16"),
        ),
        ("a.inp", SOUND.replace("3 1 0", f"{HUGE} 1 0")),
        ("a.inp", SOUND.replace("3 1 0", f"3 {HUGE} 0")),
        ("a.grd", GRID.replace("Vertices (2)", f"Vertices ({HUGE})")),
        ("a.grd", GRID.replace("Vertices (2)", f"Vertices ({HUGE})").replace("= 2", f"= {HUGE}")),
        # A formatted count has eight digits at most.
        ("a.visart", RESULTS.replace("DROPS          2", "DROPS   99999999")),
        ("a.dat", WEATHER.replace("220,4", f"220,{HUGE}")),
    ],
    ids=lambda value: value if len(value) < 10 else "",
)
def test_a_count_of_two_billion_allocates_nothing(meshvet, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    (tmp_path / "weather.asc").write_text(TABLE)
    found = rules(capped(meshvet, tmp_path / name, 32))
    assert any(re.search("count|truncated", rule) for rule in found), found
    assert "file/limit-exceeded" not in found


@pytest.mark.parametrize("filler", ["x", "7 "])
@pytest.mark.parametrize(
    ("name", "text", "token"),
    [
        ("a.std", HOUSE, "4.0 3.0 2.5"),
        ("a.inp", SOUND, "1 2 3"),
        ("a.grd", GRID, "1.5"),
        ("a.visart", RESULTS, "0.30000000E+01"),
        ("a.dat", WEATHER, "ASCII\n"),
    ],
    ids=["std", "ucd", "dfise", "visart", "diadem"],
)
def test_a_line_of_100_mb_is_shown_as_an_excerpt(meshvet, tmp_path, name, text, token, filler):
    path = tmp_path / name
    path.write_text(text.replace(token, "?" + filler * (100_000_000 // len(filler)) + token, 1))
    (tmp_path / "weather.asc").write_text(TABLE)
    for form in FORMS if (name, filler) == ("a.std", "x") else ["text"]:
        report = capped(meshvet, path, 600, form)
        assert "limit-exceeded" not in report
        assert filler * 200 not in report
        assert len(report) < 200_000
    path.unlink()


def test_25_million_names_end_in_a_report_under_2_gib(meshvet, tmp_path):
    (tmp_path / "a.grd").write_text(GRID.replace('[ "wire"', "[ " + '"a" ' * 25_000_000))
    assert rules(capped(meshvet, tmp_path / "a.grd", 2048)) == ["file/limit-exceeded"]


@pytest.mark.parametrize(
    ("sample", "after", "item"),
    [
        ("abaqus/sound/cantilever.inp", "*BOUNDARY\n", "x\n"),
        ("abaqus/sound/cantilever.inp", "\n", "*PART, NAME=a\n"),
        ("abaqus/sound/cantilever.inp", "\n", "*NSET, NSET=a\nb\n"),
        ("dfise/sound/diode.grd", "Data {", " a=1"),
        ("dfise/sound/diode.grd", "Data {", " a{}"),
        ("gmsh/sound/channel.msh", "$Nodes\n", "1\n"),
        ("std/sound/dome.std", "#FACE_GEO: 1\n", "1\n"),
        ("std/sound/house.std", "#DIRICHLET: 1\n", "1\n"),
        ("vtk/sound/beam-0.vtu", "<Points>", "<a/>"),
    ],
)
def test_a_list_that_outgrows_the_memory_ends_in_a_report(meshvet, tmp_path, sample, after, item):
    path = tmp_path / Path(sample).name
    text = (REPOSITORY / "corpus" / sample).read_text()
    path.write_text(text.replace(after, after + item * (8 * MIB // len(item)), 1))
    assert rules(capped(meshvet, path, 160))[0] == "file/limit-exceeded"


def test_all_findings_are_counted_and_100_000_kept(meshvet, tmp_path):
    faults = 80_000
    nodes = "".join(f"{id} {id} 0 nan\n" for id in range(1, faults + 1))
    cells = "".join(f"{id} 1 pt {3 * (faults + id)}\n" for id in range(1, faults + 1))
    (tmp_path / "a.inp").write_text(f"{faults} {faults} 0 0 0\n{nodes}{cells}")
    report = json.loads(capped(meshvet, tmp_path / "a.inp", 500, "json", "--max-per-rule", "0"))
    assert len(report["diagnostics"]) == 100_000
    assert report["summary"]["omitted"] == report["summary"]["severe"] - 100_000 > 0
