import os
import shutil

import pytest


@pytest.fixture(scope="session")
def root_and_open_vswitch() -> None:
    if os.geteuid() != 0:
        pytest.skip("needs root")
    for program in ("ovs-vswitchd", "mnexec", "ethtool"):
        if shutil.which(program) is None:
            pytest.skip(f"needs {program}")
