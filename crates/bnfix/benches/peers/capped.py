"""One run of bnfix under a memory cap and a `--timeout`, however it ends."""

import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from measure import BNFIX, REFUSED, STOPPED

CAP_BYTES = 2 << 30
# How long a run may outlive its `--timeout`, and how long before it is killed.
GRACE_SECONDS = 2
KILL_SECONDS = 10


@dataclass(frozen=True)
class Outcome:
    status: int
    seconds: float
    mib: float
    errors: str
    timeout: float

    def fault(self) -> str | None:
        """What no run may do, whatever its input."""
        if self.seconds > self.timeout + GRACE_SECONDS:
            return f"outlived its timeout by {self.seconds - self.timeout:.1f} s"
        if self.status not in (0, REFUSED, STOPPED):
            return f"ended with status {self.status}: {self.errors[:200].strip()}"
        return None


def run(
    arguments: str, folder: Path, timeout: float, output: str, stdin: IO[bytes] | None = None
) -> Outcome:
    """Runs in `folder`, with standard output into the file called `output`."""
    cap = ["sh", "-c", f'ulimit -v {CAP_BYTES >> 10} && exec "$@"', "sh"]
    # A child of this process would start from this process's peak, so GNU time stands between.
    command = ["time", "-f", "%M", "-o", "peak", str(BNFIX), *arguments.split()]
    with (folder / output).open("wb") as stdout:
        start = time.perf_counter()
        process = subprocess.Popen(
            [*cap, *command, "--timeout", str(timeout)],
            cwd=folder,
            stdin=stdin or subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        try:
            errors = process.communicate(timeout=timeout + KILL_SECONDS)[1]
        except subprocess.TimeoutExpired:
            errors = b"killed"
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        seconds = time.perf_counter() - start
    peak = (folder / "peak").read_text().split()
    mib = int(peak[-1]) / 1024 if peak else 0
    return Outcome(process.returncode, seconds, mib, errors.decode(), timeout)
