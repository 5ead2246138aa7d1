"""Run the benchmarks, one process after another. Each also runs alone, as python -m bench.NAME."""

import subprocess
import sys
import time

from bench import harness, peers

PARTS = (
    "native",
    "span",
    "resources",
    "survey",
    "recipes",
    "twin",
    "validation",
    "communities",
    "api",
    "files",
    "projection",
    "distributed",
)


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--skip", nargs="+", default=[], choices=PARTS, help="parts to leave out")
    peers.add_flags(parser)
    args = parser.parse_args()
    common = [f"--threads={args.threads}"] + ["--quick"] * args.quick + ["--large"] * args.large
    programs = [f"--{name}={path}" for name in peers.NAMES if (path := getattr(args, name))]
    failed = []
    for part in (part for part in PARTS if part not in args.skip):
        print(f"\n# {part}", flush=True)
        command = [sys.executable, "-m", f"bench.{part}", *common, *programs * (part == "native")]
        start = time.perf_counter()
        if subprocess.run(command, cwd=harness.ROOT, check=False).returncode:
            failed.append(part)
        print(f"\n{part} took {time.perf_counter() - start:.0f} s", flush=True)
    if failed:
        raise SystemExit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
