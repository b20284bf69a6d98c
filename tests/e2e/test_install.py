"""Each way to install gives a binary that works outside the checkout."""

import sys

import pytest
from scratch import FAULTY, SOUND, Scratch

pytestmark = pytest.mark.builds


@pytest.fixture
def user(tmp_path, cheap_build):
    return Scratch(tmp_path, dict(cheap_build))


def assert_works(user):
    binary = user.path / "root/bin/meshvet"
    user.write({"sound.inp": SOUND, "faulty.inp": FAULTY})
    user.run(binary, "check", "sound.inp")
    assert "faulty.inp:5:13" in user.run(binary, "check", "faulty.inp", status=1)
    assert "names/undefined" in user.run(binary, "explain", "names/undefined")


def install_with_cargo(user, *origin):
    user.run("cargo", "install", "--locked", "--root", "root", *origin)


def test_from_a_path(user, source):
    install_with_cargo(user, "--path", source.path)
    assert_works(user)


def test_from_a_git_url(user, source):
    install_with_cargo(user, "--git", source.path.as_uri(), "meshvet")
    assert_works(user)


def test_from_the_package(user, source):
    manifest = source.path / "Cargo.toml"
    user.run("cargo", "package", "--no-verify", "--manifest-path", manifest, "--target-dir", ".")
    (archive,) = user.path.glob("package/*.crate")
    user.run("tar", "-xf", archive)
    # Cargo may reuse another test's build, so the archive must be shown to hold all that it needs.
    for folder in ("src", "rules"):
        user.run("diff", "--recursive", source.path / folder, f"{archive.stem}/{folder}")
    install_with_cargo(user, "--path", archive.stem)
    assert_works(user)


def test_from_a_wheel(user, source):
    build = ["build", "--release", "--out", "dist", "--manifest-path", source.path / "Cargo.toml"]
    user.run(sys.executable, "-m", "maturin", *build)
    (wheel,) = user.path.glob("dist/*.whl")
    user.run(sys.executable, "-m", "venv", "--without-pip", "root")
    user.run(sys.executable, "-m", "pip", "--python", "root", "install", "--no-index", wheel)
    assert_works(user)
