"""Sees the connections and round trips of every client that is written in Python, at its sockets."""

from __future__ import annotations

import errno
import re
import socket
import sys
import weakref
from time import perf_counter
from types import FrameType
from typing import Any, Callable

from . import connections, task
from .connections import followed, state
from .patching import named_like

# The start of an HTTP request, a Redis command or an SQL statement that changes data. Nothing of it is kept.
WRITES = re.compile(
    rb"^(POST|PUT|PATCH|DELETE) "
    rb"|^\*\d+\r\n\$\d+\r\n(\w?SET\w*|[LR]PUSH|\wADD|H?INCR\w*|DEL|PUBLISH|MULTI)\r"
    rb"|\b(INSERT|UPDATE|DELETE|MERGE|COPY) ",
    re.IGNORECASE,
)
UNDER_WAY = (0, errno.EINPROGRESS, errno.EWOULDBLOCK)

_sent_write: weakref.WeakSet[Any] = weakref.WeakSet()


def _is_sparks(frame: FrameType | None) -> bool:
    while frame and frame.f_globals.get("__name__") in ("socket", "ssl", __name__):
        frame = frame.f_back
    return frame is not None and frame.f_globals.get("__name__", "").startswith(("pyspark.", "py4j."))


def _says_closed(sock: Any) -> bool:
    return bool(sock.fileno() < 0)


def _counted_connect(connect: Callable[..., Any]) -> Callable[..., Any]:
    def counted(sock: Any, *values: Any) -> Any:
        probe, caller = connections.counting_probe(), sys._getframe(1)
        if probe is None or sock.type != socket.SOCK_STREAM or id(sock) in followed or _is_sparks(caller):
            return connect(sock, *values)
        began = perf_counter()
        # A host name's addresses are tried in turn, and only the one that answers is a connection.
        try:
            result = connect(sock, *values)
        except BlockingIOError:
            connections.opened(probe, caller, "socket.connect", began).follow(sock, _says_closed)
            raise
        if result is None or result in UNDER_WAY:
            connections.opened(probe, caller, "socket.connect", began).follow(sock, _says_closed)
        return result

    return named_like(connect, counted)


def _noted_close(close: Callable[..., Any]) -> Callable[..., Any]:
    def noted(sock: Any, *values: Any) -> Any:
        if connection := followed.get(id(sock)):
            connection.close()
        return close(sock, *values)

    return named_like(close, noted)


def _noted_send(send: Callable[..., Any]) -> Callable[..., Any]:
    def noted(sock: Any, data: Any, *values: Any) -> Any:
        connection = followed.get(id(sock))
        if connection is None:
            return send(sock, data, *values)
        is_first = connection.sent_seconds is None
        if is_first and isinstance(data, (bytes, bytearray, memoryview)) and WRITES.search(data[:48]):
            _sent_write.add(sock)
        began = perf_counter()
        try:
            return send(sock, data, *values)
        finally:
            connection.sent_seconds = (connection.sent_seconds or 0) + perf_counter() - began

    return named_like(send, noted)


def _counted_receive(receive: Callable[..., Any]) -> Callable[..., Any]:
    """A round trip is the sending of something, and the first wait for an answer after it."""

    def counted(sock: Any, *values: Any, **named: Any) -> Any:
        connection, probe = followed.get(id(sock)), task.current
        sent_seconds = connection.sent_seconds if connection else None
        if sent_seconds is None or not (connection and probe and probe.follows_calls) or state.is_waiting:
            return receive(sock, *values, **named)
        assert probe.sites
        connection.sent_seconds = None
        probe.traffic += 1
        tally, began = probe.sites.at(sys._getframe(1), "round-trip", "socket.recv"), perf_counter()
        if _sent_write and sock in _sent_write:
            _sent_write.discard(sock)
            tally.facts["writes"] = True
        tally.count(began)
        try:
            return receive(sock, *values, **named)
        finally:
            tally.time(began - sent_seconds)

    return named_like(receive, counted)


def _patch_traffic(kind: Any) -> None:
    for name in ("send", "sendall"):
        setattr(kind, name, _noted_send(getattr(kind, name)))
    for name in ("recv", "recv_into"):
        setattr(kind, name, _counted_receive(getattr(kind, name)))


def patch_socket(follows_calls: bool) -> None:
    kind: Any = socket.socket
    kind.connect, kind.connect_ex = _counted_connect(kind.connect), _counted_connect(kind.connect_ex)
    kind._real_close = _noted_close(kind._real_close)
    if follows_calls:
        _patch_traffic(kind)


def patch_ssl(ssl: Any) -> None:
    wrap = ssl.SSLContext.wrap_socket

    def handing_over(context: Any, sock: Any, *values: Any, **named: Any) -> Any:
        """TLS takes the plain socket's place, and its handshake is part of the connection's cost."""
        connection, began = followed.get(id(sock)), perf_counter()
        wrapped = wrap(context, sock, *values, **named)
        if connection:
            connection.follow(wrapped, _says_closed)
            if connection.tally:
                connection.tally.time(began)
        return wrapped

    ssl.SSLContext.wrap_socket = named_like(wrap, handing_over)
    if task.current and task.current.follows_calls:
        _patch_traffic(ssl.SSLSocket)
