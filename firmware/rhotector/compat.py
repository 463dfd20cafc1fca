"""Lets viper code run unchanged under CPython.

MicroPython's compiler treats `const`, `micropython.viper`, `.native` and the pointer types by
name, whatever they are bound to, so these stand-ins cost the board nothing. Viper code must give
the same result on the board (32 bits), on the unix port (64 bits) and under CPython. So:

- no intermediate value overflows 32 bits, unless only its low bits are kept;
- arguments and results lie within +-2**30, beyond which a call would allocate;
- the unix port's pointers load words unsigned, so a value within +-2**29 is loaded as
  `((words[i] + _BIAS) & _MASK) - _BIAS`.

Keep `native` to plain functions: a native generator gave garbage on an emulated MicroPython 1.25.
A call costs about as much as a hundred operations, so the sweep's kernels are few and long.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable
    from typing import TypeAlias, TypeVar

    _Function = TypeVar("_Function", bound=Callable[..., object])
    ptr8: TypeAlias = bytearray
    ptr16: TypeAlias = "array[int]"
    ptr32: TypeAlias = "array[int]"
else:
    ptr16 = ptr32 = object

    def ptr8(buffer: bytes) -> bytes:
        return buffer


def const(value: int) -> int:
    return value


class micropython:
    @staticmethod
    def viper(function: "_Function") -> "_Function":
        return function

    native = viper
