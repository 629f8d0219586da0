"""`python -m larrey`, forked from a process that has imported the libraries already.

A fork has its own pid, environment, settings, signals and exit status. It differs from the true
command in that it starts sooner and hashes passwords with fewer rounds.
"""

import atexit
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from functools import cache
from pathlib import Path

from tests.needs import ROOT

# An interpreter reads these only as it starts.
READ_AT_START = ("PYTHON", "LANG", "LC_", "TZ")
_asking = threading.Lock()


def can_run(env):
    def read_at_start(variables):
        return {name: variables[name] for name in variables if name.startswith(READ_AT_START)}

    return hasattr(os, "fork") and read_at_start(env) == read_at_start(os.environ)


@cache
def _line_to_parent():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        command = [sys.executable, "-m", "tests.fork_parent"]
        parent = subprocess.Popen(command, cwd=ROOT, stdin=theirs)
        line = ours.makefile("rw")
    atexit.register(parent.wait)
    atexit.register(line.close)
    return line


def _ask(**request):
    with _asking:
        line = _line_to_parent()
        try:
            print(json.dumps(request), file=line, flush=True)
            return json.loads(line.readline())
        except BaseException:
            # After a test's timeout, the next question would get the answer to this one.
            _line_to_parent.cache_clear()
            raise


class Fork:
    """As much of `Popen` as tests use. `stdout` and `stderr` are the paths of files."""

    def __init__(self, args, *, env, stdout, stderr):
        self.args, self.returncode = args, None
        self.pid = _ask(args=args, env=env, cwd=str(Path.cwd()), outputs=[str(stdout), str(stderr)])

    def poll(self):
        if self.returncode is None:
            self.returncode = _ask(poll=self.pid)
        return self.returncode

    def wait(self, timeout=None):
        began = time.monotonic()
        while self.poll() is None:
            if timeout is not None and time.monotonic() - began > timeout:
                raise subprocess.TimeoutExpired(self.args, timeout)
            time.sleep(0.02)
        return self.returncode

    def send_signal(self, number):
        # Only `poll` reaps it, so until then the pid cannot be another process's.
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)
