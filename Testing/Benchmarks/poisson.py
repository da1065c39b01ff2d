"""Open3D's side of the surface benchmarks. It runs in a process of its own, since Open3D loads another VTK.

Usage: poisson.py CLOUD.npy RESULT.npz [DEPTH...]. A cloud of three columns first gets estimated normals.
"""
from __future__ import annotations

import sys
import time

import numpy as np
import open3d


def main(cloud_file: str, result_file: str, *depths: str) -> None:
    given, results = np.load(cloud_file), {}
    if given.shape[1] == 3:  # its orientation all but stalls on exactly flat faces
        given = np.random.default_rng(0).normal(given, 1e-6)
    cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(given[:, :3]))
    start = time.perf_counter()
    if given.shape[1] > 3:
        cloud.normals = open3d.utility.Vector3dVector(given[:, 3:])
    else:
        cloud.estimate_normals(open3d.geometry.KDTreeSearchParamKNN(20))
        cloud.orient_normals_consistent_tangent_plane(10)
    results["seconds"] = np.array(time.perf_counter() - start)
    for depth in depths:
        start = time.perf_counter()
        mesh, _ = open3d.geometry.TriangleMesh.create_from_point_cloud_poisson(cloud, depth=int(depth))
        results["seconds" + depth] = np.array(time.perf_counter() - start)
        results["points" + depth], results["triangles" + depth] = np.array(mesh.vertices), np.array(mesh.triangles)
    np.savez(result_file, **results)


if __name__ == "__main__":
    main(*sys.argv[1:])
