"""A client loads the plugin on a server of two ranks, and runs and shows each filter."""
import socket
import subprocess

from support import filters
from support.plugin import PLUGIN
from support.programs import SCREEN, TESTING, environment, on_ranks, run


def test_each_filter_runs_on_two_ranks(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen([*SCREEN, *on_ranks(2), "pvserver", f"--server-port={port}", "--timeout=5"],
                          env=environment(), text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as server:
        try:
            next(line for line in server.stdout if "Accepting" in line)
            printed = run("pvpython", TESTING / "Parallel/client.py", port, PLUGIN, tmp_path, on_screen=True,
                          PYTHONPATH=TESTING)
            assert " ERR|" not in server.communicate(timeout=60)[0]
        finally:
            subprocess.run(["pkill", "-f", f"pvserver --server-port={port}"])
    sizes = dict(line.split() for line in printed.splitlines())
    assert sizes.pop("ranks") == "2" and list(sizes) == list(filters.SETTINGS) and "0" not in sizes.values()
    assert (tmp_path / "remote.mfield").stat().st_size > 1000
