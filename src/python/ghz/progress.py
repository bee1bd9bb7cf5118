"""Progress and Ctrl-C, during a call to the library."""
import ctypes
import sys
import threading
import time
import types
from typing import Any, Callable, Generator, Optional, Union

from .errors import InputError

Progress = Union[None, bool, Callable[[float], object]]

# The library's callback is a generator's `send`, and its context is the generator. A pending
# KeyboardInterrupt is then raised inside that generator's `try`. In a function it would be raised
# on entry, before any `try`, and ctypes would discard it.
CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.py_object, ctypes.c_double)(
    types.GeneratorType.send)


class Bar:
    """On standard error: a bar in a terminal or a notebook, and otherwise ever rarer lines."""

    def __init__(self, label: str, at_once: bool) -> None:
        self.label, self.start, self.is_shown = label, time.monotonic(), False
        self.is_live = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self.due = 0.0 if at_once else 1.0 if self.is_live else 10.0

    def __call__(self, fraction: float) -> None:
        elapsed = time.monotonic() - self.start
        if elapsed < self.due or not sys.stderr:
            return
        self.due = elapsed + (0.2 if self.is_live else min(max(elapsed, 10), 600))
        self.is_shown = True
        text = f"{self.label} [{'#' * int(20 * fraction):20}] {fraction:4.0%}, {elapsed:.0f} s"
        print(f"\r{text}" if self.is_live else f"{text}\n", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self.is_shown and self.is_live:
            print(f"\r{'':{len(self.label) + 40}}\r", end="", file=sys.stderr, flush=True)


class Watch:
    """`arguments` are a ghz_progress and its context. What stopped the work is raised on exit."""

    def __init__(self, progress: Progress, label: str) -> None:
        is_main = threading.current_thread() is threading.main_thread()
        self.show: Optional[Callable[[float], object]] = None
        if progress is True or (progress is None and is_main):
            self.show = Bar(label, at_once=progress is True)
        elif callable(progress):
            self.show = progress
        elif progress not in (None, False):
            raise InputError(f"progress must be True, False or a function, not {progress!r}")
        self.caught: Optional[BaseException] = None
        self.listener = self.listen()
        next(self.listener)
        # Signals come to the main thread alone. The others need not take the GIL for them.
        self.arguments: tuple[Any, Any] = (
            (CALLBACK, self.listener) if is_main or self.show else (None, None))

    def listen(self) -> Generator[int, float, None]:
        try:
            while True:
                fraction = yield 0
                if self.show:
                    self.show(fraction)
        except GeneratorExit:
            return
        except BaseException as caught:
            self.caught = caught
        while True:
            yield 1

    def __enter__(self) -> "Watch":
        return self

    def __exit__(self, *_: object) -> None:
        self.listener.close()
        if isinstance(self.show, Bar):
            self.show.erase()
        if self.caught is not None:
            raise self.caught from None
