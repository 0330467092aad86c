"""The command `trimlab`. It lies outside the package, so that starting it does not import NumPy."""

import os
import signal
import sys
from typing import NoReturn

PROGRAM = os.path.join(os.path.dirname(os.path.abspath(__file__)), "trimlab", "bin", "trimlab")


def main() -> NoReturn:
    """Become the program."""
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])
