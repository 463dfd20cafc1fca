"""Runs native functions, standing in for the little of MicroPython's runtime that they call.

Layouts and slot numbers are those of py/nativeglue.h, py/objfun.h and py/bc.h for .mpy 6.3.
"""

import struct
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rp2040py.rp2040 import RP2040

from tests.rigs.thumb.mpy import ASSEMBLY, FUNCTION_TABLE, compile_native

_RAM, _HEAP_END, _STACK_TOP = 0x20000000, 0x2003E000, 0x20040000
_SLOTS = 50
# Runtime calls land on a "bx lr" each, above the stack; the last one ends the run.
_STUBS = _STACK_TOP
_EXIT = _STUBS + 2 * _SLOTS
_AFTER_ASSEMBLY = 0  # a stub that is free, because this slot holds None
_NONE, _FALSE, _TRUE = 6, 14, 30
_LOAD = 4  # MP_OBJ_SENTINEL, in place of a value to store
_OBJECT, _BOOL, _INT, _UINT = range(4)
_FENCE = b"\xa5" * 32
_MASK = 0xFFFFFFFF

_compiled = cache(compile_native)


class KernelFault(Exception):
    """The code did something that on a board would allocate, crash or corrupt memory."""


@dataclass
class Outcome:
    result: object
    cycles: int  # of the kernels' own instructions; the runtime's are not counted
    runtime_calls: int


def _signed(word):
    return (word ^ 0x80000000) - 0x80000000


