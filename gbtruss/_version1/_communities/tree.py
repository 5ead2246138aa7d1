from gbtruss._results.tree import TrussTree as TrussTree
