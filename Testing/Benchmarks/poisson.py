"""Open3D's side of the reconstruction benchmark. It runs in a process of its own, since Open3D loads another VTK.

Usage: poisson.py normals|surface CLOUD.npy RESULT.npz
"""
from __future__ import annotations

import sys
import time

import numpy as np
import open3d


def main(job: str, cloud_file: str, result_file: str) -> None:
    given = np.load(cloud_file)
    cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(given[:, :3]))
    if job == "normals":
        start = time.perf_counter()
        cloud.estimate_normals(open3d.geometry.KDTreeSearchParamKNN(20))
        cloud.orient_normals_consistent_tangent_plane(10)
        np.savez(result_file, seconds=time.perf_counter() - start)
        return
    cloud.normals = open3d.utility.Vector3dVector(given[:, 3:])
    start = time.perf_counter()
    mesh, _ = open3d.geometry.TriangleMesh.create_from_point_cloud_poisson(cloud, depth=8)
    np.savez(result_file, seconds=time.perf_counter() - start,
             vertices=np.asarray(mesh.vertices), triangles=len(mesh.triangles))


if __name__ == "__main__":
    main(*sys.argv[1:])
