"""The VTK classes of Meshless, such as vtkMeshlessResampleToImage. They need no ParaView."""
from .MeshlessContouring import *  # noqa: F401, F403
from .MeshlessCore import *  # noqa: F401, F403
from .MeshlessReaders import *  # noqa: F401, F403
from .MeshlessResampling import *  # noqa: F401, F403
from .MeshlessSpectral import *  # noqa: F401, F403
from .MeshlessTopology import *  # noqa: F401, F403
