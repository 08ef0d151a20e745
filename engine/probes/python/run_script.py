"""What spark-submit runs for an unchanged script: the script, as `__main__`, with the probe hooked in."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import threading
import types
from contextlib import suppress
from typing import Any

sys.dont_write_bytecode = True

from partscope.errors import describe  # noqa: E402
from partscope.hooks import Hooks  # noqa: E402
from partscope.link import Link  # noqa: E402
from partscope.source import annotated  # noqa: E402
from partscope.task import PassConfig  # noqa: E402


def end_as_python_would(script: types.ModuleType) -> None:
    """This process never exits in the usual way, and the script may count on that to flush its files."""
    threading._shutdown()  # type: ignore[attr-defined]
    atexit._run_exitfuncs()
    vars(script).clear()
    gc.collect()


def run_script(path: str, arguments: list[str], folder: str) -> dict[str, Any]:
    hooks = Hooks(folder, PassConfig("script"))
    script = sys.modules["__main__"] = types.ModuleType("__main__")
    script.__file__ = path
    sys.argv, sys.path[0] = [path, *arguments], os.path.dirname(path)
    link.follow_progress()
    failure = None
    try:
        with open(path, "rb") as file:
            exec(compile(file.read(), path, "exec", dont_inherit=True), vars(script))
    except SystemExit as ending:
        failure = describe(ending) if ending.code else None
    except BaseException as error:
        failure = describe(error)
    if not link.was_interrupted:
        end_as_python_would(script)
    with suppress(AttributeError):
        hooks.context.stop()
    return {
        "contexts": [{**one, "reports": annotated(one["reports"])} for one in hooks.contexts],
        "failure": None if link.was_interrupted else failure,
    }


link = Link()
link.serve(run_script)
