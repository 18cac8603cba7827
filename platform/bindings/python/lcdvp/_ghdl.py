"""Gives a tristate port back to the design under GHDL 2.0.

Its VPI makes every write a force, and has no release. So this finds the kernel's record of each
wire, and clears the flag. The layouts are those of grt-vpi.ads and grt-signals.ads.
"""

from __future__ import annotations

import ctypes
from ctypes import c_char_p, c_int, c_uint8, c_void_p
from typing import Any

import cocotb

from ._library import Error

_WIRES_IN_CALLBACK, _VALUE_POINTER_IN_WIRE, _FLAGS_IN_WIRE = 88, 32, 45
_EFFECTIVE_VALUE_IS_FORCED = 0x02
_CB_VALUE_CHANGE, _CB_READ_WRITE_SYNCH, _VPI_BIN_STR_VAL, _VPI_SIM_TIME = 1, 6, 1, 2
_STD_ULOGIC = "UX01ZWLH-"

_Routine = ctypes.CFUNCTYPE(c_int, c_void_p)


class _Callback(ctypes.Structure):
    _fields_ = [("reason", c_int), ("routine", _Routine), ("object", c_void_p), ("time", c_void_p),
                ("value", c_void_p), ("index", c_int), ("user_data", c_void_p)]


class _Value(ctypes.Structure):
    _fields_ = [("format", c_int), ("text", c_char_p)]


def lacks_release() -> bool:
    return cocotb.SIM_NAME == "GHDL" and int(cocotb.SIM_VERSION.split(".")[0]) < 6


def _pointer_at(address: int) -> int:
    return c_void_p.from_address(address).value or 0


class Releaser:
    # GHDL may call one back after its test has ended.
    _all: dict[str, Releaser] = {}

    @classmethod
    def of(cls, signal: Any) -> Releaser:
        if not cocotb.SIM_VERSION.startswith("2.0.0 ") or ctypes.sizeof(c_void_p) != 8:
            raise Error(
                f"GHDL {cocotb.SIM_VERSION} cannot give {signal._path} back to the design after a "
                "read; use split ports, or put an lcdvp_display into the design")
        if signal._path not in cls._all:
            cls._all[signal._path] = cls(signal)
        return cls._all[signal._path]

    def __init__(self, signal: Any) -> None:
        self._vpi = ctypes.PyDLL(None)
        self._vpi.vpi_handle_by_name.restype = self._vpi.vpi_register_cb.restype = c_void_p
        self._routine = _Routine(self._finish)
        self._is_releasing = False
        self._handle = c_void_p(self._vpi.vpi_handle_by_name(signal._path.encode(), None))
        watch = self._call_back(_CB_VALUE_CHANGE) if self._handle else None
        if not watch:
            raise Error(f"GHDL cannot force {signal._path}; name a whole port or signal")
        wires = _pointer_at(watch + _WIRES_IN_CALLBACK)
        self._wires = [_pointer_at(wires + 8 * place) for place in range(len(signal))]
        self._vpi.vpi_remove_cb(c_void_p(watch))

    def _call_back(self, reason: int) -> int | None:
        at_once = (c_int * 6)(_VPI_SIM_TIME)
        callback = _Callback(reason, self._routine, self._handle, ctypes.addressof(at_once))
        made: int | None = self._vpi.vpi_register_cb(ctypes.byref(callback))
        return made

    def _design_drives(self) -> str:
        return "".join(_STD_ULOGIC[c_uint8.from_address(wire).value] for wire in self._wires)

    def _shown(self) -> str:
        places = (_pointer_at(wire + _VALUE_POINTER_IN_WIRE) for wire in self._wires)
        return "".join(_STD_ULOGIC[c_uint8.from_address(place).value] for place in places)

    def keep_forced(self) -> None:
        self._is_releasing = False

    def release(self) -> None:
        """Forces the design's own drive, so that it sees the change, and then lifts the force."""
        self._is_releasing = True
        value = _Value(_VPI_BIN_STR_VAL, self._design_drives().encode())
        self._vpi.vpi_put_value(self._handle, ctypes.byref(value), None, 0)
        self._call_back(_CB_READ_WRITE_SYNCH)

    def _finish(self, cause: object) -> int:
        if self._is_releasing and self._shown() != self._design_drives():
            self.release()
        elif self._is_releasing:
            for wire in self._wires:
                c_uint8.from_address(wire + _FLAGS_IN_WIRE).value &= ~_EFFECTIVE_VALUE_IS_FORCED
        return 0
