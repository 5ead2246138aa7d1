"""Pictures of a truss decomposition. They need Matplotlib, from the extra "plot".

`sizes`, `tree` and `graph` each draw on a Matplotlib Axes and return it. `save` writes a file.
"""

from gbtruss.plot._files import save
from gbtruss.plot._graph import graph
from gbtruss.plot._sizes import sizes
from gbtruss.plot._tree import tree

__all__ = ["graph", "save", "sizes", "tree"]
