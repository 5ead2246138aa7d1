"""Reading, writing and the commands on real ranks, against the same on one process."""

import bz2
import gzip
import json
import os
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from mpi_launch import assert_same_graph, mpiexec, run_jobs, succeeded

import gbtruss as gt
from gbtruss import generate

EDGES = generate.rmat(8, seed=2).edges.tolist()
BANNER = b"%%MatrixMarket matrix coordinate pattern symmetric\n"
VALUED = b"%%MatrixMarket matrix coordinate real general\n9 9 4\n2 1 1\n3 1 0\n3 2 5\n1 3 0.0\n"


def lines(template, copies=1):
    return "".join(template.format(u, v) for u, v in EDGES).encode() * copies


PLAIN = lines("{} {}\n")
LONG = lines("{}\t{}\n", 40)  # several of the blocks in which a stream is dealt
BROKEN_LINES = b"from,to\n" + lines('"a\n{}\n,\n","a\n{}\n,\n"\n', 12)
FILES = {
    "plain.txt": b"# a comment\n" + PLAIN,
    "empty.txt": b"",
    "comments.txt": b"# only\n% comments\n",
    "triangle.txt": b"0 1\n0 2\n1 2",
    "sizes-or-edge.txt": b"3 2\n1 2\n1 3\n",
    "dirty.txt": b"# c\n1\t2\t1\t99\n\n2  3\n3 1\n3 3\n2 1\n",
    "crlf.csv": b"\xef\xbb\xbfweight,src,dst\r\n" + lines("7,{},{}\r\n"),
    "cr.txt": lines("{} {}\r"),
    "wide.txt": PLAIN.decode().encode("utf-16"),
    "long.txt.gz": gzip.compress(LONG, 1),
    "text.csv": b"source,target\n" + lines('"né, {}","né, {}"\n'),
    "guarded.csv": b"source,target\n" + lines('"\'={}","\'={}"\n'),
    "unguarded.csv": b"source,target\n" + lines('"\'={}","\'={}"\n') + b"=a,b\n",
    "late-name.txt": PLAIN + b"007 1\n",
    "late-placeholder.txt": PLAIN + b"5 -1\n",
    "late-latin.csv": b"from,to\n" + lines("é{},é{}\n") + b"\xe9,a\n",
    "late-float.txt": PLAIN + b"3.0 4.0\n",
    "quoted-float.csv": b'from,to\n"3",4\n' + lines("1{}0,1{}0\n") + b'"3.0",5\n',
    "large-ids.txt": PLAIN + b"9223372036854775807 18446744073709551615\n",
    "broken-lines.csv": BROKEN_LINES,
    "broken-lines.csv.gz": gzip.compress(BROKEN_LINES, 1),
    "two-kinds.csv": b"person,tag\n" + lines("{},{}\n") + b"5,5\n",
    "apart.csv": b"cook,dish\n" + lines("c{},d{}\n"),
    "loops.csv": b"from,to,weight\n" + lines("{0},{1},1\n{0},{0},1\n{1},{1},1\n"),
    "every-pair.csv": b"from,to,tie\n"
    + "".join(f"{u},{v},{(u + v) % 3}\n" for u in range(30) for v in range(u)).encode(),
    "header.csv": b"Hund,Katze\n" + lines("n{},n{}\n"),
    "total.csv": b"date,from,to\n" + lines("2024-01-11,{},{}\n") + b"Total,9000,9001\n",
    "twins.csv": "from,to\nZo\xeb,a\n".encode() + lines("n{},n{}\n") + "Zoe\u0308,b\n".encode(),
    "rounded.txt": b"1.5e+17 1\n" + PLAIN + b"2.5e+17 1\n",
    "markers.csv": b"from,to\nNULL,a\n" + lines("n{},n{}\n") + b"NA,a\n",
    "tag.csv": b"from,to\n" + lines("n{},n{}\n") + b"#late,n1\n",
    "no-banner.mtx": PLAIN,
    "isolated.mtx": BANNER + b"20 20 3\n2 1\n3 1\n3 2\n",
    "hypersparse.mtx": BANNER + b"9000000000 9000000000 1\n9000000000 1\n",
    "zeros.mtx": VALUED,
    "matrix.mtx.bz2": bz2.compress(VALUED),
}
BAD_FILES = {
    "last-line.txt": PLAIN + b"5\n",
    "two-faults.txt": LONG + b"5\n" + LONG + b"6\n",
    "last-line.txt.gz": gzip.compress(LONG + b"5\n", 1),
    "cut.txt.gz": gzip.compress(LONG, 1)[:-500],
    "open-quote.csv": b"from,to\n" + lines("{},{}\n") + b'1,"2\n',
    "short.mtx": BANNER + b"3 3 4\n2 1\n3 1\n3 2\n",
    "long.mtx": BANNER + b"3 3 2\n2 1\n3 1\n3 2\n",
    "zero-based.mtx": BANNER + b"3 3 3\n1 0\n2 0\n2 1\n",
}
OPTIONS = {
    "drop": ("zeros.mtx", {"zeros": "drop"}),
    "keep": ("zeros.mtx", {"zeros": "keep"}),
    "columns": ("crlf.csv", {"columns": ("weight", "dst")}),
    "header": ("plain.txt", {"header": True}),
}
SHARDS = 4
COMMANDS = {
    "triangles.csv": ["triangles", "plain.txt"],
    "truss.tsv": ["ktruss", "plain.txt", "-k", "5", "--json"],
    "truss.txt": ["ktruss", "text.csv", "-k", "4"],
    "none.csv": ["ktruss", "plain.txt", "-k", "500"],
    "trussness.csv": ["decompose", "guarded.csv", "--json"],
    "trussness.csv.gz": ["decompose", "isolated.mtx"],
    "trussness.parquet": ["decompose", "text.csv"],
    "empty.csv": ["decompose", "empty.txt", "--json"],
}
REFUSED_COMMANDS = {
    "No such file": ["triangles", "missing.txt"],
    "line": ["decompose", "last-line.txt"],
    "at least 2": ["ktruss", "plain.txt", "-k", "1"],
    "no method": ["triangles", "plain.txt", "--method", "other"],
    "only a plain edge list": ["triangles", "other.gml"],
}
# These are refused before the input is opened.
REFUSED_OUTPUTS = {"no such folder": "missing/new.csv", "cannot write mtx": "new.mtx"}
SMALL_BATCHES = {"_writing.ROWS_A_BATCH": 200}
OLD = "what was there before\n"


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    for name, content in (FILES | BAD_FILES | {"other.gml": b"graph [ node [ id 1 ] ]"}).items():
        (folder / name).write_bytes(content)
    for shard in range(SHARDS):
        text = b"src dst\n" + b"".join(PLAIN.splitlines(keepends=True)[shard::SHARDS])
        (folder / f"shard{shard}").write_bytes(gzip.compress(text) if shard % 2 else text)
        (folder / "parts").mkdir(exist_ok=True)
        (folder / "parts" / f"part-{shard}.txt").write_bytes(text)
    (folder / "parts" / "_SUCCESS").touch()
    return folder


