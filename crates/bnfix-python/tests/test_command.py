import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

WAYS = {
    "script": [str(Path(sys.executable).with_name("bnfix"))],
    "module": [sys.executable, "-m", "bnfix"],
}


@pytest.fixture(params=WAYS)
def command(request):
    return WAYS[request.param]


def test_each_exit_status_and_its_output(command, yeast_path, hard_text, tmp_path):
    hard, states = tmp_path / "hard.bnet", tmp_path / os.fsdecode(b"st\xe4tes")
    hard.write_text(hard_text)
    states.write_text("00000000000\n")
    for arguments, status, out, err in [
        (["count", yeast_path], 0, "7\n", "proved"),
        (["--help"], 0, "Usage: bnfix ", ""),
        (["verify", yeast_path, states], 1, "6 fixed points missing", ""),
        (["count", tmp_path / "absent"], 2, "", "error"),
        (["cuont"], 2, "", "Usage: bnfix "),
        (["count", hard, "--timeout", "100ms"], 3, "", "timed out"),
    ]:
        done = subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)
        assert done.returncode == status, done
        assert out in done.stdout and err in done.stderr, done


@pytest.mark.parametrize("end", [signal.SIGINT, signal.SIGTERM, "a closed pipe"])
def test_an_endless_list_ends_without_a_traceback(command, end, tmp_path):
    model = tmp_path / "endless.bnet"
    model.write_text("".join(f"x{at}, x{at}\n" for at in range(70)))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*command, "list", model], **pipes) as process:
        process.stdout.readline()
        if end == "a closed pipe":
            process.stdout.close()
        else:
            process.send_signal(end)
            while process.stdout.read(1 << 20):
                pass
        errors = process.stderr.read().decode()
    assert process.returncode == (0 if end == "a closed pipe" else 3)
    assert "Traceback" not in errors
    assert end == "a closed pipe" or "incomplete (interrupted)" in errors
