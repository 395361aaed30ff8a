"""The script that fetches the corpus, against a local git repository."""

import csv
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FILES = {"[id-1]__[A B]/model.bnet": b"A, !B\r\nB, !A\r\n", "more/two.aeon": b"A -> A\n"}


class Setup:
    def __init__(self, folder):
        self.remote, self.corpus = folder / "owner" / "models", folder / "corpus"
        self.corpus.mkdir()
        shutil.copy(ROOT / "corpus" / "fetch.py", self.corpus)
        self.env = {
            **os.environ,
            "GIT_ALLOW_PROTOCOL": "file",
            "GIT_CONFIG_COUNT": "2",
            "GIT_CONFIG_KEY_0": f"url.{folder.as_uri()}/.insteadOf",
            "GIT_CONFIG_VALUE_0": "https://github.com/",
            "GIT_CONFIG_KEY_1": "core.autocrlf",
            "GIT_CONFIG_VALUE_1": "true",
        }
        self.remote.mkdir(parents=True)
        self.git("init")
        self.git("config", "uploadpack.allowFilter", "true")
        commit = self.commit(FILES)
        self.commit(dict.fromkeys(FILES, b"a later version"))
        self.rows = [
            [f"models/{at}", "owner/models", commit, path, hashlib.sha256(content).hexdigest()]
            for at, (path, content) in enumerate(FILES.items())
        ]

    def git(self, *arguments):
        settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "core.autocrlf=false"]
        command = ["git", "-C", self.remote, *settings, *arguments]
        return subprocess.check_output(command, text=True).strip()

    def commit(self, files):
        for path, content in files.items():
            (self.remote / path).parent.mkdir(exist_ok=True)
            (self.remote / path).write_bytes(content)
        self.git("add", ".")
        self.git("commit", "-m", "Models")
        return self.git("rev-parse", "HEAD")

    def fetch(self):
        rows = [["file", "repository", "commit", "path", "sha256"], *self.rows]
        (self.corpus / "sources.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
        command = [sys.executable, self.corpus / "fetch.py"]
        return subprocess.run(command, env=self.env, capture_output=True, text=True, check=False)


@pytest.fixture
def own(tmp_path):
    return Setup(tmp_path)


def test_the_files_of_the_named_commit_are_fetched_once_and_repaired(own):
    assert own.fetch().returncode == 0
    (own.corpus / "models/1").write_text("cut")
    assert own.fetch().stdout == "owner/models: fetching 1\n"
    assert [(own.corpus / row[0]).read_bytes() for row in own.rows] == list(FILES.values())
    shutil.rmtree(own.remote)
    assert own.fetch().returncode == 0


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [(1, "owner/gone", "fetch"), (2, "1" * 40, "fetch"), (3, "gone", "gone"), (4, "0", "checksum")],
)
def test_a_source_that_does_not_fit_is_an_error(own, column, value, message):
    own.rows[0][column] = value
    done = own.fetch()
    assert done.returncode == 1 and message in done.stderr and "Traceback" not in done.stderr
    assert not (own.corpus / "models/0").exists()


def test_git_ignores_every_published_model_and_holds_none():
    with (ROOT / "corpus" / "sources.tsv").open() as table:
        sources = list(csv.DictReader(table, delimiter="\t"))
    paths = [f"corpus/{source['file']}" for source in sources]
    ignored = subprocess.check_output(["git", "check-ignore", *paths], cwd=ROOT, text=True)
    assert ignored.splitlines() == paths
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    files = (ROOT / name for name in tracked.split("\0"))
    held = {hashlib.sha256(file.read_bytes()).hexdigest() for file in files if file.is_file()}
    assert held.isdisjoint(source["sha256"] for source in sources)
