"""How Sphinx builds the manual. `.ci/docs` runs it."""

import importlib
import inspect
from collections.abc import Iterator
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

import gbtruss

project = "gbtruss"
release = gbtruss.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

html_theme = "furo"
html_title = f"gbtruss {release}"
html_show_copyright = False

# The pages link to headings as a repository's viewer names them.
myst_heading_anchors = 3

default_role = "py:obj"
autodoc_default_options = {"members": True, "inherited-members": "Sequence"}
autodoc_member_order = "groupwise"
autodoc_typehints = "none"  # The docstrings say what is taken; the hints mostly say Any.
napoleon_google_docstring = False
napoleon_custom_sections = [("Attributes", "params_style")]  # which lets names share a line
napoleon_use_param = False
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"


def public_names() -> Iterator[str]:
    submodules = [name for name in dir(gbtruss) if inspect.ismodule(getattr(gbtruss, name))]
    for module in [gbtruss, *(importlib.import_module(f"gbtruss.{x}") for x in submodules)]:
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            if inspect.isclass(kind := getattr(module, name)):
                own = (vars(base) for base in kind.__mro__ if base.__module__.startswith("gbtruss"))
                members = {member for names in own for member in names if member[0] != "_"}
                yield from (f"{module.__name__}.{name}.{member}" for member in members)


def warn_of_gaps(app: Sphinx, env: BuildEnvironment) -> None:
    """autodoc passes over a name without a docstring in silence."""
    for name in sorted(set(public_names()) - set(env.domains.python_domain.objects)):
        logging.getLogger(__name__).warning("%s is not in the reference", name)


def hide_constructors(app: Sphinx, what: str, *_: Any) -> tuple[str, None] | None:
    """Every public class is a result, which only the package makes."""
    return ("", None) if what == "class" else None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", hide_constructors)
    app.connect("env-check-consistency", warn_of_gaps)
