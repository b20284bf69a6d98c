"""What the end-to-end tests share."""

import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]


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
