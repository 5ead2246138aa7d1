"""Two properties of --annotate, over tables with awkward cells and every pair of formats."""

import csv
import gzip
import io
import itertools
import random
import re

import networkx as nx
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from file_cases import edge_set
from oracles import networkx_trussness

import gbtruss as gt

pytestmark = pytest.mark.filterwarnings("always::UserWarning")

NAMES = [" a", "a ", "NA", "null", "-", "=1+1", "'=1+1", "+4411", "@a", "#a", "%a", "// a", "a # b"]
NAMES += ['a"b', '"a"', "a,b", "a;b", "a|b", "a\tb", "a\nb", "a b", "<&>", "\xe9", "#N/A", "'a'"]
NAMES += ["source", "target", "007", "1.0", "1", "true", "a"]
# Each is a column's cells. Numbers whose spellings differ must not be merged as labels.
LABELS = [
    NAMES,
    NAMES,
    ["250.1", "250.10", "250.100", "1.5", "2"],
    ["-3", "0", "7", str(2**63 - 1)],
]
CELLS = [
    [*NAMES, "", "a\r\nb"],
    ["1", "-2", "30", ""],
    ["1.5", "-2.5e-05", "250.10", "3"],
    ["0.1234567890123456789012", "1.5"],
    ["007", "12", str(2**70)],
    ["true", "False"],
]
HEADERS = [("source", "target"), ("from", "to"), ("gene 1", "gene 2")]
OTHERS = ["note", "a,b", "amount (\u20ac)", "=x", "no. #", 'say "x"']
SEPARATORS = {"csv": ",", "tsv": "\t", "txt": "\t", "semicolons.csv": ";", "csv.gz": ","}
FORMATS = {"csv": "csv", "csv.gz": "csv", "tsv": "tsv"}  # Guessing is not what is tested here.
INPUTS = ["csv", "tsv", "semicolons.csv", "csv.gz", "xlsx", "parquet"]
OUTPUTS = ["csv", "tsv", "txt", "csv.gz", "parquet", "graphml"]


def generated(seed):
    """Return a header, rows of text with loops and repeats, and the places of the ends."""
    rng = random.Random(seed)
    pool = rng.choice(LABELS)
    labels = rng.sample(pool, min(len(pool), 6)) + ["z"] * (pool is NAMES)
    pairs = list(itertools.pairwise(labels))
    pairs += [rng.choices(labels, k=2) for _ in range(rng.randrange(4, 14))]
    columns = dict(zip(rng.choice(HEADERS), zip(*pairs, strict=True), strict=True))
    ends = list(columns)
    for name in rng.sample(OTHERS, rng.randrange(4)):
        columns[name] = rng.choices(rng.choice(CELLS), k=len(pairs))
    names = sorted(columns, key=lambda name: rng.random() < 0.3 or name == ends[1])
    rows = list(zip(*map(columns.get, names), strict=True))
    return names, rows, tuple(map(names.index, ends))


def as_line(cells, separator):
    bare = re.compile(r"(?!NA|null)\w[\w.]*|-[\d.e-]+|")
    quoted = (x if bare.fullmatch(x) else '"' + x.replace('"', '""') + '"' for x in cells)
    return separator.join(quoted)


def store(path, kind, names, rows):
    if kind == "parquet":
        pq.write_table(pa.table(list(map(list, zip(*rows, strict=True))), names=names), path)
    elif kind == "xlsx":
        book = openpyxl.Workbook()
        for i, row in enumerate([names, *rows], 1):
            for j, text in enumerate(row, 1):
                book.active.cell(i, j, text).data_type = "s"
        book.save(path)
    else:
        text = "".join(as_line(row, SEPARATORS[kind]) + "\n" for row in [names, *rows]).encode()
        path.write_bytes(gzip.compress(text) if kind.endswith("gz") else text)


def loaded(path, kind):
    """Return each row as a dict, as another library reads it."""
    if kind == "parquet":
        return pq.read_table(path).to_pylist()
    if kind == "graphml":
        graph = nx.read_graphml(path, force_multigraph=True)
        return sorted((data for *_, data in graph.edges(data=True)), key=lambda data: data["row"])
    text = (gzip.decompress if kind.endswith("gz") else bytes)(path.read_bytes()).decode()
    lines = io.StringIO(text.removeprefix("# "), newline="")
    return list(csv.DictReader(lines, delimiter=SEPARATORS[kind]))


