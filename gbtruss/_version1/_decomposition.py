"""Pickles of version 1 name the modules in this folder, which is on the package's path."""

from gbtruss._results import TrussDecomposition as TrussDecomposition
