"""Sees the connections of drivers that connect from native code, by wrapping each as it is imported."""

from __future__ import annotations

import functools
import re
import sys
from typing import Any, Callable

from . import connections, sockets, task
from .connections import connecting, followed, noting_close, round_trip
from .imports import after_import
from .patching import named_like
from .places import user_places

CHANGES_DATA = re.compile(
    r"\s*(INSERT|UPDATE|DELETE|MERGE|UPSERT|REPLACE|COPY|CREATE|DROP|TRUNCATE|CALL)\b", re.I
)
# Their connections are counted, but their statements cannot be seen.
WITHOUT_ROUND_TRIPS = ("pyodbc", "pymssql", "cx_Oracle", "grpc", "confluent_kafka")
# These connect from native code, and have no wrapper here.
UNSEEN = ("pycurl", "ibm_db", "mariadb", "adbc_driver_manager", "zmq")


def _writes(_: Any, statement: Any = None, *rest: Any) -> object:
    text = statement[:40].decode("latin1") if isinstance(statement, bytes) else statement
    return isinstance(text, str) and CHANGES_DATA.match(text)


def _subclass(base: Any, members: dict[str, Any]) -> Any:
    """A native class cannot be changed, so one that looks just like it takes its place."""
    looks = {"__module__": base.__module__, "__qualname__": base.__qualname__, "__doc__": base.__doc__}
    return type(base)(base.__name__, (base,), {**looks, **members})


def _statements(base: Any, *names: str) -> dict[str, Any]:
    return {name: round_trip(name, getattr(base, name), _writes) for name in names if hasattr(base, name)}


def _patch_sqlite(native: Any) -> None:
    connect = native.connect

    @functools.lru_cache(maxsize=None)
    def watched(base: Any) -> Any:
        # A statement in SQLite waits for nothing but the disk, and for that only when it commits.
        commit = round_trip("commit", base.commit, lambda db: db.in_transaction)
        leave = round_trip("commit", base.__exit__, lambda db, *_: db.in_transaction)

        def close(db: Any) -> None:
            connection = followed.get(id(db))
            # Without a transaction, a statement commits by itself.
            try:
                if connection and db.total_changes and db.execute("PRAGMA database_list").fetchone()[2]:
                    connection.note_write()
            except Exception:
                pass
            base.close(db)
            if connection:
                connection.close()

        members = {
            "close": named_like(base.close, close),
            "commit": lambda db: (commit if db.in_transaction else base.commit)(db),
            "__exit__": lambda db, *error: (leave if db.in_transaction else base.__exit__)(db, *error),
        }
        return _subclass(base, members)

    usual = watched(native.Connection)

    def with_factory(*values: Any, **named: Any) -> Any:
        if connections.state.is_connecting and len(values) < 6:
            factory = named.get("factory")
            if factory is None or isinstance(factory, type):
                named["factory"] = watched(factory) if factory else usual
        return connect(*values, **named)

    counted = connecting("sqlite3.connect", named_like(connect, with_factory))
    for name in ("_sqlite3", "sqlite3", "sqlite3.dbapi2"):
        if getattr(sys.modules.get(name), "connect", None) is connect:
            sys.modules[name].connect = counted  # type: ignore[attr-defined]


def _patch_psycopg2(psycopg2: Any) -> None:
    connect, extensions = psycopg2._connect, psycopg2.extensions

    @functools.lru_cache(maxsize=None)
    def watched_cursor(base: Any) -> Any:
        return _subclass(
            base, _statements(base, "execute", "executemany", "callproc", "copy_expert", "copy_from")
        )

    @functools.lru_cache(maxsize=None)
    def watched(base: Any) -> Any:
        def cursor(db: Any, *values: Any, **named: Any) -> Any:
            factory = named.get("cursor_factory") or db.cursor_factory or extensions.cursor
            # A subclass of the user's may choose the cursor's class in its own `cursor`.
            if len(values) < 2 and isinstance(factory, type) and base.cursor is extensions.connection.cursor:
                named["cursor_factory"] = watched_cursor(factory)
            return base.cursor(db, *values, **named)

        return _subclass(
            base, {"cursor": cursor, "close": noting_close(base.close), **_statements(base, "commit")}
        )

    def with_factory(dsn: Any, connection_factory: Any = None, **named: Any) -> Any:
        factory = connection_factory or extensions.connection
        is_watched = connections.state.is_connecting and isinstance(factory, type)
        return connect(
            dsn, connection_factory=watched(factory) if is_watched else connection_factory, **named
        )

    psycopg2._connect = connecting("psycopg2.connect", with_factory)


