"""Starts other programs: ParaView's own, on a screen, or on several ranks."""
from __future__ import annotations

import os
import subprocess
from pathlib import Path
from typing import Any

TESTING = Path(__file__).resolve().parents[1]
SCREEN = ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24 -noreset"]


def environment(**more: object) -> dict[str, str]:
    """Without what this process's own MPI has left there, which would stop another."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("OMPI_", "PMIX_", "ORTE_"))}
    return {**kept, "PYTHONDONTWRITEBYTECODE": "1", **{name: str(value) for name, value in more.items()}}


def on_ranks(count: int) -> list[str]:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--bind-to", "none", "-np", str(count)] if count > 1 else []


def attempt(*command: object, on_screen: bool = False, **variables: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run(SCREEN * on_screen + [str(word) for word in command], env=environment(**variables),
                          text=True, capture_output=True, timeout=600)


def run(*command: object, **settings: Any) -> str:
    """What a program prints. It must succeed, and VTK must report no error in it."""
    result = attempt(*command, **settings)
    if result.returncode or " ERR|" in result.stderr:
        raise RuntimeError(f"{command} ended with {result.returncode}:\n{result.stdout}\n{result.stderr}")
    return result.stdout
