import networkx as nx

import gbtruss as gt


def test_sizes_are_those_of_networkx(ax):
    karate = nx.karate_club_graph()
    edges, vertices = gt.plot.sizes(karate, ax=ax).lines
    trusses = {k: nx.k_truss(karate, k) for k in range(2, 6)}
    assert edges.get_xydata().tolist() == [[k, truss.size()] for k, truss in trusses.items()]
    assert vertices.get_xydata().tolist() == [[k, len(truss)] for k, truss in trusses.items()]
