"""Pictures of a truss decomposition.

`sizes`, `tree` and `graph` each draw on a Matplotlib Axes and return it, and need the extra
"plot". `explore` returns a Plotly figure, and needs the extra "explore". `save` writes a file.
"""

from gbtruss.plot._explore import explore
from gbtruss.plot._files import save
from gbtruss.plot._graph import graph
from gbtruss.plot._sizes import sizes
from gbtruss.plot._tree import tree

__all__ = ["explore", "graph", "save", "sizes", "tree"]
