"""The driver's line to Partscope: JSON lines over loopback. Spark gives the driver no standard input."""

from __future__ import annotations

import _thread
import json
import os
import queue
import shutil
import signal
import socket
import sys
import threading
from contextlib import suppress
from typing import Any, Callable

from pyspark import SparkContext

from .errors import describe

# How long cancelled jobs get to end before the driver's own Python is interrupted.
PATIENCE_SECONDS = 1
STOP_SECONDS = 5
# The exit code that asks run_job.py for a new driver.
RESTART = 75


def _context() -> Any:
    return SparkContext._active_spark_context


def _without_none(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_none(item) for key, item in value.items() if item is not None}
    is_nested = isinstance(value, list) and value and isinstance(value[0], dict)
    return [_without_none(item) for item in value] if is_nested else value


class Link:
    def __init__(self) -> None:
        port, token, scratch_folder = os.environ.pop("PARTSCOPE_LINK").split(":", 2)
        # Partscope removes it, unless it is killed before it can say goodbye.
        self._abandoned: str | None = scratch_folder
        try:
            self._stream = socket.create_connection(("127.0.0.1", int(port)))
        except OSError:
            self._clear_up()
            raise
        self._stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._sending = threading.Lock()
        self._calls: queue.Queue[dict[str, Any]] = queue.Queue()
        self._idle = threading.Event()
        self.was_interrupted = False
        self._exit_code = 0
        # The JVM's, as they were before the job could change them.
        self.system_properties: Any = None
        self.send(token=token)
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, **message: Any) -> None:
        with self._sending, suppress(OSError):
            self._stream.sendall(json.dumps(_without_none(message)).encode() + b"\n")

    def _listen(self) -> None:
        with suppress(OSError):
            for line in self._stream.makefile("rb"):
                message = json.loads(line)
                if message["call"] == "interrupt":
                    self._interrupt()
                elif message["call"] in ("goodbye", "restart"):
                    self._abandoned = None
                    self._exit_code = RESTART if message["call"] == "restart" else 0
                else:
                    self._idle.clear()
                    self.was_interrupted = False
                    self._calls.put(message)
        # Partscope has finished or has gone, and the application must not outlive it.
        threading.Timer(STOP_SECONDS, self._exit).start()
        exit_code, self._exit_code = self._exit_code, 0
        with suppress(Exception):
            jvm = _context()._jvm
            _context().stop()
            if self.system_properties:
                jvm.System.setProperties(self.system_properties)
            # A JVM whose context could not be stopped is not used again.
            self._exit_code = exit_code
        with suppress(OSError):
            sys.stdout.flush()
        self._exit()

    def _clear_up(self) -> None:
        if self._abandoned:
            shutil.rmtree(self._abandoned, ignore_errors=True)

    def _exit(self) -> None:
        self._clear_up()
        os._exit(self._exit_code)

    def _interrupt(self) -> None:
        self.was_interrupted = True
        with suppress(Exception):
            _context().cancelAllJobs()
        if self._idle.wait(PATIENCE_SECONDS):
            return
        if sys.platform == "win32":
            _thread.interrupt_main()
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    def serve(self, *functions: Callable[..., Any]) -> None:
        calls = {function.__name__: function for function in functions}
        signal.signal(signal.SIGINT, signal.default_int_handler)
        while True:
            with suppress(KeyboardInterrupt):
                message = self._calls.get()
                try:
                    reply = {"result": calls[message["call"]](**message["arguments"])}
                except BaseException as error:
                    reply = {"error": describe(error)}
                self._idle.set()
                sys.stdout.flush()
                self.send(**reply)

    def follow_progress(self) -> None:
        """Tells how far Spark's running stages are, a few times a second."""

        def follow() -> None:
            while not threading.Event().wait(0.5):
                with suppress(Exception):
                    tracker = _context().statusTracker()
                    stages = [tracker.getStageInfo(stage) for stage in tracker.getActiveStageIds()]
                    done = sum(stage.numCompletedTasks for stage in stages)
                    self.send(progress=done / sum(stage.numTasks for stage in stages))

        threading.Thread(target=follow, daemon=True).start()
