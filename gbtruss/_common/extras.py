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

# The dependency's marker in pyproject.toml says the same.
_NO_GRAPHBLAS = (
    "this needs python-graphblas, which is not installed. pip brings it with gbtruss on Python "
    "3.11 to 3.13 (x86-64 and 64-bit ARM, but no Intel Mac), where it has wheels. Use one of "
    "those. The native engine works without it, and can check an answer of yours: give validate "
    'the answer and engine="native" (--engine native)'
)


def require(module: str) -> Any:
    """Import an optional module, or say how to get it."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if package == "graphblas":
            raise ModuleNotFoundError(_NO_GRAPHBLAS, name=package) from error
        raise ModuleNotFoundError(
            f"this needs {package}: install gbtruss with its '{_EXTRAS[package]}' extra, "
            f'as in pip install ".[{_EXTRAS[package]}]"',
            name=package,
        ) from error
