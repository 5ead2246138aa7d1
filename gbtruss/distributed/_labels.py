"""Numbering the labels of all ranks in ascending order, by a sample sort."""

from __future__ import annotations

import itertools
import json
from collections.abc import Mapping

import numpy as np

from gbtruss._graph import Ids
from gbtruss._graph.labels import Labels
from gbtruss._native import kernels as _kernels
from gbtruss.distributed._dealing import run_lengths, sample, splitters
from gbtruss.distributed._ranks import Ranks, split


def number(ranks: Ranks, labels: Labels) -> tuple[Labels, list[int], Ids]:
    """Number the union of the ranks' distinct, ascending labels.

    Returns the labels that this rank now owns, the first id of each rank, and the ids of `labels`.
    """
    labels = _of_one_type(ranks, labels)
    samples, _ = swap_labels(ranks, dict.fromkeys(range(ranks.size), sample(ranks, labels)))
    counts = run_lengths(labels, splitters(samples, ranks.size), ranks.size)
    arrived, lengths = swap_labels(ranks, dict(enumerate(split(labels, counts))))
    owned, places = np.unique(arrived, return_inverse=True)
    cuts = [0, *itertools.accumulate(ranks.each(len(owned)))]
    if cuts[-1] > _kernels.MAX_VERTICES:
        raise ValueError(
            f"the graph has {cuts[-1]} vertices, and the limit is {_kernels.MAX_VERTICES}"
        )
    ids, _ = ranks.alltoall((places + cuts[ranks.rank]).astype(np.uint32), lengths)
    return owned, cuts, ids


def swap_labels(ranks: Ranks, outgoing: Mapping[int, Labels]) -> tuple[Labels, list[int]]:
    """Exchange labels with every rank. Text travels as the bytes of a JSON list."""
    everyone, dtype = range(ranks.size), outgoing[0].dtype
    if dtype.kind != "O":
        return ranks.swap(outgoing, everyone, dtype)
    spelled = {
        rank: np.frombuffer(json.dumps(labels.tolist()).encode(), np.uint8)
        for rank, labels in outgoing.items()
    }
    lists = [json.loads(text.tobytes()) for text in split(*ranks.swap(spelled, everyone, np.uint8))]
    lengths = list(map(len, lists))
    return np.fromiter(itertools.chain(*lists), object, sum(lengths)), lengths


def _of_one_type(ranks: Ranks, labels: Labels) -> Labels:
    """Hold the labels as one process would hold those of all ranks."""
    if labels.dtype.kind == "O":
        kinds = {
            "str" if issubclass(kind, str) else kind.__name__ for kind in set(map(type, labels))
        }
    else:
        kinds = {"int"} if len(labels) else set()
    kinds = set().union(*ranks.share(sorted(kinds)))
    if kinds == {"str"}:
        return labels.astype(object)
    if kinds - {"int"}:
        raise TypeError(
            "the labels of a distributed graph must be all integers or all text, "
            f"and these are {', '.join(sorted(kinds))}"
        )
    ends = [0, *labels[:1].tolist(), *labels[-1:].tolist()]
    extremes = list(itertools.chain(*ranks.share(ends)))
    for dtype in (np.int64, np.uint64):
        if np.iinfo(dtype).min <= min(extremes) and max(extremes) <= np.iinfo(dtype).max:
            return labels.astype(dtype, copy=False)
    return labels.astype(object)
