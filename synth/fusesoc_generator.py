"""FuseSoC's generator for hd44780-hdl; hd44780-hdl.core says how to use it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

try:
    import yaml
except ImportError:
    # FuseSoC runs this with the first python3 on PATH, which need not be its own. Its own has PyYAML.
    parent = subprocess.run(["ps", "-o", "args=", "-p", str(os.getppid())], capture_output=True, text=True, check=True)
    python = parent.stdout.split()[0]
    if "python" not in python.lower() or python == sys.executable:
        sys.exit("the generator needs PyYAML; run: python3 -m pip install pyyaml")
    os.execvp(python, [python, *sys.argv])

PATHS = ["panel-file"]


def binary() -> str:
    built = [str(Path(__file__).parents[1] / "target" / profile / "hd44780-hdl") for profile in ["release", "debug"]]
    for name in [os.environ.get("HD44780_HDL", "hd44780-hdl"), *built]:
        if found := shutil.which(name):
            return found
    sys.exit("hd44780-hdl was not found; put it on PATH, or set HD44780_HDL to its path")


def options(parameters: dict[str, Any], root: Path) -> list[str]:
    """Each is one argument, so a value can only be a value."""
    words = []
    for key, given in parameters.items():
        for value in given if isinstance(given, list) else [given]:
            if key == "heal" and value is False:
                words.append("--heal=off")  # YAML reads `off` as false
            elif isinstance(value, bool):
                words += [f"--{key}"] * value
            else:
                words.append(f"--{key}={root / value if key in PATHS else value}")
    return words


def generate(request: dict[str, Any]) -> None:
    parameters = {key.replace("_", "-"): value for key, value in (request.get("parameters") or {}).items()}
    language = str(parameters.pop("language", "verilog")).lower()
    if language not in ["verilog", "vhdl"]:
        sys.exit(f"no language is called {language!r}; choose verilog or vhdl")
    is_panel = "panel" in parameters or "panel-file" in parameters
    name = parameters.setdefault("name", f"hd44780_{parameters.get('core', 'panel' if is_panel else 'controller')}")
    source, kind = (f"{name}.vhd", "vhdlSource") if language == "vhdl" else (f"{name}.v", "verilogSource")
    files = [{source: {"file_type": kind}}]
    if parameters.pop("c-header", False):
        parameters["c-header"] = f"{name}.h"
        files.append({f"{name}.h": {"file_type": "user", "copyto": f"{name}.h"}})
    command = [binary(), language, *options(parameters, Path(request["files_root"])), f"--output={source}"]
    if status := subprocess.run(command, check=False).returncode:
        sys.exit(status)
    core = {"name": request["vlnv"], "filesets": {"rtl": {"files": files}}, "targets": {"default": {"filesets": ["rtl"]}}}
    Path("generated.core").write_text(f"CAPI=2:\n{yaml.safe_dump(core)}")


generate(yaml.safe_load(Path(sys.argv[1]).read_text(encoding="utf-8")))
