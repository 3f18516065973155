"""Results that are numbers."""

from __future__ import annotations

import html
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, overload

from ._fields import items
from ._process import InputError, Json, Output
from ._results import Result

if TYPE_CHECKING:
    from mpmath import mpc, mpf
    from numpy import complex128, float64
    from numpy.typing import NDArray
    from pandas import DataFrame
    from sympy import Basic


class Value(Result):
    """A number with its error. float(), complex() and the methods convert it."""

    @property
    def real(self) -> Decimal:
        if self.get("value") is None:
            raise InputError("this result has no single value; its fields are " + ", ".join(self))
        top, _, bottom = str(self["value"]).partition("/")
        return Decimal(top) / Decimal(bottom) if bottom else Decimal(top)

    @property
    def imag(self) -> Decimal:
        return Decimal(str(self.get("imaginary", 0)))

    @property
    def error(self) -> Decimal:
        return Decimal(str(self.get("error", 0)))

    @property
    def proven(self) -> bool:
        """Whether the error is a proven bound, and not an estimate."""
        return self.get("proven") is True or self.get("accuracy") in ("proven", "exact")

    @property
    def exact(self) -> Fraction | None:
        """The value, if it is known to be a fraction."""
        if "exact" not in self:
            return None
        top, _, bottom = str(self["exact"]).partition("/")
        return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __float__(self) -> float:
        if self.imag:
            raise TypeError("the value is not real: use complex()")
        return float(self.real)

    def _digits(self) -> int:
        return max(15, *(len(part.as_tuple().digits) for part in (self.real, self.imag)))

    def mpmath(self) -> mpf | mpc:
        """Keeps all digits, whatever mpmath's precision is."""
        import mpmath

        def rounded(x: Decimal | Fraction) -> mpf:
            if isinstance(x, Fraction):
                return mpmath.mpf(x.numerator) / x.denominator
            sign, digits, exponent = x.as_tuple()
            return int(Decimal((sign, digits, 0))) * mpmath.mpf(10) ** exponent

        with mpmath.workdps(max(mpmath.mp.dps, self._digits() + 5)):
            return mpmath.mpc(rounded(self.real), rounded(self.imag)) if self.imag else rounded(self.exact or self.real)

    def sympy(self) -> Basic:
        import sympy

        if self.exact is not None:
            return sympy.Rational(self.exact.numerator, self.exact.denominator)
        x = self.mpmath()
        return sympy.Float(x.real, self._digits()) + sympy.I * sympy.Float(x.imag, self._digits())

    def _as_input(self) -> str:
        real = self.get("exact") or self.real
        return f"({real})+({self.imag})*sqrt(-1)" if self.imag else str(real)

    def _sympy_(self) -> Basic:
        return self.sympy()

    def _mpmath_(self, precision: int, rounding: str) -> mpf | mpc:
        return self.mpmath()

    def __repr__(self) -> str:
        if self.get("value") is None:
            return super().__repr__()
        if "exact" in self:
            return str(self["exact"])
        number = f"{self.real}{self.imag:+}j" if self.imag else str(self.real)
        return f"{number} (error {self.error:.1e}, {'proven' if self.proven else 'estimated'})"


def cell(value: Json) -> object:
    """Returns a field as pandas should hold it."""
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, str):
        top, _, bottom = value.partition("/")
        try:
            return float(Decimal(top) / Decimal(bottom or 1))
        except ArithmeticError:
            return value
    return value


class Table(Sequence[Value]):
    """Rows, each a `Value` with the point at which it was taken."""

    def __init__(self, output: Output) -> None:
        self._rows = [Value(Output(row, (), True)) for row in items(output.data) or [output.data]]
        self.notes = output.notes

    @overload
    def __getitem__(self, index: int) -> Value: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Value]: ...

    def __getitem__(self, index: int | slice) -> Value | Sequence[Value]:
        return self._rows[index]

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(key for row in self for key in row))

    def numpy(self, column: str = "value") -> NDArray[float64] | NDArray[complex128]:
        """Returns a column, rounded to float64. The values are complex if one is."""
        import numpy

        if column == "value" and "imaginary" in self.columns:
            return numpy.array([complex(row) for row in self], dtype=numpy.complex128)
        return numpy.array([cell(row[column]) for row in self], dtype=numpy.float64)

    def pandas(self) -> DataFrame:
        """Returns all columns, with the numbers rounded to float64."""
        import pandas

        frame = pandas.DataFrame([{key: value if key == "exact" else cell(value) for key, value in row.items()} for row in self])
        return frame.assign(value=self.numpy()).drop(columns="imaginary") if "imaginary" in self.columns else frame

    def _cells(self) -> list[list[str]]:
        columns = self.columns
        return [list(columns), *([str(row.get(key, "")) for key in columns] for row in self)]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in cells)

    def _repr_html_(self) -> str:
        def line(tag: str, row: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in row) + "</tr>"

        head, *body = self._cells()
        return f'<table class="tex2jax_ignore mathjax_ignore">{line("th", head)}{"".join(line("td", row) for row in body)}</table>'
