"""All that the rest of gbtruss may use of this package, beside its public names."""

from gbtruss.distributed._graph import findings_of
from gbtruss.distributed._ranks import Ranks, together, world
from gbtruss.distributed._share import Share
from gbtruss.distributed._writing import check_format

__all__ = ["Ranks", "Share", "check_format", "findings_of", "together", "world"]