class ThumbCore:
    """Functions are given as CPython sees them, and so are the globals that they refer to."""

    def __init__(self, replacements=None):
        """`replacements` maps a global function to the one that a Pico has in its place."""
        self._replacements = replacements or {}
        self._chip = RP2040()
        self._registers = self._chip.core.registers
        self._write(_STUBS, b"\x70\x47" * (_SLOTS + 1))
        self._runtime = {
            _AFTER_ASSEMBLY: self._after_assembly,
            3: self._from_object,
            4: self._to_object,
            5: self._swap_globals,
            7: self._load_global,
            15: self._subscript,
            16: lambda word, *_: self._from_object(word, _BOOL),
            27: self._call,
            32: lambda *_: 0,  # nlr_push: nothing has been raised
            33: lambda *_: 0,  # nlr_pop
            46: lambda a, b, _: _signed(a) // self._divisor(b),
            47: lambda a, b, _: _signed(a) % self._divisor(b),
        }

    def run(self, function, *arguments, max_cycles=50_000_000):
        """Calls the function's Thumb code. Buffers are changed in place, as by the real call."""
        self._free, self._globals, self._tuples = _RAM, 0, {}
        self._buffers, self._functions, self._contexts, self._names = {}, {}, {}, []
        stubs = [_STUBS + 2 * slot + 1 for slot in range(3, _SLOTS)]
        self._table = self._words([_NONE, _FALSE, _TRUE, *stubs])
        registers, step = self._registers, self._chip.core.execute_instruction
        registers[13], registers[14] = _STACK_TOP, _EXIT | 1
        target = self._box(function)
        boxed = self._words([self._box(argument) for argument in arguments])
        registers[0] = self._call(target, len(arguments), boxed)
        cycles = calls = 0
        while (pc := registers[15] & ~1) != _EXIT:
            if pc >= _STUBS:
                calls += 1
                self._serve((pc - _STUBS) // 2)
            cycles += step()
            if cycles > max_cycles:
                raise KernelFault(f"still running after {max_cycles} cycles")
        self._copy_back()
        return Outcome(self._unbox(registers[0]), cycles, calls)

    def _serve(self, slot):
        if slot not in self._runtime:
            raise KernelFault(f"calls mp_fun_table[{slot}], so is not plain integer code")
        registers = self._registers
        registers[0] = self._runtime[slot](registers[0], registers[1], registers[2]) & _MASK

    # Memory

    def _write(self, address, data):
        self._chip.sram[address - _RAM : address - _RAM + len(data)] = bytearray(data)

    def _read(self, address, size):
        return bytes(self._chip.sram[address - _RAM : address - _RAM + size])

    def _place(self, data):
        address = self._free
        self._free += (len(data) + 11) & ~7
        assert self._free <= _HEAP_END, "more data than an RP2040 has RAM for"
        self._write(address, data)
        return address

    def _words(self, words):
        return self._place(struct.pack(f"<{len(words)}I", *words))

    def _copy_back(self):
        for address, buffer in self._buffers.values():
            view = memoryview(buffer).cast("B")
            fences = (address - len(_FENCE), address + len(view))
            if any(self._read(fence, len(_FENCE)) != _FENCE for fence in fences):
                raise KernelFault(f"wrote outside a buffer of {len(view)} bytes")
            if (contents := self._read(address, len(view))) != view:
                if view.readonly:
                    raise KernelFault("wrote to a bytes object")
                view[:] = contents

    # Objects: a small integer is tagged as on the board, and a buffer is its own address.

    def _box(self, value):
        if value is None or isinstance(value, bool):
            return {None: _NONE, False: _FALSE, True: _TRUE}[value]
        if isinstance(value, int):
            if not -(2**30) <= value < 2**30:
                raise KernelFault(f"{value} crosses a call but is not a 31-bit small integer")
            return (value << 1 | 1) & _MASK
        if callable(value):
            return self._box_function(getattr(value, "__wrapped__", value))
        if isinstance(value, tuple):
            address = self._words([0])
            self._tuples[address] = [self._box(item) for item in value]
            return address
        if id(value) not in self._buffers:
            address = self._place(_FENCE + bytes(value) + _FENCE) + len(_FENCE)
            self._buffers[id(value)] = (address, value)
        return self._buffers[id(value)][0]

    def _unbox(self, word):
        if word & 1:
            return _signed(word) >> 1
        objects = {_NONE: None, _FALSE: False, _TRUE: True} | dict(self._buffers.values())
        return objects[word]

    def _box_function(self, function):
        for address, (_, _, known) in self._functions.items():
            if known is function:
                return address
        source = getattr(function, "__code__", None)
        module = source and _compiled(Path(source.co_filename))
        if not module or function.__name__ not in module.functions:
            raise KernelFault(f"uses {function.__name__}, which is not a native function")
        kind, code = module.functions[function.__name__]
        entry = self._place(code)
        address = self._words([0, self._context(module, function.__globals__), 0, entry])
        self._functions[address] = (kind, entry, function)
        return address

    def _context(self, module, namespace):
        if id(module) not in self._contexts:
            first = len(self._names)
            self._names += [(namespace, name) for name in module.names]
            names = struct.pack(f"<{len(module.names)}H", *range(first, len(self._names)))
            constants = self._words([self._constant(value) for value in module.constants])
            globals_id = len(self._contexts) + 1
            self._contexts[id(module)] = self._words(
                [0, globals_id, self._place(names), constants]
            )
        return self._contexts[id(module)]

    def _constant(self, value):
        if value is FUNCTION_TABLE:
            return self._table
        if isinstance(value, int) and not -(2**30) <= value < 2**30:
            return 0  # a long integer, which _from_object refuses
        return 0 if value is ... else self._box(value)

    # The runtime

    def _from_object(self, word, kind, _=None):
        if not word:
            raise KernelFault("uses a constant that is neither a small integer nor bytes")
        if kind == _OBJECT:
            return word
        if kind == _BOOL:
            return int(bool(self._unbox(word)))
        if word & 1 or word in (_FALSE, _TRUE):
            return int(self._unbox(word))
        if kind in (_INT, _UINT) or word == _NONE:
            raise KernelFault(f"cannot convert {type(self._unbox(word)).__name__} to an integer")
        return word

    def _to_object(self, word, kind, _):
        if kind == _OBJECT:
            return word
        return self._box(bool(word) if kind == _BOOL else _signed(word) if kind == _INT else word)

    def _swap_globals(self, new, *_):
        if new in (0, self._globals):
            return 0
        old, self._globals = self._globals or -1, new
        return old

    def _load_global(self, index, *_):
        namespace, name = self._names[index]
        if name not in namespace:
            raise KernelFault(f"uses {name or 'a built-in name'}, not a global of its module")
        value = namespace[name]
        return self._box(self._replacements.get(value, value) if callable(value) else value)

    def _subscript(self, address, index, value):
        if address in self._tuples and value == _LOAD:
            return self._tuples[address][self._unbox(index)]
        view, index = memoryview(self._unbox(address)), self._unbox(index)
        if not 0 <= index < len(view):
            raise KernelFault(f"index {index} is outside a buffer of {len(view)} items")
        address += index * view.itemsize
        if value == _LOAD:
            return self._box(struct.unpack(view.format, self._read(address, view.itemsize))[0])
        self._write(address, struct.pack(view.format, self._unbox(value)))
        return _NONE

    def _call(self, function, count, arguments):
        """Jumps to a function, which returns straight to the caller."""
        kind, entry, _ = self._functions[function]
        registers = self._registers
        values = [function, count, 0, arguments]
        if kind == ASSEMBLY:
            words = struct.unpack(f"<{count}I", self._read(arguments, 4 * count))
            values = [self._from_object(word, None) & _MASK for word in words] + [0] * 4
            self._caller, registers[14] = registers[14], _STUBS + 2 * _AFTER_ASSEMBLY + 1
        registers[1], registers[2], registers[3], registers[15] = *values[1:4], entry
        return values[0]

    def _after_assembly(self, word, *_):
        self._registers[14] = self._caller
        return self._box(_signed(word))

    def _divisor(self, word):
        if not word:
            raise KernelFault("divides by zero")
        return _signed(word)
