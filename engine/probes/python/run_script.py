"""What spark-submit runs for an unchanged script: the script, as `__main__`, with the probe hooked in."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import threading
import types
from base64 import b64decode
from contextlib import suppress
from pathlib import Path
from typing import Any

sys.dont_write_bytecode = True

from partscope import actions, operators, overlay  # noqa: E402
from partscope.connect import ConnectHooks  # noqa: E402
from partscope.errors import describe  # noqa: E402
from partscope.hooks import Hooks  # noqa: E402
from partscope.imports import after_import  # noqa: E402
from partscope.link import Link  # noqa: E402
from partscope.pass_config import PassConfig  # noqa: E402
from partscope.program_facts import gathered, note_schemas  # noqa: E402


def end_as_python_would(script: types.ModuleType) -> None:
    """This process never exits in the usual way, and the script may count on that to flush its files."""
    threading._shutdown()  # type: ignore[attr-defined]
    atexit._run_exitfuncs()
    vars(script).clear()
    gc.collect()


def run_script(
    path: str, arguments: list[str], folder: str, compares_output: bool, rewrites: list[dict[str, str]]
) -> dict[str, Any]:
    contents = [(one["path"], b64decode(one["original"]), b64decode(one["rewrite"])) for one in rewrites]
    modules = [(os.path.basename(one[0]), one[1], one[2]) for one in contents if one[0] != path]
    overlay.install(modules)
    hooks = Hooks(folder, PassConfig("script", overlay=modules))
    note_schemas()
    hooks.install()
    hooks.log_new_contexts()
    connect = ConnectHooks(hooks)

    def watch_connect(_: Any) -> None:
        connect.install()
        if compares_output:
            actions.follow_connect()

    after_import(
        "pyspark.sql.connect.session", watch_connect, lambda: operators.unwatched.add("Spark Connect")
    )
    if compares_output:
        actions.follow()
    script = sys.modules["__main__"] = types.ModuleType("__main__")
    script.__file__ = path
    sys.argv, sys.path[0] = [path, *arguments], os.path.dirname(path)
    link.follow_progress()
    failure = None
    try:
        text = next((one[2] for one in contents if one[0] == path), None) or Path(path).read_bytes()
        code = compile(text, path, "exec", dont_inherit=True)
        operators.sources[path] = overlay.show_as(path, text)
        exec(code, vars(script))
    except SystemExit as ending:
        failure = describe(ending) if ending.code else None
    except BaseException as error:
        failure = describe(error)
    if not link.was_interrupted:
        end_as_python_would(script)
    connect.finish()
    with suppress(AttributeError):
        hooks.context.stop()
    return {**gathered(hooks.contexts, compares_output), "failure": None if link.was_interrupted else failure}


link = Link()
link.serve(run_script)
