"""Turns what the compiler has left into the files that the controllers take. p4src/compile calls it."""
import hashlib
import json
import re
import sys
from pathlib import Path

import parser_walk

SRAMS_PER_STAGE = 80
TCAMS_PER_STAGE = 24
STAGES = {"tofino": 12, "tofino2": 20}


def p4info(work: Path) -> str:
    """Without what ONOS 2.7.0 cannot parse, none of which a controller needs."""
    text = (work / "p4info.txtpb").read_text()
    return re.sub(r"(?ms)^( *)(initial_default_action|externs) \{\n.*?^\1\}\n", "", text)


def bmv2(work: Path, out: Path) -> None:
    # Source positions name the compiler's own files, and are most of the bulk.
    program = json.loads((work / "merp.json").read_text(),
                         object_hook=lambda node: {k: v for k, v in node.items() if k != "source_info"})
    (out / "merp.json").write_text(json.dumps(program, indent=1) + "\n")
    (out / "merp.p4info.txtpb").write_text(p4info(work))


def field(number: int, value: bytes) -> bytes:
    """A length-delimited field of a protobuf message."""
    prefix = bytearray([number << 3 | 2])
    length = len(value)
    while length > 0x7f:
        prefix.append(length & 0x7f | 0x80)
        length >>= 7
    return bytes(prefix) + bytes([length]) + value


def pipeline_config(work: Path, target: str, pipes: int) -> bytes:
    """Stratum's BfPipelineConfig: a name, the BfRuntime description, and one profile for all pipes."""
    profile = (field(1, b"pipe") + field(2, (work / "pipe/context.json").read_bytes())
               + field(3, (work / f"pipe/{target}.bin").read_bytes()) + field(4, bytes(range(pipes))))
    description = next(path for path in (work / "bfrt.json", work / "bf-rt.json") if path.exists())
    return field(1, b"merp") + field(2, description.read_bytes()) + field(3, profile)


def report(work: Path, target: str) -> str:
    stages = json.loads((work / "pipe/logs/resources.json").read_text())["resources"]["mau"]["mau_stages"]
    phv = json.loads((work / "pipe/logs/phv.json").read_text())
    lines = [
        ("stages", sum(bool(stage["logical_tables"]["ids"]) for stage in stages), STAGES[target]),
        ("SRAM blocks", sum(len(stage["rams"]["srams"]) for stage in stages), SRAMS_PER_STAGE * STAGES[target]),
        ("TCAM blocks", sum(len(stage["tcams"]["tcams"]) for stage in stages), TCAMS_PER_STAGE * STAGES[target]),
        ("PHV containers", len({container["phv_number"] for container in phv["containers"]}),
         len({address for group in phv["resources"] for address in group["addresses"]})),
    ]
    return "".join(f"{name}: {used} of {total}\n" for name, used, total in lines)


def tofino(work: Path, out: Path, target: str, pipes: int, cpu_port: int) -> None:
    assembly = (work / "pipe/main.bfa").read_text()
    faults = parser_walk.faults(assembly, cpu_port, metadata_bytes=16 if target == "tofino" else 32)
    if faults:
        sys.exit("p4src/compile: this compiler has miscompiled the parser, as p4c does from 1.2.5.11 on: "
                 + "; ".join(faults))
    config = pipeline_config(work, target, pipes)
    (out / "pipeline_config.pb.bin").write_bytes(config)
    (out / "p4info.txt").write_text(p4info(work))
    (out / "report.txt").write_text(report(work, target))
    (out / "merp.bfa").write_text(assembly)
    (out / "compiler.log").write_bytes((work / "log").read_bytes())
    (out / "manifest.txt").write_text(
        f"version: 1\ntarget: {target}\ncpu_port: {cpu_port}\nconfig_sha256: {hashlib.sha256(config).hexdigest()}\n")


def main(target: str, work: str, out: str, *numbers: str) -> None:
    if target == "bmv2":
        bmv2(Path(work), Path(out))
    else:
        tofino(Path(work), Path(out), target, *map(int, numbers))


if __name__ == "__main__":
    main(*sys.argv[1:])
