"""Runs clang-tidy on every C and C++ file of the project that the given build folder compiles.

Most of the time for a C++ file goes into VTK's headers, so the files of a folder are first checked
as one. Only if that finds something, be it just a name that two of them use, is each checked alone.
"""
from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SETTINGS = Path(__file__).resolve().parents[1] / ".clang-tidy"
Command = dict[str, str]  # an entry of compile_commands.json


def tidy(database: Path, file: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["clang-tidy", "--quiet", f"--config-file={SETTINGS}", "-p", str(database), file],
                          capture_output=True, text=True)


def passes_alone(build: Path, file: str) -> bool:
    result = tidy(build, file)
    if result.returncode:
        print(result.stdout, result.stderr, sep="", flush=True)
    return result.returncode == 0


def pass_together(commands: list[Command]) -> bool:
    first = commands[0]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cxx")
        joined.write_bytes(b"".join(Path(c["file"]).read_bytes() for c in commands))
        Path(folder, "compile_commands.json").write_text(json.dumps(
            [{**first, "file": str(joined), "command": first["command"].replace(first["file"], str(joined))}]))
        return tidy(Path(folder), str(joined)).returncode == 0


def main(build: Path) -> int:
    commands = {c["file"]: c for c in json.loads((build / "compile_commands.json").read_text())}
    groups: dict[Path, list[Command]] = {}
    for file in sorted(map(Path, commands)):
        if build not in file.parents:
            groups.setdefault(file.parent if file.suffix == ".cxx" else file, []).append(commands[str(file)])

    def check(group: list[Command]) -> bool:
        return (len(group) > 1 and pass_together(group)) or all([passes_alone(build, c["file"]) for c in group])

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return not all(list(pool.map(check, sorted(groups.values(), key=len, reverse=True))))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
