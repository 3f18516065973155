"""Runs the commands, and turns their exit codes into exceptions."""

from __future__ import annotations

import json
import math
import os
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational, Real
from pathlib import Path
from typing import Dict, List, NoReturn, Protocol, Union, runtime_checkable

Json = Union[None, bool, int, Decimal, str, List["Json"], Dict[str, "Json"]]


class StaircaseError(Exception):
    """A command gave no result."""


class InputError(StaircaseError, ValueError):
    """The input is malformed, or past a stated limit."""


class ComputationError(StaircaseError):
    """The input is sound, but there is no result, the time ran out, or a check failed.

    `partial` holds what the command wrote all the same, such as the other points of a grid.
    """

    def __init__(self, message: str, partial: Json = None) -> None:
        super().__init__(message)
        self.partial = partial


@dataclass(frozen=True)
class Output:
    """The JSON that a command wrote, its messages, and whether it ended well."""

    data: Json
    notes: tuple[str, ...]
    done: bool

    def required(self) -> Output:
        if not self.done:
            raise ComputationError("\n".join(self.notes) or "the command was stopped", self.data)
        return self


def program(name: str) -> str:
    return str(Path(__file__).parent / "bin" / (name + (".exe" if os.name == "nt" else "")))


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, Mapping)) and getattr(value, "ndim", None) != 0


@runtime_checkable
class HasParts(Protocol):
    real: object
    imag: object


def spell_binary(value: object) -> str:
    """Writes a number of mpmath or SymPy exactly, or as its shortest decimal if it is no more precise than a float."""
    import mpmath

    if type(value).__name__ == "constant":
        raise InputError(f"{value!r} has no digits of its own: write it as a string, such as 'pi'")
    sign, mantissa, exponent, bits = getattr(value, "_mpf_")
    if bits < 0:
        return str(value)
    number = -int(mantissa) if sign else int(mantissa)
    precision = getattr(value, "_prec", mpmath.mp.prec)
    if bits <= precision <= 53 and -900 < exponent < 0:
        x = math.ldexp(number, exponent)
        return next(text for text in (f"{x:.{digits}g}" for digits in range(1, 18)) if mpmath.mpf(text, prec=precision) == x)
    if abs(exponent) > 100_000:
        return f"{spell(number)}*2^({exponent})"
    return spell(number << exponent) if exponent >= 0 else f"{spell(number)}/{spell(1 << -exponent)}"


def spell_float(value: Real) -> str:
    """Writes a float as its shortest decimal, and exactly if it is whole or longer than Python's."""
    try:
        exact = Fraction(*getattr(value, "as_integer_ratio")())
    except (AttributeError, OverflowError, ValueError):
        return str(value)
    if exact.denominator == 1:
        return spell(exact.numerator)
    return str(value) if exact == float(value) else f"{spell(exact.numerator)}/{spell(exact.denominator)}"


def spell(value: object) -> str:
    """Writes a value as the commands read it. A float stands for its shortest decimal."""
    if isinstance(value, Mapping) and hasattr(value, "_as_input"):
        return str(value._as_input())
    if isinstance(value, Mapping):
        return ",".join(f"{name}={spell(v)}" for name, v in value.items())
    if (isinstance(value, Complex) and not isinstance(value, Real) or hasattr(value, "_mpc_")) and isinstance(value, HasParts):
        return f"({spell(value.real)})+({spell(value.imag)})*sqrt(-1)"
    if type(value).__module__.startswith("sympy.") and hasattr(value, "free_symbols") and not is_list(value):
        from ._sympy import text_of

        return text_of(value)
    if hasattr(value, "_mpi_"):
        raise InputError(f"{value} is an interval: give one number")
    if hasattr(value, "_mpf_"):
        return spell_binary(value)
    if isinstance(value, Real) and not isinstance(value, Rational):
        return spell_float(value)
    if isinstance(value, bytes):
        raise InputError("give text as str, not as bytes")
    if isinstance(value, Iterable) and is_list(value):
        return ",".join(map(spell, value))
    if isinstance(value, int) and not isinstance(value, bool):
        return format(Decimal(value), "f")  # str refuses long integers
    return str(value)


def run(name: str, words: Sequence[str], flags: Mapping[str, object], text: str | None = None) -> Output:
    """Runs a command with a text on its standard input. On KeyboardInterrupt the command is killed."""
    line = [program(name), *words]
    for key, value in flags.items():
        if key in ("format", "o", "explain", "h", "help", "version"):
            raise InputError(f"{key} changes what the command writes: run the command {name} itself for that")
        if key == "timeout" and isinstance(value, (int, float)):
            value = f"{value:f}s"
        if value is not None:
            line.append(f"-{key.rstrip('_').replace('_', '-')}={spell(value)}")
    try:
        ended = subprocess.run([*line, "-format=json"], input=(text or "").encode(), capture_output=True)
    except ValueError as error:
        raise InputError(str(error)) from error
    except OSError as error:
        raise ComputationError(f"{name} could not be started: {error}") from error
    notes = tuple(note.removeprefix(name + ": ") for note in ended.stderr.decode(errors="replace").splitlines())
    if ended.returncode == 2:
        raise InputError("\n".join(notes))
    try:
        data: Json = json.loads(ended.stdout, parse_float=Decimal, parse_int=lambda digits: int(Decimal(digits)))
    except ValueError:
        return Output(None, notes, False).required()
    return Output(data, notes, ended.returncode == 0)


def main() -> NoReturn:
    """Stands for the command by whose name it is called."""
    line = [program(Path(sys.argv[0]).stem), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(line))
    os.execv(line[0], line)
