"""p4src/compile's check of a Tofino parser, on the parsers that p4c 1.2.5.10 made of the program."""
import re
from pathlib import Path

import parser_walk
import pytest

ASSEMBLY = (Path(__file__).parents[2] / "p4src/tools/sample_parsers.bfa").read_text()


def test_rightly_compiled_parsers_pass() -> None:
    assert parser_walk.faults(ASSEMBLY, 192, 16) == []


@pytest.mark.parametrize("load", [found.span() for found in re.finditer(r"load: .*", ASSEMBLY)])
def test_any_select_whose_register_is_not_loaded_is_found(load: tuple[int, int]) -> None:
    assert parser_walk.faults(ASSEMBLY[:load[0]] + ASSEMBLY[load[1]:], 192, 16)


def test_another_cpu_port_is_found() -> None:
    assert "a packet-out gets the kind 6, not 1" in parser_walk.faults(ASSEMBLY, 320, 16)
