"""Hands FuseSoC's request to the command. Any Python can run this, with nothing installed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def binary() -> str:
    above = list(Path(__file__).resolve().parents)[:5]
    # Where pip puts it on each system, and where cargo does.
    near = [folder / place for folder in above for place in ["bin", "Scripts", "target/release", "target/debug"]]
    found = shutil.which(os.environ.get("HD44780_HDL", "hd44780-hdl"))
    found = found or shutil.which("hd44780-hdl", path=os.pathsep.join(map(str, near)))
    return found or sys.exit("hd44780-hdl was not found; put it on PATH, or set HD44780_HDL to its path")


if __name__ == "__main__":
    sys.exit(subprocess.run([binary(), "fusesoc", sys.argv[1]], check=False).returncode)
