"""Proves that Verilog modules give the same outputs on every clock, for any inputs.

Usage: equal.py FILE MODULE FILE MODULE... For each but the first, which is read only once, it prints
`equal` or `not proved`; or it fails.

Each memory is cut out, and its ports become ports of the module, named after its contents. So two
designs are equal only if their memories start alike and always get the same addresses and writes,
and then they read alike too. Yosys joins what is left in a miter; its ABC finds which registers
correspond, and proves that by induction.
"""

import hashlib
import json
import subprocess
import sys
from pathlib import Path

ADDRESS_BITS = 16


def run(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed: {done.stdout}{done.stderr}")
    return done.stdout


def without_memories(file: str, top: str) -> set[str]:
    """Writes TOP.json, and returns the names of its ports."""
    passes = "proc -norom; flatten; opt_expr; opt_clean; memory_collect"
    run("yosys", "-q", "-p", f"read_verilog {file}; hierarchy -top {top}; {passes}; write_json {top}.json")
    module = json.loads(Path(f"{top}.json").read_text())["modules"][top]
    for name, cell in list(module["cells"].items()):
        if cell["type"] != "$mem_v2":
            continue
        del module["cells"][name]
        parameters, wires = cell["parameters"], cell["connections"]
        contents = parameters["INIT"].replace("x", "0").lstrip("0")
        key = f"memory_{int(parameters['WIDTH'], 2)}_{hashlib.sha256(contents.encode()).hexdigest()[:16]}"
        assert int(parameters["RD_PORTS"], 2) == 1 and f"{key}_RD_DATA" not in module["ports"]
        for port in ["RD_DATA", "RD_ADDR", "WR_EN", "WR_ADDR", "WR_DATA"]:
            bits = wires[port] + ["0"] * (ADDRESS_BITS - len(wires[port]) if port == "RD_ADDR" else 0)
            if bits:
                module["ports"][f"{key}_{port}"] = {"direction": "input" if port == "RD_DATA" else "output", "bits": bits}
    Path(f"{top}.json").write_text(json.dumps({"modules": {top: module}}))
    return set(module["ports"])


def are_equal(first: str, second: str) -> bool:
    """Takes two modules that have been through `without_memories`."""
    # A memory's read register has no start value; both are taken to start at zero.
    run("yosys", "-q", "-p", f"""read_json {first}.json; read_json {second}.json; setundef -zero -init -undriven
        miter -equiv -flatten {first} {second} miter; hierarchy -top miter; opt_clean; techmap; dffunmap
        setundef -zero -init; aigmap; opt_clean; write_aiger -zinit miter.aig""")
    # No search for a trace, which would be thousands of clocks long.
    report = run("yosys-abc", "-c", "read miter.aig; strash; dprove -b -j -o -p").lower()
    if not any(answer in report for answer in ["networks are equivalent", "was asserted in frame", "not equivalent", "undecided", "satisfiable"]):
        sys.exit(f"no answer: {report}")
    return "networks are equivalent" in report or "unsatisfiable" in report


files, modules = sys.argv[1::2], sys.argv[2::2]
ports = [without_memories(file, module) for file, module in zip(files, modules, strict=True)]
for other, its_ports in zip(modules[1:], ports[1:], strict=True):
    print("equal" if its_ports == ports[0] and are_equal(modules[0], other) else "not proved")
