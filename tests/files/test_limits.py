"""Small files that unpack to very much get a refusal that names the limit."""

import gzip
import io

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from file_cases import clique, edge_set, read

import gbtruss as gt

LIMIT = "MiB plus 256 times its size"


def parquet(table, **options):
    pq.write_table(table, file := io.BytesIO(), compression="zstd", store_schema=False, **options)
    return file.getvalue()


def repeated(text, times):
    return pa.DictionaryArray.from_arrays(np.zeros(times, np.int32), [text])


@pytest.mark.parametrize(
    ("column", "rows"),
    [
        (lambda: repeated("x" * 2**20, 4000), 4000),
        (lambda: repeated("x" * 2**13, 400_000), 400_000),
        (lambda: pa.ListArray.from_arrays([0, 4000], repeated("x" * 2**20, 4000)), 1),
        (lambda: pa.StructArray.from_arrays([repeated("x" * 2**20, 4000)], ["s"]), 4000),
    ],
)
def test_parquet_that_repeats_a_long_text(column, rows):
    data = parquet(pa.table({"source": column(), "target": repeated("y", rows)}))
    pool = pa.proxy_memory_pool(before := pa.default_memory_pool())
    pa.set_memory_pool(pool)
    try:
        with pytest.raises(ValueError, match=LIMIT):
            read(data)
    finally:
        pa.set_memory_pool(before)
        POOLS.append(pool)
    assert pool.max_memory() < 100 << 20


POOLS = []  # A pool must outlive its buffers.


@pytest.mark.parametrize("fixed", [False, True])
def test_parquet_with_shared_prefixes_or_a_fixed_width(fixed):
    part = pa.array([b"x" * 2**17] * 10, pa.binary(2**17) if fixed else pa.binary())
    table = pa.table({"source": pa.chunked_array([part] * 100), "target": ["y"] * 1000})
    delta = {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}
    with pytest.raises(ValueError, match=LIMIT):
        read(parquet(table, **({} if fixed else delta)))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"row_group_size": 700},
        {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"},
        {"use_dictionary": False, "column_encoding": "DELTA_LENGTH_BYTE_ARRAY"},
    ],
)
def test_one_long_text_among_short_ones_is_within_the_limit(options):
    table = {"source": ["x" * 2**20] + ["a"] * 1999, "target": ["b"] * 2000}
    table["tags"] = [None, ["y" * 2**20]] + [["t"]] * 1998
    assert read(parquet(pa.table(table), **options)).num_edges == 2


@pytest.mark.parametrize("order", [1, -1])
def test_parquet_with_a_struct_beside_a_column_of_its_dotted_name(order):
    columns = [("e", [{"s": 9}] * 3), ("e.s", [1, 2, 3]), ("e.t", [2, 3, 1])][::order]
    graph = read(parquet(pa.table(dict(columns))), columns=("e.s", "e.t"))
    assert edge_set(graph) == clique(1, 2, 3)


@pytest.mark.parametrize(
    ("start", "row", "end"),
    [
        (b"[", b"[1,2],", b"[1,2]]"),
        (b"<graphml><graph>", b'<edge source="1" target="2"/>', b"</graph></graphml>"),
        (b"graph [ node [ id 1 ] node [ id 2 ] ", b"edge [ source 1 target 2 ] ", b"]"),
    ],
)
def test_what_python_parses_is_measured_first(start, row, end):
    assert read(gzip.compress(start + row * 1000 + end)).num_edges == 1
    # The damage near the start would be met first, if the parsing came before the measuring.
    with pytest.raises(ValueError, match=f"over 4 {LIMIT}"):
        read(gzip.compress(start + row * 1000 + b"]<<" + row * ((30 << 20) // len(row)) + end))


def test_parquet_is_measured_before_it_is_annotated(cli, tmp_path):
    notes = pa.DictionaryArray.from_arrays(np.int32([0] * 1000 + [1] * 1000), ["", "x" * 2**20])
    table = pa.table({"source": range(2000), "target": range(1, 2001), "note": notes})
    (path := tmp_path / "t.parquet").write_bytes(parquet(table))
    assert gt.read(path).num_edges == 2000
    assert LIMIT in cli("decompose", path, "--annotate", "-o", tmp_path / "out.csv")[2]


def test_comments_past_the_limit_in_a_file_that_ends_soon_after():
    line = b"#" + b"x" * 999 + b"\n"
    assert read(line * 60_000 + b"1 2\n").num_edges == 1
    with pytest.raises(ValueError, match="over 64 MiB of comments"):
        read(line * 70_000 + b"1 2\n")
