"""Runs clang-tidy on every C and C++ file of the project that the given build folder compiles."""
from __future__ import annotations

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def main(build: Path) -> int:
    commands = json.loads((build / "compile_commands.json").read_text())
    files = sorted({c["file"] for c in commands if build not in Path(c["file"]).parents}, reverse=True)

    def check(file: str) -> bool:
        result = subprocess.run(["clang-tidy", "--quiet", "-p", str(build), file],
                                capture_output=True, text=True)
        if result.returncode:
            print(result.stdout, result.stderr, sep="", flush=True)
        return result.returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return not all(list(pool.map(check, files)))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
