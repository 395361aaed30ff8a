"""The `bnfix` command, also as `python -m bnfix`."""

import signal
import sys

from . import _native


def _main() -> int:
    # The command handles Ctrl-C itself. Python's handler would add a traceback and another status.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(_main())
