"""The ranks of one collective call: typed messages, patient waits, and failing together.

Everything is built from non-blocking point-to-point messages. MPI's own waits spin, which starves
the working ranks when there are more ranks than cores, and its collectives cannot be left when
one rank fails.
"""

from __future__ import annotations

import contextlib
import pickle
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gbtruss._common.arguments import check_threads
from gbtruss._common.extras import require
from gbtruss.distributed._host import core_share, placement

# Bytes a message, far below the 2^31 that a count can say.
MESSAGE_LIMIT = 1 << 26

# An array travels as one _WHOLE, or as its _LENGTH and then _PIECEs. A rank's last message to
# every other is an _END, which carries its exception if it has one.
_WHOLE, _LENGTH, _PIECE, _END = range(4)

# The SIMD kernels may read one vector past the end of what they are given.
_SPARE_BYTES = 64

# In seconds. A rank with a core of its own polls for a while before it sleeps. It never merely
# yields the core, which would cost it a whole time slice beside any busy process.
_AWAKE = 3e-4
_SHORTEST_NAP = 1e-5
_LONGEST_NAP = 2e-3

Array = NDArray[Any]
NOTHING = np.empty(0, np.uint8)


class _PeerLeftError(RuntimeError):
    """A rank from which a message was due has left."""


def world() -> Any:
    """Return MPI.COMM_WORLD, starting MPI if need be."""
    try:
        return require("mpi4py.MPI").COMM_WORLD
    except RuntimeError as error:
        raise ImportError(
            "mpi4py found no MPI library: load your site's MPI, or run pip install mpich"
        ) from error


@contextlib.contextmanager
def together(operation: str, comm: Any = None, threads: int | None = None) -> Iterator[Ranks]:
    """Run a block on every rank. If it raises on any, all raise the first failed rank's error."""
    ranks = Ranks(world() if comm is None else comm)
    failure = None
    try:
        operations, placements = zip(*ranks.share((operation, placement())), strict=True)
        check_same(operations, "every rank must make the same call")
        cores = core_share(ranks.rank, placements)
        ranks.crowded = cores < 1
        ranks.threads = max(cores, 1) if threads is None else check_threads(threads)
        yield ranks
    except BaseException as error:
        failure = error
    ranks.leave(failure)


