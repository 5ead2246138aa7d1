"""The native engine inside a process that has signals, forks, threads and limits."""

import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gbtruss as gt
from gbtruss import generate
from gbtruss._common import machine as _machine

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def run_python(code, **environment):
    prelude = "import os, sys, numpy as np, gbtruss as gt\n"
    command = [sys.executable, "-c", prelude + textwrap.dedent(code)]
    done = subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@linux_only
@pytest.mark.parametrize("method", ["auto", "serial", "msp", "and", "pkt", "wc", "ros"])
def test_ctrl_c_ends_a_call_and_the_next_one_works(method):
    # The kernel handles signals just before each progress report. So a call that stops at the
    # first report after the signal is as prompt as its reports, whatever the machine's speed.
    code = f"""
        import signal, threading
        g = gt.generate.rmat(18)
        reports, signalled = [], []
        def interrupt():
            os.kill(os.getpid(), signal.SIGINT)
            signalled.append(len(reports))
        timer = threading.Timer(0.02, interrupt)
        try:
            timer.start()
            gt.truss_decomposition(g, method="{method}", progress=reports.append)
        except KeyboardInterrupt:
            timer.join()
            print(len(reports) - signalled[0], 1.0 in reports)
        print(gt.truss_decomposition(gt.generate.grid(300)).kmax)
    """
    assert run_python(code) == ["0", "False", "4"]


@linux_only
@pytest.mark.parametrize("strategy", ["BITS", "PEEL", "SPLIT_FANS"])
def test_ctrl_c_ends_a_call_in_every_form(strategy):
    # Only peeling reports a fraction above zero, so the signal comes in the middle of it.
    code = f"""
        import signal
        from gbtruss._graph import pattern_of
        from gbtruss._native.kernels import Kernel, Strategy
        def run(g, report):
            return Kernel(pattern_of(g), 2, 1 << 30, report, Strategy.{strategy}).trussness("auto")
        peeled = []
        def interrupt(fraction):
            if fraction > 0:
                peeled.append(fraction)
                os.kill(os.getpid(), signal.SIGINT)
        try:
            run(gt.generate.rmat(16), interrupt)
        except KeyboardInterrupt:
            print(len(peeled), peeled[0] < 1)
        print(run(gt.generate.grid(20), lambda _: None).max())
    """
    assert run_python(code) == ["1", "True", "4"]


def test_progress_rises_to_one_and_can_cancel():
    g, seen = generate.rmat(14), []
    gt.truss_decomposition(g, method="ros", progress=seen.append)
    assert seen == sorted(seen)
    assert 0 <= seen[0] < seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        gt.truss_decomposition(g, method="ros", progress=lambda _: 1 / 0)


