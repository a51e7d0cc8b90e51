"""Writes what the C program shares with the P4 program, as a C header, so that the two cannot drift apart.

Usage: p4_definitions.py SOURCE.p4... P4INFO.txtpb

Constants and the places of header fields come from the P4 source. Tables' keys and actions come from the P4Info, laid
out as the Java class TableLayout lays them out.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path


def constants(source: str) -> Iterator[str]:
    for name, value in re.findall(r"^const \S+ (\w+) = ([^;]+);", source, re.MULTILINE):
        yield f"#define {name} ({value})"


def fields(source: str) -> Iterator[str]:
    """Each is two macro arguments: its offset and its width, in bits."""
    for header, body in re.findall(r"^header (\w+)_t \{(.*?)^\}", source, re.MULTILINE | re.DOTALL):
        offset = 0
        for width, name in re.findall(r"bit<(\d+)> (\w+);", body):
            yield f"#define FIELD_{header.upper()}_{name.upper()} {offset}, {width}"
            offset += int(width)
        yield f"#define {header.upper()}_BYTES {offset // 8}"


def members(kind: str, block: str) -> str:
    """A value takes whole 32-bit words, the least significant first."""
    found = re.findall(kind + r' \{\s+id: \d+\s+name: "(\w+)"\s+bitwidth: (\d+)', block)
    words = [(name, (int(bits) + 31) // 32) for name, bits in found]
    return " ".join(f"__u32 {name};" if count == 1 else f"__u32 {name}[{count}];" for name, count in words)


def tables(p4info: str) -> Iterator[str]:
    block = r'^(\w+) \{\s+preamble \{\s+id: (\d+)\s+name: "(\w+)"(.*?)^\}'
    blocks = re.findall(block, p4info, re.MULTILINE | re.DOTALL)
    actions = {number: (name, members("params", body)) for kind, number, name, body in blocks if kind == "actions"}
    for number, (name, parameters) in actions.items():
        yield f"#define ACTION_{name.upper()} {number}"
        if parameters:
            yield f"struct {name}_params {{ {parameters} }};"
    for kind, _, name, body in blocks:
        size = re.findall(r"^  size: (\d+)", body, re.MULTILINE)
        if kind == "tables":
            key = members("match_fields", body)
            own = [actions[number] for number in re.findall(r"action_refs \{\s+id: (\d+)", body)]
            union = " ".join(f"struct {action}_params {action};" for action, parameters in own if parameters)
            yield f"struct {name}_key {{ {key or '__u32 zero;'} }};"
            yield f"struct {name}_value {{ __u64 packets, bytes, cookie; __u32 action; union {{ {union} }}; }};"
            size = size if key else ["1"]
        if size:
            yield f"#define {name.upper()}_SIZE {size[0]}"


def main() -> None:
    *sources, p4info = (Path(name).read_text() for name in sys.argv[1:])
    source = "".join(sources)
    print("#pragma once\n#include <linux/types.h>", *constants(source), *fields(source), *tables(p4info), sep="\n")


if __name__ == "__main__":
    main()
