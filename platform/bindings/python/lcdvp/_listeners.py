"""Passes violations and words on to the user's functions."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any

from ._library import VIOLATION_TEXTS, ViolationListener, WordListener, decoded, library
from ._values import Violation, Word


def violation_of(raw: Any) -> Violation:
    texts = {name: decoded(getattr(raw, name)) for name in VIOLATION_TEXTS}
    return Violation(**texts, time_ps=raw.time, count=raw.count, waived=raw.waived)


def _word_of(raw: Any) -> Word:
    fields = {decoded(raw.field_names[at]): raw.field_values[at] for at in range(raw.field_count)}
    return Word(raw.time, raw.write, raw.rs, raw.value, raw.lost, raw.chip,
                decoded(raw.instruction), decoded(raw.meaning), fields, decoded(raw.text))


class Listeners:
    """They are called only once the C call has returned, so that they may use it, or raise."""

    def __init__(self, device: int) -> None:
        self._device = device
        self._waiting: deque[tuple[Callable[[Any], object], object]] = deque()
        self._functions: dict[object, list[Callable[[Any], object]]] = {}
        self._callbacks: list[object] = []  # C holds no reference to them.

    def on_violation(self, function: Callable[[Violation], object]) -> None:
        self._add(function, ViolationListener, library.lcdvp_on_violation, violation_of)

    def on_word(self, function: Callable[[Word], object]) -> None:
        self._add(function, WordListener, library.lcdvp_on_word, _word_of)

    def _add(self, function: Any, kind: Any, install: Any, value_of: Any) -> None:
        if not callable(function):
            raise TypeError(f"a listener must be a function, not {function!r}")
        functions, waiting = self._functions.setdefault(kind, []), self._waiting
        functions.append(function)
        if len(functions) > 1:
            return

        def hear(context: object, raw: Any) -> None:
            value = value_of(raw.contents)
            waiting.extend((each, value) for each in functions)

        self._callbacks.append(kind(hear))
        install(self._device, self._callbacks[-1], None)

    def tell(self) -> None:
        while self._waiting:
            function, value = self._waiting.popleft()
            function(value)
