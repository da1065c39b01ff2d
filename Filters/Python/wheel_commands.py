"""Lets setuptools build libmeshless with CMake, and put it into the package."""
from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

KERNELS = Path(__file__).resolve().parents[1] / "Kernels"
VERSION = ".".join(re.findall(r"#define MF_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)",
                              (KERNELS / "include/meshless/version.h").read_text()))


class BuildWithKernels(build_py):
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cmake", "-S", str(KERNELS), "-B", folder], check=True)
            subprocess.run(["cmake", "--build", folder, "--parallel", str(len(os.sched_getaffinity(0)))], check=True)
            shutil.copy(Path(folder, "libmeshless.so"), Path(self.build_lib, "meshless"))


class PlatformWheel(bdist_wheel):
    """The library ties a wheel to the system, but not to a version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", re.sub(r"[-.]", "_", self.plat_name)
