"""What the end-to-end tests share."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from scratch import REPOSITORY, Scratch


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """pre-commit's fresh clone is always compiled, and older copies then reuse that build."""
    items.sort(key=lambda item: item.name != "test_the_hook_that_is_built_from_source")


@pytest.fixture(scope="session")
def repository() -> Path:
    """The root of the checkout."""
    return REPOSITORY


@pytest.fixture(scope="session")
def meshvet() -> Path:
    """The binary under test: $MESHVET, or else the release build."""
    binary = Path(os.environ.get("MESHVET", REPOSITORY / "target/release/meshvet"))
    if not binary.is_file():
        pytest.fail(f"{binary} is missing: run `cargo build --release` or set MESHVET")
    return binary.resolve()


@pytest.fixture
def project(tmp_path: Path, meshvet: Path) -> Scratch:
    """The empty folder of a user who has meshvet and the Python tools on the PATH."""
    for name in ("bin", "project"):
        (tmp_path / name).mkdir()
    (tmp_path / "bin/meshvet").symlink_to(meshvet)
    folders = [str(tmp_path / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]]
    return Scratch(tmp_path / "project", {"PATH": os.pathsep.join(folders)})


@pytest.fixture(scope="session")
def cheap_build() -> dict[str, str]:
    """Variables under which all installs share one build, without optimisation."""
    variables = {
        "CARGO_TARGET_DIR": str(REPOSITORY / "target/install"),
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
        "CARGO_PROFILE_RELEASE_LTO": "off",
        "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": "16",
    }
    # Cargo cannot tell an older copy of meshvet from a newer one in another folder.
    Scratch(REPOSITORY, variables).run("cargo", "clean", "--release", "--package", "meshvet")
    return variables


@pytest.fixture(scope="session")
def source(tmp_path_factory: pytest.TempPathFactory) -> Scratch:
    """A Git repository with the files of the checkout, committed there or not."""
    copy = Scratch(tmp_path_factory.mktemp("source"))
    leave_out = shutil.ignore_patterns(".git", "target")
    shutil.copytree(REPOSITORY, copy.path, ignore=leave_out, dirs_exist_ok=True)
    copy.start_repository()
    copy.commit({})
    copy.run("git", "tag", "tested")
    return copy
