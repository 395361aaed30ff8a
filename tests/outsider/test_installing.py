"""Each way of installing ends in a command that proves the yeast model."""

import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
YEAST = ROOT / "examples" / "budding-yeast-2004.bnet"
TARGET = ROOT / "target" / "ci" / "installing"
# These tests are about packaging, and optimising each build would take minutes.
QUICK = {
    **os.environ,
    "CARGO_TARGET_DIR": str(TARGET),
    "CARGO_PROFILE_DEV_OPT_LEVEL": "0",
    "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
    "CARGO_PROFILE_RELEASE_LTO": "off",
    "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": "16",
    "PIP_NO_DEPS": "1",
}


def run(command, cwd=ROOT, **more):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    done = subprocess.run(command, shell=True, cwd=cwd, env=QUICK | more, check=False, **pipes)
    assert done.returncode == 0, done.stdout
    return done.stdout


def assert_proves_yeast(command, **more):
    assert "7 fixed points, |P| = 6; proved" in run(f"{command} list '{YEAST}'", **more)


def documented(start):
    """The commands of the page on installing that start so."""
    lines = (ROOT / "docs" / "installing.md").read_text().splitlines()
    found = [line.replace("URL", ROOT.as_uri()) for line in lines if line.startswith(start)]
    assert found
    return found


@pytest.fixture(scope="module")
def dist():
    run("scripts/release")
    return TARGET / "dist"


@pytest.fixture
def venv(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    return tmp_path / "venv" / "bin"


def test_the_wheel_needs_no_rust(dist, venv):
    (command,) = documented("pip install bnfix-")
    run(f"! command -v cargo && {command}", cwd=dist, PATH=str(venv))
    assert_proves_yeast("bnfix", PATH=str(venv))
    assert_proves_yeast("python -m bnfix", PATH=str(venv))


def test_the_archive_has_the_binary_completions_and_man_pages(dist, tmp_path):
    (archive,) = dist.glob("bnfix-*-*.tar.gz")
    run(f"tar -xzf '{archive}' --strip-components 1", cwd=tmp_path)
    assert_proves_yeast(tmp_path / "bin" / "bnfix")
    assert "estimate" in (tmp_path / "share/man/man1/bnfix-robustness.1").read_text()
    assert "bnfix\\-list(1)" in (tmp_path / "share/man/man1/bnfix.1").read_text()
    assert "robustness" in (tmp_path / "share/bash-completion/completions/bnfix").read_text()


def test_the_source_distribution(dist, venv):
    (source,) = set(dist.glob("*.tar.gz")) - set(dist.glob("bnfix-*-*.tar.gz"))
    run(f"pip install --no-cache-dir '{source}'", PATH=f"{venv}:{os.environ['PATH']}")
    assert_proves_yeast(venv / "bnfix")


@pytest.mark.parametrize("command", documented('pip install "'))
def test_pip_from_the_source(command, venv):
    run(command, PATH=f"{venv}:{os.environ['PATH']}")
    assert_proves_yeast(venv / "bnfix")


@pytest.mark.parametrize("command", documented("cargo install"))
def test_cargo_install(command, tmp_path):
    run(command, CARGO_INSTALL_ROOT=str(tmp_path))
    assert_proves_yeast(tmp_path / "bin" / "bnfix")


def test_cargo_build_and_run():
    run("cargo build --release")
    assert_proves_yeast("cargo run --release --")


def test_the_packaged_crates(tmp_path):
    shutil.rmtree(TARGET / "package", ignore_errors=True)
    others = "--exclude bnfix-python --exclude bnfix-testkit"
    run(f"cargo package --workspace {others} --no-verify --allow-dirty --exclude-lockfile")
    folders = {}
    for crate in (TARGET / "package").glob("*.crate"):
        with tarfile.open(crate) as archive:
            archive.extractall(tmp_path, filter="data")
        folders[crate.stem.rpartition("-")[0]] = tmp_path / crate.stem
    driver = folders.pop("bnfix")
    patches = "".join(f'{name}.path = "{folder}"\n' for name, folder in folders.items())
    with (driver / "Cargo.toml").open("a") as manifest:
        manifest.write(f"\n[patch.crates-io]\n{patches}")
    # The same versions of the libraries, which are built already.
    shutil.copy(ROOT / "Cargo.lock", driver)
    run(f"cargo build --release --manifest-path '{driver}/Cargo.toml'")
    assert_proves_yeast(TARGET / "release" / "bnfix")
