"""Declares the functions of <lcdvp/lcdvp.h> to ctypes."""

import ctypes
from ctypes import (
    POINTER, c_bool, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_uint, c_uint16,
    c_uint32, c_uint64, c_void_p,
)
from pathlib import Path
from typing import Any

NEVER = 2**63 - 1


class Error(ValueError):
    """A call that does not suit the board. A driver's mistake is a violation instead."""


class Levels(ctypes.Structure):
    _fields_ = [(name, c_uint32) for name in ("high", "driven", "unknown")]


class Info(ctypes.Structure):
    _fields_ = [
        ("board", c_char_p), ("chip", c_char_p), ("bus", c_char_p), ("data_lines", c_int),
        ("word_bits", c_int), ("chips", c_int), ("pins", c_uint32), ("reset_pulse", c_int64),
        ("ready_at", c_int64), ("inputs", c_uint32), ("outputs", c_uint32),
    ]


VIOLATION_TEXTS = (
    "rule", "severity", "symbol", "message", "requirement", "source", "advice", "where", "text",
)


class RawViolation(ctypes.Structure):
    _fields_ = [
        *((name, c_char_p) for name in VIOLATION_TEXTS),
        ("time", c_int64), ("count", c_uint64), ("waived", c_bool),
    ]


class RawWord(ctypes.Structure):
    _fields_ = [
        ("time", c_int64), ("write", c_bool), ("rs", c_bool), ("lost", c_bool), ("chip", c_int),
        ("value", c_uint16), ("instruction", c_char_p), ("meaning", c_char_p), ("text", c_char_p),
        ("field_count", c_size_t), ("field_names", POINTER(c_char_p)),
        ("field_values", POINTER(c_int)),
    ]


Locator = ctypes.CFUNCTYPE(None, c_void_p, c_void_p, c_size_t)
ViolationListener = ctypes.CFUNCTYPE(None, c_void_p, POINTER(RawViolation))
WordListener = ctypes.CFUNCTYPE(None, c_void_p, POINTER(RawWord))

# The pins that are no part of the bus. On the serial bus, RS is such an input.
INPUTS = {"kin": 0xFF, "osc1": 1 << 8, "rs": 1 << 16}
OUTPUTS = {
    "kst": 0xF, "ports": 0x70, "irq_n": 1 << 7,
    "cl1": 1 << 8, "cl2": 1 << 9, "d": 1 << 10, "m": 1 << 11, "comd": 1 << 12,
}

_WORDS = [POINTER(c_int64), c_bool, c_bool, POINTER(c_uint16), c_size_t]
_MESSAGE = [POINTER(c_int64), c_int64, c_uint, c_char_p, c_size_t]

# Each has its result, and then the arguments that follow the device.
_DEVICE_FUNCTIONS: dict[str, list[Any]] = {
    "describe": [POINTER(Info)],
    "write_words": [c_int, *_WORDS],
    "read_words": [c_int, *_WORDS],
    "encode": [POINTER(c_uint16), c_char_p, POINTER(c_size_t)],
    "write": [c_int, c_int64, c_bool, c_uint16],
    "read": [c_int32, c_int64, c_bool],
    "select_chips": [c_int, c_uint],
    "select": [c_int, c_int64, c_bool],
    "shift": [c_int, c_int64, c_bool],
    "i2c_write": [c_int, *_MESSAGE],
    "i2c_read": [c_int, *_MESSAGE],
    "peek": [c_int, c_uint64],
    "pin_named": [c_int64, c_char_p],
    "set_pins": [c_int, c_int64, Levels],
    "get_pins": [c_int64, c_int64, POINTER(Levels)],
    "follow_wires": [c_int64, c_int64, Levels, c_uint32, POINTER(Levels)],
    "set_inputs": [c_int, c_int64, Levels],
    "get_outputs": [c_int64, c_int64, c_uint32, POINTER(c_uint32)],
    "volts": [c_int, c_int64, c_char_p, POINTER(c_double)],
    "grey": [c_int, c_int64, c_char_p, c_char_p, POINTER(c_double)],
    "set_reset": [c_int, c_int64, c_bool],
    "set_key": [c_int, c_int64, c_int, c_int, c_bool],
    "adjust": [c_int, c_int64, c_char_p, c_double],
    "inject_fault": [c_int, c_char_p],
    "clear_faults": [c_int],
    "text": [c_char_p, c_int64],
    "picture": [c_void_p, c_int64, c_int, POINTER(c_int), POINTER(c_int)],
    "png": [c_void_p, c_int64, c_int, POINTER(c_size_t)],
    "snapshot": [c_char_p, c_int64],
    "passed": [c_int, c_int64, c_bool],
    "check": [c_char_p, c_int64, c_bool],
    "finish": [c_int, c_int64, c_bool],
    "count": [c_int64, c_int64, c_char_p],
    "on_violation": [c_int, ViolationListener, c_void_p],
    "on_word": [c_int, WordListener, c_void_p],
    "violation_count": [c_int64],
    "violation_at": [POINTER(RawViolation), c_size_t],
    "waive": [c_int, c_char_p],
    "report": [c_char_p, c_int64, c_char_p],
    "set_locator": [c_int, Locator, c_void_p],
    "save": [c_void_p, c_int64, POINTER(c_size_t)],
    "load": [c_int64, c_char_p, c_size_t],
}


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise Error(f"{text!r} holds a NUL character")
    return text.encode(errors="surrogateescape")


def _raise_on_failure(result: Any, function: Any, arguments: Any) -> Any:
    is_number = function.restype in (c_int, c_int32, c_int64)
    if (result == -1) if is_number else (not result and result != b""):
        raise Error(decoded(library.lcdvp_error()))
    return result


def _declare(name: str, result: Any, *arguments: Any) -> None:
    function = getattr(library, f"lcdvp_{name}")
    function.restype = result
    function.argtypes = arguments
    function.errcheck = _raise_on_failure


# PyDLL keeps the interpreter's lock, so that two threads are never in one device at once.
library = ctypes.PyDLL(str(Path(__file__).with_name("liblcdvp_c.so")))
library.lcdvp_error.restype = c_char_p
library.lcdvp_close.restype = None
library.lcdvp_close.argtypes = [c_void_p]
_declare("open", c_void_p, c_char_p, POINTER(c_char_p))
for _name, (_result, *_arguments) in _DEVICE_FUNCTIONS.items():
    _declare(_name, _result, c_void_p, *_arguments)
