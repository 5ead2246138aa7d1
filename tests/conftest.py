import os
from pathlib import Path

import pytest
from hypothesis import settings

from gbtruss._cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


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
