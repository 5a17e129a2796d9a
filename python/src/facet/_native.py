"""Calls into the Go library."""

import ctypes
import json
import os
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from ._errors import BudgetError, FacetError, InternalError

_library = ctypes.CDLL(str(Path(__file__).with_name("libfacet.so")))
_library.facet_call.argtypes, _library.facet_call.restype = [ctypes.c_char_p], ctypes.c_void_p
_library.facet_free.argtypes, _library.facet_free.restype = [ctypes.c_void_p], None
_library.facet_release.argtypes, _library.facet_release.restype = [ctypes.c_int64], None

# Go's threads do not survive a fork, so a call in the child could hang.
_process = os.getpid()

_ERRORS = {"budget": BudgetError, "internal": InternalError}


def call(op: str, **arguments: object) -> Any:
    if os.getpid() != _process:
        raise FacetError('facet cannot be used after a fork; use multiprocessing.get_context("spawn")')
    pointer = _library.facet_call(json.dumps({"op": op, **arguments}).encode())
    try:
        answer = json.loads(ctypes.string_at(pointer))
    finally:
        _library.facet_free(pointer)
    if "error" in answer:
        raise _ERRORS.get(answer.get("kind"), FacetError)(answer["error"])
    return answer["value"]


def release(handle: int) -> None:
    if os.getpid() == _process:
        _library.facet_release(handle)


def call_interruptibly(op: str, **arguments: object) -> Any:
    """Works in another thread, since Python handles no signal during a foreign call."""
    job = call("job")
    outcome: Future[Any] = Future()

    def work() -> None:
        try:
            outcome.set_result(call(op, handle=job, **arguments))
        except Exception as error:
            outcome.set_exception(error)

    try:
        worker = threading.Thread(target=work, daemon=True)
        worker.start()
        while not outcome.done():
            worker.join(0.1)  # a signal that one of Go's threads receives does not end a wait
        return outcome.result()
    finally:
        release(job)