def says(cell, text, guarded):
    if isinstance(cell, bool):
        return text.lower() == str(cell).lower()
    if isinstance(cell, int | float):
        return len(text) < 20 and cell == type(cell)(text)
    if guarded and re.match(r"'*[=+@]|-$", text):
        return cell == "'" + text
    # A workbook's XML has one kind of line break.
    return (cell or "").replace("\r", "") == text.replace("\r", "") or (
        guarded and cell == "'" + text and text[0] == "-"
    )


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize(
    "seeds", [range(6), pytest.param(range(6, 100), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_an_annotated_file_says_what_its_input_said(cli, tmp_path, kind, output, seeds):
    source, result = tmp_path / f"in.{kind}", tmp_path / f"out.{output}"
    for seed in seeds:
        names, rows, ends = generated(f"{kind} {output} {seed}")
        names, rows = [*names, "row"], [(*row, f"r{i:02}") for i, row in enumerate(rows)]
        store(source, kind, names, rows)
        options = {"columns": [names[end] for end in ends], "missing": "keep"}
        flags = ["--columns", ",".join(options["columns"]), "--missing", "keep", "--annotate"]
        told = FORMATS.get(kind)
        flags += ["--format", told] if told else []
        status, _, errors = cli("decompose", source, *flags, "-o", result)
        assert status == 0, (seed, errors)
        graph = gt.read(source, format=told, **options)
        back = gt.read(
            result, **({} if output == "graphml" else options), format=FORMATS.get(output)
        )
        assert edge_set(back.edges.astype(str)) == edge_set(graph.edges.astype(str)), seed
        if kind != "parquet" or output == "parquet":  # Text cannot say that "7" is no integer.
            assert back.labels.dtype == graph.labels.dtype, seed

        pairs = [[row[end] for end in ends] for row in rows]
        known = networkx_trussness(nx.Graph(map(tuple, edge_set(pairs))))
        guarded = kind in ("xlsx", "parquet") and output in SEPARATORS
        for row, pair, cells in zip(rows, pairs, loaded(result, output), strict=True):
            if graph.num_vertices == len({x for pair in pairs for x in pair}):
                assert int(cells["trussness"]) == known.get(frozenset(pair), 0), seed
            for at in set(range(len(names))) - set(ends):
                name = "'=x" if guarded and names[at] == "=x" else names[at]
                assert says(cells.get(name), row[at], guarded), (seed, names[at], row[at], cells)


def decorated(seed):
    """Return the separator, the ends, and each line's text and ending and whether it is a row."""
    rng = random.Random(seed)
    names, rows, ends = generated(seed)
    if rng.random() < 0.3:  # a clean list of edges
        pairs = sorted({tuple(sorted(row[end] for end in ends)) for row in rows})
        names, rows, ends = [names[x] for x in ends], [x for x in pairs if x[0] != x[1]], (0, 1)
    separator, ending = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r"])
    lines = [[as_line(row, separator), ending, True] for row in [names, *rows]]
    for extra in rng.sample(["", "# a remark", "% another"], rng.randrange(3)):
        lines.insert(rng.randrange(len(lines) + 1), [extra, ending, False])
    lines[:0] = [[x, ending, False] for x in rng.choice([[], [], ["Table S1"], ["# exported"]])]
    lines[-1][1] = rng.choice([ending, ""])
    return separator, ",".join(names[end] for end in ends), lines


@pytest.mark.parametrize("ending", ["csv", "tsv", "txt", "csv.gz", "parquet", "graphml"])
@pytest.mark.parametrize("flags", [["--annotate"], []])
def test_writing_over_an_input_keeps_every_byte_or_is_refused(cli, tmp_path, ending, flags):
    path, written = tmp_path / f"t.{ending}", 0
    pack, unpack = (gzip.compress, gzip.decompress) if "gz" in ending else (bytes, bytes)
    for seed in range(30):
        separator, columns, lines = decorated(f"{ending} {seed}")
        encoding = ["utf-8", "utf-8", "utf-8-sig", "cp1252", "utf-16"][seed % 5]
        before = pack("".join(text + end for text, end, _ in lines).encode(encoding))
        path.write_bytes(before)
        status = cli("decompose", path, "--columns", columns, *flags, "-o", path)[0]
        assert list(tmp_path.iterdir()) == [path]
        if status:
            assert (status, path.read_bytes()) == (2, before)
            continue
        written += 1
        added = re.escape(separator) + r"(?:trussness|\d+)"
        wanted = "".join(re.escape(text) + added * is_row + end for text, end, is_row in lines)
        after = unpack(path.read_bytes())
        assert re.fullmatch(wanted, after.decode(encoding)), seed
        assert after[:3] == unpack(before)[:3]
    # Text that is named as Parquet or GraphML cannot become that and keep its bytes.
    assert written == 0 if ending not in SEPARATORS else written >= (15 if flags else 1)


@pytest.mark.parametrize("seed", range(10))
def test_writing_over_parquet_keeps_every_column(cli, tmp_path, seed):
    names, rows, ends = generated(seed)
    store(path := tmp_path / "t.parquet", "parquet", names, rows)
    before, columns = pq.read_table(path), ",".join(names[end] for end in ends)
    assert cli("decompose", path, "--columns", columns, "--annotate", "-o", path)[0] == 0
    assert pq.read_table(path).drop_columns("trussness") == before


@pytest.mark.parametrize("seed", range(10))
def test_writing_over_graphml_keeps_every_byte(cli, tmp_path, seed):
    rng = random.Random(seed)
    asides = ["", "\r\n  ", "<!-- <edge/> -->", "<?note a > b?>", "\t"]
    insides = ["<data key='w'><![CDATA[</edge>]]></data>", "<desc>&#233; &amp; \xe9</desc>", " "]
    parts = ["\ufeff" * (seed % 2), "<?xml version='1.0'?>\n<graphml>"]
    parts += ["<key id='w' for='edge' attr.name='w' attr.type='string' />"]
    parts += ["<graph edgedefault='undirected'>", *(f"<node  id='{x}' />" for x in range(5))]
    for u, v in (rng.choices(range(5), k=2) for _ in range(12)):
        rest = rng.choice(["/>", " id='a/>b'/>", f">{rng.choice(insides)}</edge >"])
        parts += [f"<edge target='{v}'\n source=\"{u}\"{rest}", rng.choice(asides)]
    before = "".join([*parts, "</graph></graphml>", rng.choice(asides)]).encode()
    (path := tmp_path / "g.graphml").write_bytes(before)
    assert cli("decompose", path, "--annotate", "-o", path)[0] == 0
    added = rb'<key id="trussness"[^>]*>|<data key="trussness">\d+</data>'
    assert re.sub(added, b"", path.read_bytes()).replace(b"></edge>", b"/>") == before
    graph = nx.read_graphml(path, force_multigraph=True)
    known = networkx_trussness(nx.Graph(map(tuple, edge_set(graph.edges()))))
    assert all(x == known.get(frozenset(e), 0) for *e, x in graph.edges(data="trussness"))