@linux_only
def test_a_call_works_again_after_fork():
    code = """
        g = gt.generate.grid(300)
        gt.truss_decomposition(g, threads=4)
        if os.fork() == 0:
            os._exit(gt.truss_decomposition(g, threads=4).kmax)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert run_python(code) == ["4"]


@linux_only
@pytest.mark.parametrize("graphblas_first", [True, False])
def test_openmp_binding_does_not_confine_the_native_engine(graphblas_first):
    code = f"""
        import contextlib
        from gbtruss._common.arguments import check_threads
        def use_graphblas():
            import graphblas
            graphblas.Matrix(bool, 2, 2)
        allowed = os.sched_getaffinity(0)
        if {graphblas_first}:
            use_graphblas()
        g = gt.generate.rmat(18)
        use_graphblas()
        before, seen = set(os.listdir("/proc/self/task")), []
        def look(_):
            workers = set(os.listdir("/proc/self/task")) - before
            seen.extend(os.sched_getaffinity(int(worker)) for worker in workers)
            if seen:
                raise InterruptedError
        with contextlib.suppress(InterruptedError):
            gt.truss_decomposition(g, threads=2, progress=look)
        print(check_threads(None), bool(seen) and seen[0] == allowed)
    """
    assert run_python(code, OMP_PROC_BIND="true") == [str(_machine.available_cores()), "True"]


@linux_only
def test_every_engine_works_without_a_compiler_or_a_home():
    code = """
        for engine in ("native", "graphblas", "baseline"):
            print(gt.truss_decomposition(gt.generate.grid(5), engine=engine).kmax)
    """
    # Nothing can be created under /proc, even by root.
    assert run_python(code, PATH="/proc/none", HOME="/proc/none") == ["4", "4", "4"]


def test_help_and_a_native_run_import_nothing_heavy():
    code = """
        import contextlib, io
        from gbtruss._cli import main
        with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(SystemExit):
            assert main(["decompose", gt.__path__[0] + "/examples/karate.txt"]) == 0
            main(["--help"])
        print(*{"graphblas", "numba", "mpi4py", "scipy", "pandas", "networkx"} & set(sys.modules))
    """
    assert run_python(code) == []


def test_calls_from_several_python_threads():
    graphs = [generate.rmat(12, seed=seed) for seed in range(4)]
    expected = [gt.truss_decomposition(g, method="serial").trussness for g in graphs]
    with ThreadPoolExecutor(8) as pool:
        found = pool.map(lambda g: gt.truss_decomposition(g, threads=2).trussness, graphs * 6)
        assert all(map(np.array_equal, found, expected * 6))


@linux_only
def test_a_failed_allocation_is_a_memory_error():
    code = """
        import resource
        g = gt.generate.rmat(18)
        gt.truss_decomposition(gt.generate.grid(3))
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (used + (40 << 20), hard))
        try:
            gt.truss_decomposition(g)
        except MemoryError:
            resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
            print(gt.truss_decomposition(gt.generate.grid(300)).kmax)
    """
    assert run_python(code) == ["4"]


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/job/step",
            {
                "job/memory.max": "3145728",
                "job/memory.current": "1048576",
                "job/step/memory.max": "max",
                "job/step/cpu.max": "50000 100000",
            },
        ),
        (
            "4:memory:/job\n3:cpu,cpuacct:/job",
            {
                "memory/memory.limit_in_bytes": "3145728",
                "memory/memory.usage_in_bytes": "1048576",
                "cpu,cpuacct/job/cpu.cfs_quota_us": "100000",
                "cpu,cpuacct/job/cpu.cfs_period_us": "100000",
            },
        ),
    ],
)
def test_the_limits_of_a_container(monkeypatch, tmp_path, membership, files):
    g = generate.grid(300)
    for name, text in (files | {"own": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(_machine, "_CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(_machine, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(_machine, "_cpu_quotas", _machine._cpu_quotas.__wrapped__)
    assert _machine.available_cores() == 1
    with pytest.raises(MemoryError, match="2 MiB are available"):
        gt.truss_decomposition(g)


@pytest.mark.parametrize(
    ("membership", "folder", "names", "stat"),
    [
        ("0::/", ".", ("max", "current"), "active_file {0}\ninactive_file {1}"),
        (
            "4:memory:/",
            "memory",
            ("limit_in_bytes", "usage_in_bytes"),
            "active_file 0\ninactive_file 0\ntotal_active_file {0}\ntotal_inactive_file {1}",
        ),
    ],
)
def test_a_containers_page_cache_is_free(monkeypatch, tmp_path, membership, folder, names, stat):
    (tmp_path / folder).mkdir(exist_ok=True)
    for name, text in zip(
        (*names, "stat"), (16 << 20, 16 << 20, stat.format(10 << 20, 5 << 20)), strict=True
    ):
        (tmp_path / folder / f"memory.{name}").write_text(str(text))
    (tmp_path / "own").write_text(membership)
    monkeypatch.setattr(_machine, "_CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(_machine, "_OWN_CGROUPS", tmp_path / "own")
    assert _machine.available_memory() == 15 << 20


@linux_only
def test_an_absurd_number_of_threads_is_cut_down():
    code = """
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
        print(gt.truss_decomposition(gt.generate.grid(700), threads=100_000).kmax)
    """
    assert run_python(code) == ["4"]