class Ranks:
    """A private copy of a communicator, and a record of what this rank has done on it."""

    def __init__(self, comm: Any) -> None:
        self._mpi = require("mpi4py.MPI")
        if not isinstance(comm, self._mpi.Intracomm) or comm == self._mpi.COMM_NULL:
            raise TypeError(f"comm must be an mpi4py communicator, not {type(comm).__name__}")
        self.parent = comm
        self.crowded = True
        self._comm, copied = comm.Idup()
        self._wait_until(copied.Test)
        self._status = self._mpi.Status()
        self._pending: list[Any] = []
        self.rank: int = comm.Get_rank()
        self.size: int = comm.Get_size()
        self.threads = 1
        self.bytes_to = [0] * self.size
        self.bytes_received = self.messages_received = 0
        self.tally: dict[str, int] = {}

    def swap(
        self, outgoing: Mapping[int, Array], sources: Sequence[int], dtype: DTypeLike
    ) -> tuple[Array, list[int]]:
        """Send each array to its rank, and take one from each source.

        Returns those joined in the order of `sources`, and the length of each.
        """
        for rank, array in outgoing.items():
            if rank != self.rank:
                self._send(rank, np.ascontiguousarray(array, dtype).view(np.uint8))
        width = np.dtype(dtype).itemsize
        expected = [
            (len(outgoing[rank]) * width, _WHOLE) if rank == self.rank else self._expect(rank)
            for rank in sources
        ]
        total = sum(length for length, _ in expected)
        joined = np.empty(total + _SPARE_BYTES, np.uint8)[:total]
        start = 0
        for rank, (length, tag) in zip(sources, expected, strict=True):
            part = joined[start : start + length]
            start += length
            if rank == self.rank:
                part.view(dtype)[:] = outgoing[rank]
            else:
                self._pending += [self._comm.Irecv(piece, rank, tag) for piece in _pieces(part)]
                self.bytes_received += length
                self.messages_received += 1
        # A long message moves only while both sides poll, so these naps stay short.
        self._wait_until(lambda: self._mpi.Request.Testall(self._pending), _SHORTEST_NAP)
        self._pending.clear()
        return joined.view(dtype), [length // width for length, _ in expected]

    def alltoall(self, values: Array, counts: Sequence[int]) -> tuple[Array, list[int]]:
        """Send the next ``counts[r]`` values to rank r, for each r."""
        if self.size == 1:
            return values, [len(values)]
        return self.swap(dict(enumerate(split(values, counts))), range(self.size), values.dtype)

    def allgather(self, values: Array) -> tuple[Array, list[int]]:
        return self.swap(dict.fromkeys(range(self.size), values), range(self.size), values.dtype)

    def each(self, number: SupportsIndex) -> list[int]:
        """Return every rank's number."""
        numbers: list[int] = self.allgather(np.array([number], np.int64))[0].tolist()
        return numbers

    def sum(self, number: SupportsIndex) -> int:
        return sum(self.each(number))

    def any(self, flag: bool) -> bool:
        return any(self.each(flag))

    def share(self, facts: Any, group: Sequence[int] | None = None) -> list[Any]:
        """Return one small object from each rank, or from each of a group that this one is in."""
        group = range(self.size) if group is None else group
        outgoing = dict.fromkeys(group, np.frombuffer(pickle.dumps(facts), np.uint8))
        return [pickle.loads(x.tobytes()) for x in split(*self.swap(outgoing, group, np.uint8))]

    def require_same(self, facts: object, problem: str) -> None:
        """Refuse arguments that would send the ranks different ways."""
        check_same(self.share(facts), problem)

    def leave(self, failure: BaseException | None) -> None:
        """Wait for every rank to leave, and raise the first one's failure if there is any."""
        farewell = np.frombuffer(b"" if failure is None else _pickled(failure), np.uint8)
        others = [rank for rank in range(self.size) if rank != self.rank]
        self._pending += [self._comm.Isend(farewell, rank, _END) for rank in others]
        farewells = {self.rank: farewell}
        while len(farewells) < self.size:
            # After a failure, messages that nobody waits for any more are dropped here.
            source, tag, length = self._probe(self._mpi.ANY_SOURCE)
            message = self._receive(source, tag, length)
            if tag == _END:
                farewells[source] = message
        self._wait_until(lambda: self._mpi.Request.Testall(self._pending))
        self._comm.Free()
        errors = {rank: pickle.loads(x.tobytes()) for rank, x in farewells.items() if len(x)}
        if not errors:
            return
        # That a peer has left is usually only the echo of another error.
        first = min(errors, key=lambda rank: (isinstance(errors[rank], _PeerLeftError), rank))
        if failure is not None and first == self.rank:
            raise failure
        errors[first].add_note(f"raised on rank {first}")
        raise errors[first] from None

    def _send(self, rank: int, data: Array) -> None:
        self.bytes_to[rank] += len(data)
        tag = _WHOLE
        if len(data) > MESSAGE_LIMIT:
            length = np.array([len(data)], np.int64).view(np.uint8)
            self._pending.append(self._comm.Isend(length, rank, _LENGTH))
            tag = _PIECE
        self._pending += [self._comm.Isend(piece, rank, tag) for piece in _pieces(data)]

    def _expect(self, rank: int) -> tuple[int, int]:
        """Wait for a rank's next array to be on its way. Returns its bytes and its tag."""
        _, tag, length = self._probe(rank)
        if tag == _END:
            raise _PeerLeftError(f"rank {rank} has finished early: all must make the same calls")
        if tag == _LENGTH:
            return int(self._receive(rank, tag, length).view(np.int64)[0]), _PIECE
        return length, tag

    def _probe(self, rank: int) -> tuple[int, int, int]:
        status = self._status
        self._wait_until(lambda: self._comm.Iprobe(rank, self._mpi.ANY_TAG, status))
        return status.Get_source(), status.Get_tag(), status.Get_count()

    def _receive(self, rank: int, tag: int, length: int) -> Array:
        message = np.empty(length, np.uint8)
        self._wait_until(self._comm.Irecv(message, rank, tag).Test)
        return message

    def _wait_until(self, ready: Callable[[], bool], longest_nap: float = _LONGEST_NAP) -> None:
        start = time.monotonic()
        # The poll that takes a message in may not report it yet.
        while not (ready() or ready()):
            waited = time.monotonic() - start
            if self.crowded or waited > _AWAKE:
                time.sleep(min(max(waited / 32, _SHORTEST_NAP), longest_nap))


def check_same(facts: Sequence[object], problem: str, group: Sequence[int] | None = None) -> None:
    """Name the first rank that differs from what most have."""
    ranks, usual = group or range(len(facts)), facts[0]
    if 2 * facts.count(usual) < len(facts):
        usual = max(facts, key=facts.count)
    for rank, fact in zip(ranks, facts, strict=True):
        if fact != usual:
            raise ValueError(
                f"{problem}, but rank {rank} has {fact!r:.200} where rank "
                f"{ranks[facts.index(usual)]} has {usual!r:.200}"
            )


def split(values: Array, counts: Sequence[int]) -> list[Array]:
    parts, start = [], 0
    for count in counts:
        parts.append(values[start : start + count])
        start += count
    return parts


def _pieces(data: Array) -> list[Array]:
    if len(data) <= MESSAGE_LIMIT:
        return [data]
    return [data[start : start + MESSAGE_LIMIT] for start in range(0, len(data), MESSAGE_LIMIT)]


def _pickled(error: BaseException) -> bytes:
    try:
        data = pickle.dumps(error)
        pickle.loads(data)
    except Exception:
        return pickle.dumps(RuntimeError(f"{type(error).__name__}: {error}"))
    return data
