"""The NumPy layer declares what the headers and the panels do, and its wheel works on its own."""
import re
import shutil
import sys
from xml.etree import ElementTree

from meshless._declarations import FUNCTIONS
from meshless._options import FIELD_SETTINGS
from support.plugin import ROOT
from support.programs import run


def letter_of(declaration):
    kind = re.sub(r"const |\w+$", "", declaration.strip()).strip()
    if "*" in kind or "[" in kind or kind == "mf_progress_callback":
        return "s" if kind == "char *" else "p"
    return {"void": "v", "int64_t": "l", "double": "d", "mf_array": "A"}.get(kind, "i")


def test_the_declarations_are_those_of_the_headers():
    headers = " ".join(" ".join(path.read_text().split()) for path in (ROOT / "Filters/Kernels/include").rglob("*.h"))
    for name, signature in FUNCTIONS.items():
        result, arguments = re.search(rf"MF_API ([\w *]+?\bmf_{name})\(([^)]*)\)", headers).groups()
        assert "".join(map(letter_of, [result, *arguments.split(",") * (arguments != "void")])) == signature, name


def test_every_setting_of_a_fit_is_taken_with_the_panel_s_entries():
    text = "".join((ROOT / f"Plugin/Groups/{group}.xml").read_text() for group in ("field", "spline", "values"))
    elsewhere = {"XKnots", "YKnots", "ZKnots", "SampleWeights", "EstimateAxisScales", "CategoryArrays", "AngleArrays",
                 "UseCells", "HeightField"}
    for setting in ElementTree.fromstring(f"<all>{text}</all>"):
        if setting.get("command") and setting.get("name") not in elsewhere:
            convert = FIELD_SETTINGS[re.sub("(?<=.)([A-Z])", r"_\1", setting.get("name")).lower()][1]
            for entry in setting.iter("Entry"):
                expected = int(entry.get("value"))
                assert convert(entry.get("text"),
                               "") == (expected == 2 if "System" in setting.get("name") else expected)


def test_the_manual_s_example_prints_what_it_says(capsys):
    before, code, after = (ROOT / "docs/numpy.md").read_text().split("```")[:3]
    exec(code.removeprefix("python"), {})
    assert f"`{capsys.readouterr().out.strip()}`" in after


def test_a_wheel_runs_the_readme_s_lines_in_a_clean_environment(tmp_path):
    shutil.copytree(ROOT / "Filters", tmp_path / "source/Filters")
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path / "source")
    run(sys.executable, "-m", "pip", "wheel", "--no-build-isolation", "--no-deps", "--no-index", "-w", tmp_path,
        tmp_path / "source", CMAKE_BUILD_TYPE="None")  # without optimising, which takes long
    shutil.rmtree(tmp_path / "source")
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "env")
    python = tmp_path / "env/bin/python"
    run(python, "-m", "pip", "install", "--no-index", "--ignore-installed", "--no-deps", *tmp_path.glob("*linux*.whl"))
    lines = next(block for block in (ROOT / "README.md").read_text().split("```") if "import Field" in block)
    script = ("import sys, numpy as np\npoints, queries = np.random.default_rng(0).random((2, 200, 3))\n"
              "values = points.sum(axis=1)\n" + lines.removeprefix("python")
              + "\nprint(np.allclose(slopes, 1), 'vtkmodules' in sys.modules)")
    assert run(python, "-I", "-c", script) == "True False\n"
