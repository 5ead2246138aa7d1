"""Optional dependencies, imported on first use."""

import importlib
from typing import Any

_EXTRAS = {
    "matplotlib": "plot",
    "mpi4py": "mpi",
    "networkx": "networkx",
    "openpyxl": "excel",
    "pandas": "pandas",
    "plotly": "explore",
    "pyarrow": "parquet",
}


def require(module: str) -> Any:
    """Import an optional module, or say which extra brings it."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"this needs {package}: install gbtruss with its '{_EXTRAS[package]}' extra, "
            f'as in pip install ".[{_EXTRAS[package]}]"',
            name=package,
        ) from error
