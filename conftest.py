"""Where python-graphblas is missing, whatever needs it is skipped, with that reason.

This file is at the root so that it covers the docstrings' examples as well as tests/.
"""

import importlib.util
import sys
import traceback
from collections.abc import Generator
from typing import Any

import pytest

_REASON = "python-graphblas is not installed"
# What a process or a page's example leaves in its output when it has met the same lack.
_TRACES = (_REASON, "this needs python-graphblas", "No module named 'graphblas'")
_MISSING = importlib.util.find_spec("graphblas") is None


class _SkipOnImport:
    """Ends the test, or the file's collection, that imports graphblas."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name != "graphblas":
            return
        # pytest would leave the modules that it was importing in sys.modules, half run.
        for frame, _line in traceback.walk_stack(None):
            module = frame.f_globals.get("__name__", "")
            if frame.f_code.co_name == "<module>" and module.startswith("gbtruss."):
                sys.modules.pop(module, None)
        pytest.skip(_REASON, allow_module_level=True)


if _MISSING:
    sys.meta_path.append(_SkipOnImport)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item: pytest.Item, call: Any) -> Generator[None, Any, Any]:
    report = yield
    if _MISSING and report.failed and call.excinfo:
        error = call.excinfo.value
        said = f"{error} {getattr(error, 'stderr', '')} {report.capstdout} {report.capstderr}"
        if any(trace in said for trace in _TRACES):
            report.outcome = "skipped"
            report.longrepr = (str(item.path), (item.location[1] or 0) + 1, _REASON)
    return report
