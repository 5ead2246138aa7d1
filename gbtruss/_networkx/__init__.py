"""The NetworkX backend. ``import networkx`` runs this file, so it imports nothing."""

FUNCTIONS = {
    "all_triangles": "Triangles come in the order of the nodes.",
    "average_clustering": "Directed graphs and `weight` are not supported.",
    "clustering": "Directed graphs and `weight` are not supported.",
    "core_number": "Directed graphs are not supported.",
    "generalized_degree": "",
    "k_core": "Directed graphs are not supported.",
    "k_truss": "",
    "transitivity": "Directed graphs are not supported.",
    "triangles": "",
}


def get_info() -> dict[str, object]:
    """Describe the backend to NetworkX, which adds this to its functions' documentation."""
    return {
        "backend_name": "gbtruss",
        "project": "gbtruss",
        "package": "gbtruss",
        "short_summary": "Triangles and trusses on multi-threaded C++ kernels.",
        "functions": {name: {"additional_docs": note} for name, note in FUNCTIONS.items()},
    }
