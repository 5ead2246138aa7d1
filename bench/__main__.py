"""Run every benchmark, one process after another. Each also runs alone, as python -m bench.NAME."""

import subprocess
import sys

from bench import harness, peers

PARTS = ("native", "survey", "resources", "recipes", "files", "api", "communities", "distributed")


def main() -> None:
    parser = harness.parser(f"{__doc__} The names are {', '.join(PARTS)}.")
    peers.add_flags(parser)
    args = parser.parse_args()
    common = [f"--threads={args.threads}"] + ["--quick"] * args.quick
    failed = []
    for part in PARTS:
        print(f"\n# {part}", flush=True)
        flags = sys.argv[1:] if part == "native" else common
        if subprocess.run([sys.executable, "-m", f"bench.{part}", *flags], check=False).returncode:
            failed.append(part)
    if failed:
        raise SystemExit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
