"""Each kind of answer according to NetworkX, and every shape in which a program may give it.

An answer is a dict from keys to values. A key is an edge, a vertex or a trussness.
"""

import json
from collections import Counter

import networkx as nx
import networkx_answers
import numpy as np
import pandas as pd
import pytest
import scipy.io
from oracles import networkx_trussness
from scipy import sparse


def right_answer(kind, G, k):
    truss = G if k is None else nx.k_truss(G, k)
    edges = sorted(map(tuple, map(sorted, truss.edges)))
    if kind == "edges":
        return dict.fromkeys(edges, 1)
    if kind == "support":
        return {(u, v): len(truss[u].keys() & truss[v].keys()) for u, v in edges}
    if kind in ("trussness", "histogram"):
        known = networkx_trussness(G)
        found = {edge: known[frozenset(edge)] for edge in edges}
        return found if kind == "trussness" else dict(Counter(found.values()))
    if kind in ("triangles", "cores"):
        return (nx.triangles if kind == "triangles" else nx.core_number)(G)
    groups = networkx_answers.communities(G, k, kind == "triangle-communities")
    groups = sorted(sorted(map(tuple, map(sorted, group))) for group in groups)
    return {edge: number for number, group in enumerate(groups) for edge in group}


def rows(answer):
    return [(*key, x) if isinstance(key, tuple) else (key, x) for key, x in answer.items()]


def array(answer, width):
    return np.array(rows(answer), np.int64).reshape(-1, width)


def frame(answer, *names):
    return pd.DataFrame(array(answer, len(names)), columns=list(names))


def upper(answer, G, dtype=np.int64):
    u, v, values = array(answer, 3).T
    return sparse.coo_array((values.astype(dtype), (u, v)), shape=(len(G),) * 2)


def symmetric(answer, G, dtype=np.int64):
    return upper(answer | {(v, u): x for (u, v), x in answer.items()}, G, dtype)


def attributed(answer, name):
    graph = nx.Graph()
    graph.add_edges_from((u, v, {name: x} if name else {}) for u, v, x in rows(answer))
    return graph


def in_order(answer, keys):
    """One value for each key, with 0 for those that it lacks and its strays at the end."""
    return [answer.get(key, 0) for key in keys] + [
        x for key, x in answer.items() if key not in keys
    ]


def for_each_edge(answer, G):
    return in_order(answer, dict.fromkeys(sorted(map(tuple, map(sorted, G.edges)))))


def library(name):
    return pytest.importorskip(name)


def graphblas_matrix(answer, G, dtype=np.int64):
    u, v, values = array(answer, 3).T
    return library("graphblas").Matrix.from_coo(
        np.r_[u, v], np.r_[v, u], np.r_[values, values].astype(dtype), nrows=len(G), ncols=len(G)
    )


def igraph_graph(answer, G, name):
    attributes = {name: list(answer.values())} if name else {}
    return library("igraph").Graph(len(G), list(answer), edge_attrs=attributes)


def by_vertex(answer):
    return sorted({(vertex, x) for edge, x in answer.items() for vertex in edge})


def vertex_sets(answer):
    return [{v for v, x in by_vertex(answer) if x == y} for y in set(answer.values())]


def text(path, lines):
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))


def node_link(path, graph):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


def parquet(path, table):
    library("pyarrow")
    table.to_parquet(path)


