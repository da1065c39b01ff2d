"""What the packages hold serves C, C++, Python and ParaView from any folder, without the build."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.plugin import BUILD, ROOT, simple
from support.programs import attempt, run


HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    return folder


@pytest.fixture(scope="module")
def prefix(packages):
    run("dpkg-deb", "-x", next(packages.glob("meshless_*.deb")), packages / "root")
    return packages / "root/usr"


def test_the_archive_and_an_installation_have_the_files_of_the_deb(packages, prefix, tmp_path):
    run("tar", "-xf", next(packages.glob("*.tar.gz")), "-C", tmp_path)
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "installed")
    listings = [{path.relative_to(top) for path in top.rglob("*")} for top in (prefix, *tmp_path.iterdir())]
    assert listings[0] == listings[1] == listings[2]


def test_nothing_installed_leads_back_to_the_checkout(prefix):
    for library in prefix.rglob("*.so"):
        needed = run("ldd", library)
        assert "not found" not in needed and str(BUILD) not in needed
    for path in [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc")]:
        assert str(ROOT) not in path.read_text()


def test_the_library_exports_its_headers_and_no_more(prefix):
    exported = run("nm", "-D", "--defined-only", "--just-symbols", prefix / "lib/libmeshless.so").split()
    declared = "".join(path.read_text() for path in (prefix / "include/meshless").glob("*.h"))
    assert len(exported) == declared.count("\nMF_API ") and all(name + "(" in declared for name in exported)


def test_cmake_builds_a_c_program_and_a_vtk_application(prefix, tmp_path):
    run("cmake", "-S", HERE, "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    assert run(tmp_path / "interpolate") == "1, with gradient 1 2\n"
    assert run(tmp_path / "isolines", prefix / "share/meshless/example.csv", 20).startswith("1 lines")
    assert "Remoting" not in run("ldd", tmp_path / "isolines")


def test_pkg_config_builds_the_c_program(prefix, tmp_path):
    flags = run("pkg-config", "--cflags", "--libs", "meshless", PKG_CONFIG_PATH=prefix / "lib/pkgconfig").split()
    run("cc", HERE / "interpolate.c", "-o", tmp_path / "a", *flags)
    assert run(tmp_path / "a", LD_LIBRARY_PATH=prefix / "lib") == "1, with gradient 1 2\n"


def test_the_header_the_library_and_the_packages_have_one_version(packages, prefix, tmp_path):
    run("cc", HERE / "version.c", "-o", tmp_path / "a", f"-I{prefix}/include", f"-L{prefix}/lib", "-lmeshless")
    version, of_header, of_library = run(tmp_path / "a", LD_LIBRARY_PATH=prefix / "lib").split()
    major, minor, patch = map(int, version.split("."))
    assert int(of_header) == int(of_library) == 1_000_000 * major + 1000 * minor + patch
    assert run("pkg-config", "--modversion", "meshless", PKG_CONFIG_PATH=prefix / "lib/pkgconfig").strip() == version
    series = "{0.major}.{0.minor}".format(simple.GetParaViewVersion())
    named = run("dpkg-deb", "--field", next(packages.glob("meshless_*.deb")), "Version").strip()
    assert named == f"{version}-paraview{series}" and any(packages.glob(f"meshless-{named}-*.tar.gz"))

    assert f'PACKAGE_VERSION "{version}"' in (prefix / "lib/cmake/Meshless/MeshlessConfigVersion.cmake").read_text()


def test_the_library_keeps_the_soname_of_version_0_1(prefix):
    assert "soname: [libmeshless.so.0]" in run("readelf", "-d", prefix / "lib/libmeshless.so.0", LC_ALL="C")


def test_the_installed_vtk_headers_need_no_others(prefix):
    headers = prefix / "include/meshless/vtk"
    included = {line.split('"')[1] for path in headers.iterdir() for line in path.read_text().splitlines()
                if line.startswith('#include "')}
    assert included and all((headers / name).exists() or "Meshless" not in name for name in included)


def test_the_classes_import_in_plain_python(prefix):
    assert run(sys.executable, HERE / "resample.py", prefix / "share/meshless/example.csv",
               PYTHONPATH=prefix / "lib/python3/dist-packages") == "(512, 512, 1)\n"


def test_paraview_finds_the_plugin_beside_itself_and_runs_the_demo(prefix, tmp_path):
    subprocess.run(["cp", "-L", "/usr/bin/pvpython", prefix / "bin"], check=True)
    script = tmp_path / "by_name.py"
    script.write_text("from paraview.simple import *\nLoadDistributedPlugin('Meshless', ns=globals())\nMeshlessContour")
    run(prefix / "bin/pvpython", script)
    run(prefix / "bin/pvpython", prefix / "share/meshless/demo.py", tmp_path, on_screen=True)
    (prefix / "bin/pvpython").unlink()
    assert (tmp_path / "example.png").stat().st_size > 20_000


def test_run_advises_on_a_system_without_apt(tmp_path):
    for name in ("cat", "dirname", "nproc", "readlink"):
        (tmp_path / name).symlink_to(shutil.which(name))
    result = attempt(ROOT / "run", "build", PATH=tmp_path)
    assert result.returncode == 1 and "CHOLMOD" in result.stderr and "cmake --build build" in result.stderr


def test_the_manual_shows_these_programs():
    manual = (ROOT / "docs/embedding.md").read_text()
    assert all((HERE / name).read_text() in manual for name in (
        "CMakeLists.txt", "interpolate.c", "isolines.cxx", "resample.py", "with_pyvista.py"))


def test_the_kernels_configure_without_vtk_and_the_filters_without_paraview(tmp_path):
    cache = (BUILD / "CMakeCache.txt").read_text()
    vtk = next(line for line in cache.splitlines() if line.startswith("VTK_DIR:"))
    run("cmake", "-S", ROOT / "Filters/Kernels", "-B", tmp_path / "c", "-DCMAKE_DISABLE_FIND_PACKAGE_VTK=ON")
    run("cmake", "-S", ROOT, "-B", tmp_path / "vtk", "-G", "Ninja", "-D" + vtk, "-DMESHLESS_BUILD_PLUGIN=OFF",
        "-DCMAKE_DISABLE_FIND_PACKAGE_ParaView=ON")
    steps = (tmp_path / "vtk/build.ninja").read_text()
    assert "libMeshlessSpectral" in steps and "Remoting" not in steps
