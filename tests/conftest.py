import os
from pathlib import Path

import pytest
from hypothesis import settings

from gbtruss._cli import main
from gbtruss._common.machine import available_cores

# Test processes share the cores, so the idle threads of GraphBLAS and NumPy must not spin on them.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers(config):
    """Spread the whole suite over a few processes, and run named files in this one."""
    named = config.args_source == pytest.Config.ArgsSource.ARGS
    return 0 if named else min(available_cores(), 4)


@pytest.fixture(scope="session")
def data():
    """The folder that holds `graphs/` and `formats/`."""
    if not os.environ.get("GBTRUSS_DATA"):
        pytest.skip("GBTRUSS_DATA is not set")
    return Path(os.environ["GBTRUSS_DATA"]).resolve()


@pytest.fixture
def cli(capsys):
    """Run the command line in this process, and return its status, output and errors."""

    def run(*args):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
