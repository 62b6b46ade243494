"""`python3 run.py bench [NAME [ARGUMENT…]]` runs one benchmark, or with no name all of them."""

import subprocess
import sys
from pathlib import Path


def main(arguments: list[str]) -> int:
    scripts = {path.stem: path for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))}
    if arguments and arguments[0] not in scripts:
        print(f"The benchmarks are {', '.join(scripts)}.", file=sys.stderr)
        return 2
    failed = False
    for name in arguments[:1] or scripts:
        print(f"\n== {name}", flush=True)
        failed |= subprocess.call([sys.executable, "-P", scripts[name], *arguments[1:]]) != 0
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