def _patch(owner: Any, members: dict[str, Any]) -> None:
    for name, member in members.items():
        setattr(owner, name, member)


def _patch_psycopg(psycopg: Any) -> None:
    kind = psycopg.Connection
    connect = classmethod(connecting("psycopg.connect", kind.connect.__func__))
    _patch(kind, {"connect": connect, "close": noting_close(kind.close), **_statements(kind, "commit")})
    _patch(psycopg.Cursor, _statements(psycopg.Cursor, "execute", "executemany"))
    psycopg.connect = kind.connect


def _patch_mysqlclient(module: Any) -> None:
    kind = module.Connection
    initialise = connecting("MySQLdb.connect", kind.__init__, is_initialiser=True)
    _patch(
        kind,
        {"__init__": initialise, "close": noting_close(kind.close), **_statements(kind, "query", "commit")},
    )


def _patch_grpc(module: Any) -> None:
    kind = module.Channel
    _patch(
        kind,
        {
            "__init__": connecting("grpc.Channel", kind.__init__, is_initialiser=True),
            "_close": noting_close(kind._close),
        },
    )


def _patch_kafka(kafka: Any) -> None:
    for name in ("Producer", "Consumer"):
        base = getattr(kafka, name)
        members = {"__init__": connecting(f"confluent_kafka.{name}", base.__init__, is_initialiser=True)}
        if hasattr(base, "close"):
            members["close"] = noting_close(base.close)
        watched = _subclass(base, members)
        # A class that the driver imported by name is unpickled from the native module.
        for module in (kafka, kafka.cimpl):
            setattr(module, name, watched)


def _patch_connect(module: Any) -> None:
    module.connect = connecting(f"{module.__name__}.connect", module.connect)


def _reconnecting(kind_name: str, close_name: str, use_name: str) -> Callable[[Any], None]:
    """For a client that opens a new connection without a word when it is used after its `close`."""

    def patch(module: Any) -> None:
        kind = getattr(module, kind_name)
        close, use = getattr(kind, close_name), getattr(kind, use_name)

        def noted_close(client: Any, *values: Any) -> Any:
            result = close(client, *values)
            probe = task.current
            # A client on a pool of the user's only gives its connection back.
            if probe and probe.sites and getattr(client, "auto_close_connection_pool", True):
                vars(client)["_partscope_closed_in"] = probe.facts["id"]
            return result

        def noted_use(client: Any, *values: Any, **named: Any) -> Any:
            probe = task.current
            if probe and vars(client).get("_partscope_closed_in") == probe.facts["id"]:
                probe.misuse("used-after-close", next(iter(user_places(sys._getframe(1))), None))
            return use(client, *values, **named)

        _patch(kind, {close_name: named_like(close, noted_close), use_name: named_like(use, noted_use)})

    return patch


PATCHES: dict[str, Callable[[Any], None]] = {
    "ssl": sockets.patch_ssl,
    "_sqlite3": _patch_sqlite,
    "psycopg2": _patch_psycopg2,
    "psycopg": _patch_psycopg,
    "MySQLdb.connections": _patch_mysqlclient,
    "grpc._channel": _patch_grpc,
    "confluent_kafka": _patch_kafka,
    "pyodbc": _patch_connect,
    "pymssql": _patch_connect,
    "cx_Oracle": _patch_connect,
    "duckdb": _patch_connect,
}
FOR_PROGRAMS = {
    "requests.sessions": _reconnecting("Session", "close", "request"),
    "redis.client": _reconnecting("Redis", "close", "execute_command"),
}
# Drivers whose wrapper did not fit the version that is installed.
unpatched: list[str] = []


def install(follows_calls: bool) -> None:
    sockets.patch_socket(follows_calls)
    for name, patch in {**PATCHES, **(FOR_PROGRAMS if follows_calls else {})}.items():
        after_import(name, patch, functools.partial(unpatched.append, name))


def unseen() -> dict[str, list[str]]:
    """The packages that are loaded and cannot be watched: at all, and for their round trips."""
    return {
        "unseen": [name for name in UNSEEN if name in sys.modules] + unpatched,
        "unseenRoundTrips": [name for name in WITHOUT_ROUND_TRIPS if name in sys.modules],
    }
