"""`python -m keyproof`: the command, for when its folder is not on PATH."""

import os
import sys

from ._driver import environment, executable

if __name__ == "__main__":
    os.execve(executable(), ["keyproof", *sys.argv[1:]], environment())
