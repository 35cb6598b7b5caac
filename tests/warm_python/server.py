"""Import all that jobs need, and then run each client's command in a fork."""

import importlib
import io
import marshal
import os
import pkgutil
import runpy
import socket
import socketserver
import sys
import traceback
from pathlib import Path

ADDRESS, EXECUTABLE = sys.argv[1:]


def preload():
    import pandas as pd
    import snakemake.cli  # noqa: F401
    from matplotlib.figure import Figure

    import gamine.replication
    from gamine.replication.jobs.digests import code_digest
    from gamine.warmup import compile_kernels

    for module in pkgutil.walk_packages(gamine.replication.__path__, "gamine.replication."):
        # These two run with `-m`, which expects to import them itself.
        if not module.name.endswith(("jobs.cell", "jobs.make")):
            importlib.import_module(module.name)
        if not module.ispkg:
            code_digest(module.name)
    # The libraries load more on their first use.
    compile_kernels()
    pd.read_parquet(io.BytesIO(pd.DataFrame({"a": ["b"]}).to_parquet()))
    for form in ("png", "pdf"):
        Figure().add_subplot().figure.savefig(io.BytesIO(), format=form)


def run(arguments):
    """Do what `python` does with these arguments, and return its exit status."""
    try:
        if arguments[:2] == ["-P", "-m"]:
            sys.argv = arguments[2:]
            runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
        else:
            sys.argv = arguments
            sys.path.insert(0, str(Path(arguments[0]).parent))
            runpy.run_path(arguments[0], run_name="__main__")
    except SystemExit as ending:
        return int(bool(ending.code))
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


class Handler(socketserver.StreamRequestHandler):
    def handle(self):
        for number, stream in enumerate(socket.recv_fds(self.request, 1, 3)[1]):
            os.dup2(stream, number)
            os.close(stream)
        arguments, folder, variables = marshal.load(self.rfile)
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(variables)
        # The command may replace its process or kill it, so another process reports its end.
        if not (command := os.fork()):
            status = run(arguments)
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)
        status = os.waitstatus_to_exitcode(os.waitpid(command, 0)[1])
        self.wfile.write(bytes([status % 256]))


class Server(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    request_queue_size = 64


sys.executable = EXECUTABLE  # Snakemake then starts its jobs through this server too.
preload()
with Server(ADDRESS, Handler) as server:
    print("ready", flush=True)
    server.serve_forever()
