"""Smooth fields with exact derivatives from samples, on NumPy arrays.

An installation that was built with VTK also has the VTK classes, such as vtkMeshlessResampleToImage.
"""
from importlib.util import find_spec as _find_spec
from typing import Any as _Any

if _find_spec("numpy"):  # which the VTK classes do not need
    from ._library import MeshlessWarning as MeshlessWarning  # noqa: F401
    from .field import Field as Field  # noqa: F401
    from .results import CriticalPoints as CriticalPoints, Mesh as Mesh, Spectrum as Spectrum  # noqa: F401
    from .shapes import eigenfunctions as eigenfunctions, extend as extend, reconstruct as reconstruct  # noqa: F401

if _find_spec(".MeshlessCore", __name__):
    from .MeshlessContouring import *  # noqa: F401, F403
    from .MeshlessCore import *  # noqa: F401, F403
    from .MeshlessReaders import *  # noqa: F401, F403
    from .MeshlessResampling import *  # noqa: F401, F403
    from .MeshlessSpectral import *  # noqa: F401, F403
    from .MeshlessTopology import *  # noqa: F401, F403


def __getattr__(name: str) -> _Any:
    """Also tells type checkers that there are more names than they can see."""
    hint = " Its VTK classes come with the build that ./run makes, and not with pip's." * name.startswith("vtk")
    raise AttributeError(f"This installation of meshless has no {name}.{hint}")
