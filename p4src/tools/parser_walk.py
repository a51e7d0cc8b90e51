"""Runs a packet of every type through the parsers in a Tofino assembly file. Some compilers drop selects silently."""
import re
import struct
from dataclasses import dataclass, field

UNKNOWN, PACKET_OUT, PROBE, ARP, IPV4, ANSWER, FORWARD = range(7)
MAGIC = b"MRP\x01"
DIGIT_BITS = {"b": 1, "o": 3, "x": 4}
FRONT_PORT = 132
MOST_STATES = 64


@dataclass
class Branch:
    """What a state does if its registers match a pattern of 0, 1 and *. An empty pattern matches all."""
    pattern: str
    loads: dict[str, tuple[int, int]] = field(default_factory=dict)
    constants: dict[str, int] = field(default_factory=dict)
    shift: int = 0
    next: str = "end"


@dataclass
class State:
    registers: list[str] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)


class Parser:
    def __init__(self, assembly: str, gress: str):
        section = re.search(rf"(?ms)^parser {gress}:\n(.*?)^\S", assembly)
        self.start = "end"
        self.states: dict[str, State] = {}
        state = State()
        for line in section[1].splitlines() if section else []:
            if found := re.match(r"  start: (\S+)", line):
                self.start = found[1]
            elif found := re.match(r"    ([^\s#]+):$", line):
                state = self.states[found[1]] = State()
            elif found := re.match(r" {6}match: \[ (.*) \]", line):
                state.registers = found[1].split(", ")
            elif found := re.match(r" {6}(?:\*|0([box])(\S+)):", line):
                state.branches.append(Branch(bits(found[2], DIGIT_BITS[found[1]]) if found[1] else ""))
            elif state.branches:
                read_step(line, state.branches[-1])

    def walk(self, packet: bytes) -> dict[str, int]:
        """The constants that the packet's states set, by field. A header's validity is one."""
        constants: dict[str, int] = {}
        registers: dict[str, str] = {}
        name = self.start
        for _ in range(MOST_STATES):
            state = self.states.get(name, State())
            key = "".join(registers.get(register, "") for register in state.registers)
            branch = next((each for each in state.branches if matches(each.pattern, key)), None)
            if branch is None:
                break
            constants.update(branch.constants)
            for register, (first, last) in branch.loads.items():
                registers[register] = "".join(f"{byte:08b}" for byte in packet[first:last + 1])
            packet = packet[branch.shift:]
            name = branch.next
        return constants


def bits(digits: str, width: int) -> str:
    return "".join("*" * width if digit == "*" else f"{int(digit, 16):0{width}b}" for digit in digits)


def matches(pattern: str, key: str) -> bool:
    width = max(len(pattern), len(key))
    return not pattern or all(want in ("*", got) for want, got in zip(pattern.zfill(width), key.zfill(width)))


def read_step(line: str, branch: Branch) -> None:
    if re.match(r" {8}load:", line):
        for register, first, last in re.findall(r"(\w+) : (\d+)(?:\.\.(\d+))?", line):
            branch.loads[register] = (int(first), int(last or first))
    elif found := re.match(r" {8}shift: (\d+)", line):
        branch.shift = int(found[1])
    elif found := re.match(r" {8}next: (\S+)", line):
        branch.next = found[1]
    elif found := re.search(r"value (\d+) -> .*gress::(\S+)", line):
        branch.constants[found[2]] = int(found[1])


def ethernet(ethertype: int, payload: bytes = b"") -> bytes:
    return bytes(12) + struct.pack(">H", ethertype) + payload + bytes(100)


def merp(packet_type: int = 2, magic: bytes = MAGIC, length: int = 68, protocol: int = 17, fragment: int = 0x4000,
         version_ihl: int = 0x45) -> bytes:
    ipv4 = struct.pack(">B5xHBB10x", version_ihl, fragment, 64, protocol)
    return ethernet(0x0800, ipv4 + struct.pack(">4xH2x4s4xB", length, magic, packet_type))


def samples() -> list[tuple[str, bytes, int]]:
    """A name, a frame from a front port, and its kind."""
    types = [(f"MERP type {code}", merp(code), FORWARD if 1 <= code <= 4 else ANSWER if 9 <= code <= 13 else IPV4)
             for code in range(256)]
    return types + [
        ("LLDP", ethernet(0x88cc), PROBE),
        ("BDDP", ethernet(0x8942), PROBE),
        ("ARP", ethernet(0x0806), ARP),
        ("IPv6", ethernet(0x86dd), UNKNOWN),
        ("TCP", merp(protocol=6), IPV4),
        ("ICMP", merp(protocol=1), IPV4),
        ("IP options", merp(version_ihl=0x46), IPV4),
        ("a fragment", merp(fragment=0x2000), IPV4),
        ("short UDP", merp(length=67), IPV4),
        ("long MERP", merp(length=8980), FORWARD),
        ("another version", merp(magic=b"MRP\x02"), IPV4),
        ("another magic", merp(magic=b"NRP\x01"), IPV4),
    ]


def faults(assembly: str, cpu_port: int, metadata_bytes: int) -> list[str]:
    """The first few packets that do not reach their state. `metadata_bytes` come before a frame at ingress."""
    ingress = Parser(assembly, "ingress")
    cases = [(name, FRONT_PORT, frame, kind) for name, frame, kind in samples()]
    wrong = []
    for name, port, frame, kind in [*cases, ("a packet-out", cpu_port, merp(), PACKET_OUT)]:
        found = ingress.walk(struct.pack(">H", port).ljust(metadata_bytes, b"\0") + frame).get("meta.kind", UNKNOWN)
        if found != kind:
            wrong.append(f"{name} gets the kind {found}, not {kind}")
    egress = Parser(assembly, "egress")
    for port in (FRONT_PORT, cpu_port):
        if ("hdr.merp.$valid" in egress.walk(struct.pack(">H", port) + bytes(200))) == (port == cpu_port):
            wrong.append(f"egress takes a packet for port {port} the wrong way")
    return wrong[:5]