def published_files():
    folder = Path(os.environ["GBTRUSS_DATA"]).resolve() / "formats"
    return [folder / name for name in json.loads((folder / "expected.json").read_text())]


def command(inputs, words, output):
    return [words[0], inputs / words[1], *words[2:], "-o", output]


@pytest.fixture(scope="module", params=[1, 2, 3, pytest.param(6, marks=pytest.mark.slow)])
def ran(request, inputs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ranks")
    kept = folder / "kept" / "old.csv"
    kept.parent.mkdir()
    kept.write_text(OLD)
    jobs = {name: ("read", {"path": inputs / name}) for name in FILES | BAD_FILES}
    for name, (file, options) in OPTIONS.items():
        jobs[name] = ("read", {"path": inputs / file} | options)
    jobs["shards"] = ("read", {"path": [inputs / f"shard{shard}" for shard in range(SHARDS)]})
    jobs["parts"] = ("read", {"path": inputs / "parts"})
    jobs["mixed shards"] = ("read", {"path": [inputs / "plain.txt", inputs / "text.csv"]})
    if os.environ.get("GBTRUSS_DATA"):
        jobs |= {path: ("read", {"path": path}) for path in published_files()}
    for name, words in COMMANDS.items():
        arguments = command(inputs, words, folder / name)
        jobs["-o", name] = ("cli", {"arguments": arguments, "settings": SMALL_BATCHES})
    for cause, words in REFUSED_COMMANDS.items():
        jobs[cause] = ("cli", {"arguments": command(inputs, words, kept)})
    for cause, output in REFUSED_OUTPUTS.items():
        arguments = command(inputs, ["decompose", "missing.txt"], kept.parent / output)
        jobs[cause] = ("cli", {"arguments": arguments})
    jobs["failed write"] = (
        "failing",
        {"name": "gbtruss.distributed._writing._rows_of", "after": 1, "then": "cli"}
        | {
            "arguments": command(inputs, ["decompose", "plain.txt"], kept),
            "settings": SMALL_BATCHES,
        },
    )
    return run_jobs(request.param, jobs, folder) | {"folder": folder}


def assert_read_alike(parts, path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert_same_graph(succeeded(parts), gt.read(path, **options))
    for part in parts:
        assert sorted(part["warnings"]) == sorted(str(warning.message) for warning in caught)


@pytest.mark.parametrize("name", FILES)
def test_ranks_read_what_one_process_reads(ran, inputs, name):
    assert_read_alike(ran[name], inputs / name)


@pytest.mark.parametrize("name", OPTIONS)
def test_reading_options(ran, inputs, name):
    file, options = OPTIONS[name]
    assert_read_alike(ran[name], inputs / file, **options)


def test_published_files_are_read_alike_or_refused(ran, data):
    refused = [path for path in published_files() if "only a plain edge" in str(ran[path][0])]
    assert not {path.suffix for path in refused} & {".csv", ".edges", ".edgelist", ".mtx"}
    for path in set(published_files()) - set(refused):
        try:
            assert_read_alike(ran[path], path)
        except ValueError as error:
            with pytest.raises(ValueError, match=re.escape(str(error))):
                gt.read(path)


def test_shards_make_one_graph(ran, inputs):
    assert_same_graph(succeeded(ran["shards"]), gt.as_graph(EDGES))
    assert_same_graph(succeeded(ran["parts"]), gt.as_graph(EDGES))
    as_text = np.array(EDGES).astype(str).tolist() + gt.read(inputs / "text.csv").edges.tolist()
    assert_same_graph(succeeded(ran["mixed shards"]), gt.as_graph(as_text))


@pytest.mark.parametrize("name", BAD_FILES)
def test_a_bad_file_gives_every_rank_the_usual_error(ran, inputs, name):
    with pytest.raises(ValueError, match=name) as usual:
        gt.read(inputs / name)
    assert {(type(part), str(part)) for part in ran[name]} == {(ValueError, str(usual.value))}


@pytest.mark.parametrize("name", COMMANDS)
def test_commands_print_and_write_what_the_native_engine_does(ran, inputs, cli, tmp_path, name):
    first, *others = succeeded(ran["-o", name])
    assert first == cli(*command(inputs, COMMANDS[name], tmp_path / name))
    assert others == [(0, "", "")] * len(others)
    ours, theirs = ran["folder"] / name, tmp_path / name
    if name.endswith(".parquet"):
        parquet = pytest.importorskip("pyarrow.parquet")
        assert parquet.read_table(ours) == parquet.read_table(theirs)
    elif name.endswith(".gz"):
        assert gzip.decompress(ours.read_bytes()) == gzip.decompress(theirs.read_bytes())
    else:
        assert ours.read_bytes() == theirs.read_bytes()


@pytest.mark.parametrize("cause", [*REFUSED_COMMANDS, *REFUSED_OUTPUTS, "failed write"])
def test_a_failed_command_says_so_once_and_leaves_the_old_file(ran, cause):
    (status, out, err), *others = succeeded(ran[cause])
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause.replace("failed write", "on the last rank") in err
    assert others == [(2, "", "")] * len(others)
    assert [path.read_text() for path in (ran["folder"] / "kept").iterdir()] == [OLD]


def launch_command(ranks, *arguments, stdin=b""):
    done = mpiexec(ranks, "-m", "gbtruss", *arguments, "--engine", "mpi", stdin=stdin)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@pytest.mark.parametrize("ranks", [1, 2, 3, 5])
def test_a_triangle_is_printed_once(inputs, ranks):
    status, out, err = launch_command(ranks, "triangles", inputs / "triangle.txt", "--json")
    assert (status, json.loads(out)["triangles"], err) == (0, 1, "")


def test_standard_input_and_output():
    status, out, _ = launch_command(
        2, "ktruss", "-", "-k", 3, "-o", "-", stdin=b"0 1\n0 2\n1 2\n2 3\n"
    )
    assert status == 0
    assert out.splitlines()[1:4] == ["0,1", "0,2", "1,2"]


@pytest.mark.parametrize("name", ["missing.txt", "last-line.txt"])
def test_a_launch_on_a_bad_file_ends_with_one_message(inputs, name):
    status, out, err = launch_command(3, "decompose", inputs / name)
    assert (status, out) == (2, "")
    assert err.count("gbtruss: error") == err.count(name) == 1
