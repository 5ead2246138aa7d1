import bz2
import gzip
import io
import json
import lzma
import subprocess
import sys
import tarfile
import warnings
import zipfile

import numpy as np
import pandas as pd
import pytest
from file_cases import clique, edge_set, read
from scipy import sparse

import gbtruss as gt
from gbtruss._io.transport import stream

TRIANGLE = b"1 2\n2 3\n3 1\n"
PROSE = b"This file describes a network of three friends.\nPlease cite it if you use it.\n"
LONG = b"".join(b"%d %d\n" % (i, i * i % 9973) for i in range(20_000))


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def tarred(members):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"readme.html": PROSE, "g.edges": data}),
    "tar": lambda data: tarred({"g/README": PROSE, "g/out.g": data}),
    "tar.gz": lambda data: gzip.compress(tarred({"./g.txt": data})),
    "gzip in zip": lambda data: zipped({"g.txt.gz": gzip.compress(data)}),
}


@pytest.mark.parametrize("packer", PACKERS)
def test_packing_is_told_by_content(packer, tmp_path):
    (path := tmp_path / "lying.csv").write_bytes(PACKERS[packer](TRIANGLE))
    assert edge_set(gt.read(path)) == edge_set(read(path.read_bytes())) == clique(1, 2, 3)


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    ("graph", "others"),
    [
        ("k/out.k", {"k/meta.k": b"a: b", "k/ent.k.name": b"7 8", "k/README.k": PROSE}),
        ("m/m.mtx", {"m/m_coord.mtx": b"7 8", "m/m_b.mtx": b"7 8"}),
        ("club.gml", {"club.txt": PROSE, "__MACOSX/._club.gml": b"\0"}),
        ("edges.csv", {"nodes.csv": b"7,8", "target.csv": b"7,8"}),
        ("net.txt", {"about.txt": PROSE}),
    ],
)
def test_the_graph_is_found_in_an_archive(pack, graph, others):
    assert edge_set(read(pack(others | {graph: TRIANGLE}))) == clique(1, 2, 3)


@pytest.mark.parametrize("packer", PACKERS)
@pytest.mark.parametrize("damage", ["cut", "overwritten"])
def test_damaged_downloads(packer, damage, tmp_path, cli):
    content = PACKERS[packer](LONG)
    half = len(content) // 2
    rest = b"" if damage == "cut" else bytes(40) + content[half + 40 :]
    (path := tmp_path / "download").write_bytes(content[:half] + rest)
    status, out, err = cli("info", path)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "cut short" in err or "damaged" in err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (np.random.default_rng(1).bytes(3000), "binary"),
        (b"\x80\x04\x95", "pickle"),
        (zipped({"a.txt": TRIANGLE, "b.mtx": TRIANGLE}), "several graphs"),
        (zipped({"README": PROSE}), "no graph"),
        (zipped({"[Content_Types].xml": b""}), "CSV"),
        (TRIANGLE.decode().encode("utf-16")[:-1], "cut short"),
        (b"1 2\n3\n", "line 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_give_one_line(content, message, tmp_path, cli):
    (path := tmp_path / "bad").write_bytes(content)
    status, _, err = cli("info", path)
    assert (status, err.count("\n")) == (2, 1)
    assert message in err
    assert str(path) in err


def test_a_directory_and_a_missing_file(tmp_path, cli):
    for path in (tmp_path, tmp_path / "missing"):
        status, _, err = cli("info", path)
        assert (status, err.count("\n"), str(path) in err) == (2, 1, True)


def test_limits():
    content = TRIANGLE
    for _ in range(5):
        content = gzip.compress(content)
    with pytest.raises(ValueError, match="layers"):
        read(content)
    for start, line in ((b"", 1), (LONG, 20_001)):
        with pytest.raises(ValueError, match=f"line {line}: .*64 MiB"):
            read(start + b"x" * (2 * stream.LONGEST_LINE + 1))


@pytest.mark.parametrize("lines", [4095, 4096, 4097, 10_000])
@pytest.mark.parametrize(
    ("comment", "graph"),
    [(b"# c\n", TRIANGLE), (b"c c\n", b"p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n")],
    ids=["table", "dimacs"],
)
def test_comments_are_skipped_across_batches(comment, graph, lines):
    assert gt.triangle_count(read(comment * lines + graph)) == 1


def test_standard_input():
    command = [sys.executable, "-m", "gbtruss", "info", "-", "--json"]
    done = subprocess.run(command, input=PACKERS["zip"](TRIANGLE), capture_output=True, check=True)
    assert json.loads(done.stdout)["edges"] == 3


def test_info(tmp_path, cli):
    text = "Title\nw;To;From\n1;\xe9;b\n1;b;\xe9\n1;c;c\n"
    (path := tmp_path / "g").write_bytes(gzip.compress(text.encode("cp1252")))
    facts = json.loads(cli("info", path, "--json")[1])
    expected = {
        **{"format": "edgelist", "compression": "gzip", "encoding": "windows-1252"},
        **{"separator": "semicolon", "title_lines": 1, "header": True, "columns": ["From", "To"]},
        **{"vertices": 3, "edges": 1, "loops_dropped": 1, "repeats_merged": 1},
    }
    assert {key: facts[key] for key in expected} == expected
    assert "w, To" in cli("info", path, "--columns", "0,to")[1]
    assert cli("info", path, "--format", "xls")[0] == 2


def saved_npz(_):
    out = io.BytesIO()
    sparse.save_npz(out, sparse.csr_array(np.ones((3, 3))), compressed=False)
    return out.getvalue()


@pytest.mark.parametrize(
    "pack",
    [*PACKERS.values(), saved_npz, lambda _: pd.DataFrame({"u": [1], "v": [2]}).to_parquet()],
)
def test_any_damaged_byte_gives_a_graph_or_a_named_error(pack):
    warnings.simplefilter("ignore")
    content = pack(TRIANGLE)
    for at in range(0, min(len(content), 1500), 1 + len(content) // 1000):
        damaged = content[:at] + bytes([content[at] ^ (at % 255 + 1)]) + content[at + 1 :]
        try:
            outcome = read(damaged).num_edges <= 3
        except ValueError as error:
            outcome = str(error).startswith("graph")
        assert outcome, at
