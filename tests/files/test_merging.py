"""A large file is merged into its graph as it is read, which must change nothing but the memory."""

import gzip
import io
import random
import subprocess
import sys
import warnings

import networkx as nx
import pandas as pd
import pytest

import gbtruss as gt
from gbtruss._common import machine
from gbtruss._graph import collector
from gbtruss._io.formats import parquet
from gbtruss._io.transport import stream

EDGES = list(nx.gnm_random_graph(300, 4000, 1).edges)
random.Random(1).shuffle(EDGES)
BOTH = [*EDGES, *((v, u) for u, v in EDGES), (7, 7), (999, 999)]


def lines(rows, template="{} {}\n", shift=0):
    return "".join(template.format(u + shift, v + shift) for u, v in rows)


CASES = {
    "plain.txt": lines(EDGES),
    "both.txt": lines(BOTH),
    "scattered.txt": lines((u * 10**15 - 7, v * 10**15 - 7) for u, v in BOTH),
    "name late.txt": lines(BOTH) + "5 x\n",
    "float late.txt": lines(BOTH) + "5.0 6.0\n",
    "size line.txt": "300 4000\n" + lines(EDGES),
    "two kinds.csv": "user,item\n" + lines(((u, v + 1000) for u, v in EDGES), "{},{}\n"),
    "g_inc.tsv": "".join(f"{x + 1}\t{e}\t1\n" for e, edge in enumerate(EDGES, 1) for x in edge),
    "out.konect": "% sym unweighted\n% 4000 310 310\n" + lines(EDGES, shift=1),
    "g.mtx": "%%MatrixMarket matrix coordinate pattern general\n1200 1200 8002\n"
    + lines(BOTH, shift=1),
}


@pytest.fixture
def merging(monkeypatch):
    """Return a switch that makes a few hundred rows a large file, and the merges since."""
    merges, real = [], collector._extended

    def begin():
        for module in (collector, parquet):
            monkeypatch.setattr(module, "FEWEST_ROWS", 300)
        monkeypatch.setattr(parquet, "_BATCH", 500)
        monkeypatch.setattr(stream, "_BLOCK", 4096)
        monkeypatch.setattr(collector, "_extended", lambda *x: merges.append(1) or real(*x))
        return merges

    return begin


def facts(path):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        g = gt.read(path)
    return (
        g.labels.tolist(),
        g.edges.tolist(),
        g.loops_dropped,
        g.repeats_merged,
        [str(x.message) for x in said],
    )


@pytest.mark.parametrize("name", CASES)
def test_text(name, tmp_path, merging):
    (path := tmp_path / name).write_text(CASES[name])
    whole, merges = facts(path), merging()
    assert facts(path) == whole
    assert len(whole[1]) in (4000, 4001)
    assert len(merges) > 1 or "inc" in name


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["t.parquet", "t.mtx", "t.csv", "folder"])
@pytest.mark.parametrize("label", [lambda v: 3 * v, "n{}".format])
def test_what_gbtruss_wrote(name, label, tmp_path, merging):
    found = gt.truss_decomposition([(label(u), label(v)) for u, v in EDGES])
    if name == "folder":
        found.to_pandas().assign(day=lambda x: x.index % 3).to_parquet(
            tmp_path / name, partition_cols=["day"]
        )
    else:
        gt.write(found, tmp_path / name)
    merging()
    back = gt.load(tmp_path / name)
    pd.testing.assert_frame_equal(back.to_pandas(), found.to_pandas())


def test_a_file_too_large_for_the_memory_gives_its_size(merging, monkeypatch):
    merging()
    monkeypatch.setattr(machine, "available_memory", lambda: 1000)
    with pytest.raises(MemoryError, match=r"too large to read: going on after [\d,]+ edges"):
        gt.read(io.BytesIO(gzip.compress(CASES["both.txt"].encode())))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_limit_on_the_address_space_is_counted(tmp_path):
    program = """
import resource, gbtruss as gt
graph = gt.generate.rmat(17)
right = gt.truss_decomposition(graph, memory_budget=0, threads=2).histogram
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 45 * graph.num_edges,) * 2)
assert gt.truss_decomposition(graph, threads=2).histogram == right
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_failed_allocation_falls_back_to_the_leanest_form(monkeypatch):
    from gbtruss._engines.native import NativeEngine

    real = NativeEngine._kernel

    def stingy(engine, graph, budget):
        if budget:
            raise MemoryError("std::bad_alloc")
        return real(engine, graph, budget)

    monkeypatch.setattr(NativeEngine, "_kernel", stingy)
    assert gt.truss_decomposition(nx.karate_club_graph()).histogram == {2: 11, 3: 42, 4: 11, 5: 14}
