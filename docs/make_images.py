"""Draw the manual's pictures of graphs into docs/images/. GBTRUSS_DATA must hold graphs/."""

import os
from pathlib import Path
from typing import Any

from PIL import Image

import gbtruss as gt

IMAGES = Path(__file__).resolve().parent / "images"
EXAMPLES = IMAGES.parent.parent / "gbtruss" / "examples"


def draw(name: str, found: Any, **options: Any) -> None:
    path = IMAGES / f"{name}.png"
    gt.plot.save(found, path, **{"kind": "graph", **options})
    Image.open(path).convert("RGB").quantize(dither=Image.Dither.NONE).save(path, optimize=True)


if __name__ == "__main__":
    graphs = Path(os.environ["GBTRUSS_DATA"], "graphs")
    genes = gt.truss_decomposition(EXAMPLES / "synthetic_genes.csv")
    transfers = gt.read(EXAMPLES / "synthetic_transfers.csv", where="amount>=1000")
    facebook = gt.truss_decomposition(graphs / "facebook_combined.txt.gz")
    module = genes.communities(4, around=["G00"])[0]
    rings = gt.truss_decomposition(transfers).communities(4)
    draw("karate", EXAMPLES / "karate.txt", size=(7.5, 5), dpi=120)
    draw("module", module, highlight=["G00"], size=(3.5, 3), dpi=180, title="")
    draw("rings", rings, size=(6, 2.2), dpi=150)
    draw("facebook", facebook.communities(20, triangle_connected=True), size=(5.4, 4.8), dpi=150)
    draw("dblp", graphs / "com-dblp.txt.gz", kind="all", dpi=110)
