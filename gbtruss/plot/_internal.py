"""All that the rest of gbtruss may use of this package, beside its public names."""

from gbtruss.plot._files import picture_format

__all__ = ["picture_format"]