# Each takes the answer `a`, the graph `G` and the `name` of the values. One whose own name has a
# dot is a file, and writes to the path `p`.
NAMED_EDGE_VALUES = {
    "pandas": lambda a, G, name, p: frame(a, "source", "target", name),
    "pandas, wide": lambda a, G, name, p: frame(a, "u", "v", name).assign(weight=0.5).iloc[:, ::-1],
    "polars": lambda a, G, name, p: library("polars").DataFrame(
        frame(a, "src", "dst", name).to_dict("list")
    ),
    "arrow": lambda a, G, name, p: library("pyarrow").table(frame(a, "a", "b", name)),
    "records": lambda a, G, name, p: frame(a, "source", "target", name).to_dict("records"),
    "columns": lambda a, G, name, p: frame(a, "source", "target", name).to_dict("list"),
    "series of pairs": lambda a, G, name, p: frame(a, "u", "v", name).set_index(["u", "v"])[name],
    "networkx": lambda a, G, name, p: attributed(a, name),
    "edges with data": lambda a, G, name, p: attributed(a, name).edges(data=True),
    "igraph": lambda a, G, name, p: igraph_graph(a, G, name),
    "a.csv": lambda a, G, name, p: frame(a, "source", "target", name).to_csv(p),
    "a.tsv.gz": lambda a, G, name, p: frame(a, "from", "to", name).to_csv(p, sep="\t", index=False),
    "a.parquet": lambda a, G, name, p: parquet(p, frame(a, "source", "target", name)),
    "a.graphml": lambda a, G, name, p: nx.write_graphml(attributed(a, name), p),
    "a.gml": lambda a, G, name, p: nx.write_gml(attributed(a, name), p),
    "a.json": lambda a, G, name, p: node_link(p, attributed(a, name)),
    "a.edgelist": lambda a, G, name, p: nx.write_edgelist(attributed(a, name), p),
}
BARE_EDGE_ROWS = {
    "mapping": lambda a, G, name, p: a,
    "mapping from sets": lambda a, G, name, p: {frozenset(e): x for e, x in a.items()},
    "triples": lambda a, G, name, p: [(v, u, x) for u, v, x in rows(a)][::-1],
    "both ways": lambda a, G, name, p: rows(a) + [(v, u, x) for u, v, x in rows(a)],
    "array": lambda a, G, name, p: array(a, 3),
    "floats": lambda a, G, name, p: array(a, 3).astype(float),
    "unknown names": lambda a, G, name, p: frame(a, "p", "q", "level"),
    "a.txt": lambda a, G, name, p: text(p, rows(a)),
    "floats.txt": lambda a, G, name, p: np.savetxt(p, array(a, 3)),
    "a.npy": lambda a, G, name, p: np.save(p, array(a, 3)),
}
MATRICES = {
    "upper": lambda a, G, name, p: upper(a, G),
    "csr": lambda a, G, name, p: symmetric(a, G, np.float32).tocsr(),
    "bsr": lambda a, G, name, p: symmetric(a, G).tobsr((len(G), len(G))),
    "dense": lambda a, G, name, p: symmetric(a, G).toarray(),
    "graphblas": lambda a, G, name, p: graphblas_matrix(a, G),
    "a.mtx": lambda a, G, name, p: scipy.io.mmwrite(p, symmetric(a, G)),
    "a.npz": lambda a, G, name, p: sparse.save_npz(p, upper(a, G).tocsr()),
}
ONE_FOR_EACH_EDGE = {
    "values": lambda a, G, name, p: np.array(for_each_edge(a, G)),
    "series": lambda a, G, name, p: pd.Series(for_each_edge(a, G)),
    "values.txt": lambda a, G, name, p: text(p, zip(for_each_edge(a, G))),
    "values.json": lambda a, G, name, p: p.write_text(json.dumps(for_each_edge(a, G))),
}
EDGES = {
    "pairs": lambda a, G, name, p: list(a),
    "set of sets": lambda a, G, name, p: set(map(frozenset, a)),
    "array": lambda a, G, name, p: array(a, 3)[:, :2],
    "pandas": lambda a, G, name, p: frame(a, "src", "dst", "weight"),
    "networkx": lambda a, G, name, p: attributed(a, "weight"),
    "edge view": lambda a, G, name, p: attributed(a, "").edges,
    "igraph": lambda a, G, name, p: igraph_graph(a, G, ""),
    "ones": lambda a, G, name, p: symmetric(a, G),
    "booleans": lambda a, G, name, p: symmetric(a, G, bool).toarray(),
    "graphblas": lambda a, G, name, p: graphblas_matrix(a, G, bool),
    "mask": lambda a, G, name, p: np.array(for_each_edge(a, G), bool),
    "a.txt": lambda a, G, name, p: text(p, a),
    "a.csv": lambda a, G, name, p: frame(a, "u", "v", "w")[["u", "v"]].to_csv(p, index=False),
    "a.mtx": lambda a, G, name, p: scipy.io.mmwrite(p, symmetric(a, G), field="pattern"),
    "a.gml": lambda a, G, name, p: nx.write_gml(attributed(a, "weight"), p),
    "a.json": lambda a, G, name, p: node_link(p, attributed(a, "")),
    "a.graphml": lambda a, G, name, p: nx.write_graphml(attributed(a, ""), p),
    "a.edgelist": lambda a, G, name, p: nx.write_edgelist(attributed(a, "weight"), p),
}
HISTOGRAMS = {
    "mapping": lambda a, G, name, p: a,
    "series": lambda a, G, name, p: pd.Series(a, name="count", dtype=int),
    "table": lambda a, G, name, p: frame(a, "k", "edges"),
    "a.csv": lambda a, G, name, p: frame(a, "trussness", "n").iloc[:, ::-1].to_csv(p, index=False),
    "a.json": lambda a, G, name, p: p.write_text(json.dumps({"histogram": a})),
}
BARE_HISTOGRAMS = {
    "pairs": lambda a, G, name, p: rows(a),
    "bincount": lambda a, G, name, p: in_order(a, range(max(a, default=0) + 1)),
    "a.txt": lambda a, G, name, p: text(p, rows(a)),
}
NAMED_VERTEX_VALUES = {
    "table": lambda a, G, name, p: frame(a, "vertex", name),
    "series": lambda a, G, name, p: pd.Series(a, name=name, dtype=int),
    "a.csv": lambda a, G, name, p: frame(a, "node", name).to_csv(p, index=False),
}
BARE_VERTEX_VALUES = {
    "mapping": lambda a, G, name, p: a,
    "a.txt": lambda a, G, name, p: text(p, rows(a)),
    "a.json": lambda a, G, name, p: p.write_text(json.dumps(a)),
}
VECTORS = {
    "array": lambda a, G, name, p: np.array(in_order(a, range(len(G)))),
    "graphblas": lambda a, G, name, p: library("graphblas").Vector.from_coo(
        list(a), list(a.values()), int, size=max([len(G) - 1, *a]) + 1
    ),
    "values.txt": lambda a, G, name, p: text(p, zip(in_order(a, range(len(G))))),
}
GROUPS_OF_VERTICES = {
    "membership": lambda a, G, name, p: pd.DataFrame(by_vertex(a), columns=["vertex", name]),
    "sets": lambda a, G, name, p: vertex_sets(a),
    "members.txt": lambda a, G, name, p: text(p, by_vertex(a)),
}
