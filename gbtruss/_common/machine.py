"""The cores and memory that this process may use, with a container's limits applied."""

import contextlib
import functools
import math
import os
from pathlib import Path

from gbtruss._native import kernels as _kernels

_CGROUP_ROOT = Path("/sys/fs/cgroup")
_OWN_CGROUPS = Path("/proc/self/cgroup")
_MEMINFO = Path("/proc/meminfo")
_STATUS = Path("/proc/self/status")
_LIMITS = Path("/proc/self/limits")
# ulimit -v and -d, and what each is held against.
_ULIMITS = {"Max address space": "VmSize:", "Max data size": "VmData:"}


def available_cores() -> int:
    """Return the size of the affinity mask, or the CPU quota if that is less."""
    return min([_kernels.usable_cores(), *_cpu_quotas()])


def available_memory() -> int | None:
    """Return the bytes that can still be had without swapping, or None if that is unknown."""
    room = [1024 * kib for kib in _field(_MEMINFO, "MemAvailable:")]
    if not room:
        with contextlib.suppress(AttributeError, ValueError, OSError):
            room.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for folder in _cgroups("memory"):
        limit = _numbers(folder / "memory.max", folder / "memory.limit_in_bytes")
        used = _numbers(folder / "memory.current", folder / "memory.usage_in_bytes")
        if limit and used:
            room.append(limit[0] - used[0] + _page_cache(folder / "memory.stat"))
    for limit_name, size_name in _ULIMITS.items():
        for kib in _field(_STATUS, size_name):
            room += [most - 1024 * kib for most in _field(_LIMITS, limit_name)]
    return max(min(room), 0) if room else None


def check_memory(needed: int, purpose: str) -> int | None:
    """Return the bytes available, or raise MemoryError if they are fewer than `needed`.

    Linux grants memory that it does not have and later kills the process, so waiting for an
    allocation to fail is not enough.
    """
    available = available_memory()
    if available is not None and needed > available:
        raise MemoryError(
            f"{purpose} needs {needed >> 20:,} MiB, and {available >> 20:,} MiB are available"
        )
    return available


def _page_cache(stat: Path) -> int:
    """The system takes this back as needed. Version 1 counts a group's children only in totals."""
    names = ("active_file", "inactive_file")
    return sum(sum(_field(stat, f"total_{name} ") or _field(stat, f"{name} ")) for name in names)


@functools.cache
def _cpu_quotas() -> tuple[int, ...]:
    names = ("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    pairs = (_numbers(*(folder / name for name in names)) for folder in _cgroups("cpu"))
    return tuple(math.ceil(pair[0] / pair[1]) for pair in pairs if len(pair) == 2)


def _cgroups(controller: str) -> list[Path]:
    """Return this process's control groups and their ancestors, in version 2 or version 1."""
    folders = []
    for line in _text(_OWN_CGROUPS).splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own = Path(name.lstrip("/"))
            folders += [_CGROUP_ROOT / controllers / part for part in (own, *own.parents)]
    return folders


def _text(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""


def _numbers(*paths: Path) -> list[int]:
    """Return the counts in the files. "max" and -1, which mean no limit, are left out."""
    return [int(word) for path in paths for word in _text(path).split() if word.isdigit()]


def _field(path: Path, name: str) -> list[int]:
    """Return the count after the name that starts a line, if there is one."""
    rests = (x.removeprefix(name) for x in _text(path).splitlines() if x.startswith(name))
    return [int(word) for rest in rests for word in rest.split()[:1] if word.isdigit()]
