"""Triangle counting and k-truss decomposition, in GraphBLAS and at native speed.

Examples
--------
>>> import gbtruss as gt
>>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).histogram
{2: 1, 3: 3}
"""

import importlib as _importlib
import os as _os
import pkgutil as _pkgutil
import typing as _typing

# In the checkout this folder hides the installed one, which holds the compiled module.
__path__ = _pkgutil.extend_path(__path__, __name__)
__path__.append(_os.path.join(_os.path.dirname(__file__), "_version1"))  # noqa: PTH118, PTH120

if _typing.TYPE_CHECKING:
    from gbtruss import distributed as distributed
    from gbtruss import generate as generate
    from gbtruss import native as native
    from gbtruss import plot as plot
    from gbtruss import recipes as recipes
    from gbtruss._api import all_ktruss as all_ktruss
    from gbtruss._api import clustering as clustering
    from gbtruss._api import core_numbers as core_numbers
    from gbtruss._api import edge_support as edge_support
    from gbtruss._api import kcore as kcore
    from gbtruss._api import ktruss as ktruss
    from gbtruss._api import list_triangles as list_triangles
    from gbtruss._api import max_truss as max_truss
    from gbtruss._api import transitivity as transitivity
    from gbtruss._api import triangle_count as triangle_count
    from gbtruss._api import truss_decomposition as truss_decomposition
    from gbtruss._api import vertex_triangles as vertex_triangles
    from gbtruss._api.projection import project as project
    from gbtruss._comparison import Comparison as Comparison
    from gbtruss._comparison import compare as compare
    from gbtruss._graph import Graph as Graph
    from gbtruss._io import as_graph as as_graph
    from gbtruss._io import read as read
    from gbtruss._io import write as write
    from gbtruss._loading import load as load
    from gbtruss._results import Communities as Communities
    from gbtruss._results import Community as Community
    from gbtruss._results import TrussDecomposition as TrussDecomposition
    from gbtruss._results import TrussTree as TrussTree
    from gbtruss._validation import ValidationReport as ValidationReport
    from gbtruss._validation import validate as validate

__version__ = "0.2.0"

# Names load on first use: NetworkX imports this package on every start to find its backend.
_HOMES = {
    "Communities": "_results",
    "Community": "_results",
    "Comparison": "_comparison",
    "Graph": "_graph",
    "TrussDecomposition": "_results",
    "TrussTree": "_results",
    "ValidationReport": "_validation",
    "all_ktruss": "_api",
    "as_graph": "_io",
    "clustering": "_api",
    "compare": "_comparison",
    "core_numbers": "_api",
    "edge_support": "_api",
    "kcore": "_api",
    "ktruss": "_api",
    "list_triangles": "_api",
    "load": "_loading",
    "max_truss": "_api",
    "project": "_api.projection",
    "read": "_io",
    "transitivity": "_api",
    "triangle_count": "_api",
    "truss_decomposition": "_api",
    "validate": "_validation",
    "vertex_triangles": "_api",
    "write": "_io",
}
_SUBMODULES = ("distributed", "generate", "native", "plot", "recipes")


def _unpickle(kind: object, version: int, state: dict[str, _typing.Any]) -> object:
    """Every pickle names this function, so it keeps its name and its place."""
    from gbtruss._common.pickling import restored

    return restored(kind, version, state)


if not _typing.TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return _importlib.import_module(f"gbtruss.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'gbtruss' has no attribute {name!r}")
        globals()[name] = getattr(_importlib.import_module(f"gbtruss.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        from importlib.util import find_spec

        # help() imports all that is listed, and two of them need GraphBLAS.
        usable = set(_SUBMODULES) - (set() if find_spec("graphblas") else {"native", "recipes"})
        return sorted([*_HOMES, *usable, "__version__"])
