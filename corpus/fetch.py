"""Fetches the published models that sources.tsv lists, into the folder of this script.

A file that is there with the right checksum is kept. It needs only git, whose `url.<base>.insteadOf`
can name a mirror.
"""

import csv
import hashlib
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
Source = dict[str, str]


def git(clone: str, *arguments: str, stdin: bytes = b"") -> bytes:
    command = ["git", "-C", clone, "--literal-pathspecs", *arguments]
    done = subprocess.run(command, input=stdin, capture_output=True, check=False)
    if done.returncode != 0:
        sys.exit(f"git {' '.join(arguments)}: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def matches(content: bytes, source: Source) -> bool:
    return hashlib.sha256(content).hexdigest() == source["sha256"]


def fetch(repository: str, commit: str, sources: list[Source]) -> None:
    with tempfile.TemporaryDirectory() as clone:
        git(clone, "init")
        git(clone, "remote", "add", "origin", f"https://github.com/{repository}")
        # Without history or contents. The checkout then asks for all that it needs at once.
        git(clone, "fetch", "--depth=1", "--filter=blob:none", "origin", commit)
        paths = "\0".join(source["path"] for source in sources).encode()
        git(clone, "checkout", commit, "--pathspec-from-file=-", "--pathspec-file-nul", stdin=paths)
        for source in sources:
            content = Path(clone, source["path"]).read_bytes()
            if not matches(content, source):
                # A checkout may convert the ends of lines.
                content = git(clone, "cat-file", "blob", f"{commit}:{source['path']}")
            if not matches(content, source):
                sys.exit(f"{source['file']}: the file in {repository} has another checksum")
            target = FOLDER / source["file"]
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)


def main() -> None:
    wanted: dict[tuple[str, str], list[Source]] = defaultdict(list)
    with (FOLDER / "sources.tsv").open(encoding="utf-8") as table:
        for source in csv.DictReader(table, delimiter="\t"):
            target = FOLDER / source["file"]
            if not (target.is_file() and matches(target.read_bytes(), source)):
                wanted[source["repository"], source["commit"]].append(source)
    for (repository, commit), sources in wanted.items():
        print(f"{repository}: fetching {len(sources)}", flush=True)
        fetch(repository, commit, sources)


if __name__ == "__main__":
    main()
