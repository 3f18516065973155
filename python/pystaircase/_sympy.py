"""SymPy expressions on their way in. What would change its meaning as text is refused."""

from __future__ import annotations

from collections.abc import Mapping

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.str import StrPrinter

from ._fields import record
from ._formula import Symbols, translate
from ._process import InputError, spell, spell_binary

SIGNS = {"is_positive": ">", "is_negative": "<", "is_nonnegative": ">=", "is_nonpositive": "<="}


def text_of(e: sympy.Basic, signed_ranges: bool = False) -> str:
    """Writes an expression with all the digits of its numbers.

    A range that runs backwards is empty in Staircase. With signed_ranges it counts negatively, as in SymPy.
    """
    def number(x: sympy.Basic) -> str:
        return f"({spell_binary(x)})"

    def folded(x: sympy.Basic) -> str:
        name, text = type(x).__name__, printer.doprint(x.function)
        for k, first, last in x.limits:
            both = [(first, last)]
            if signed_ranges and not (last - first + 1).is_extended_nonnegative and first != -sympy.oo and last != sympy.oo:
                both.append((last + 1, first - 1))
            form = "{}({}, {}, {}, {})" if len(both) > 1 else "{}({}, ({}, {}, {}))"
            head = name.lower() if len(both) > 1 else name
            text = ("-" if name == "Sum" else "/").join(form.format(head, text, *map(printer.doprint, (k, a, b))) for a, b in both)
            text = f"({text})"
        return str(text)

    printer = StrPrinter()
    printer._print_Float, printer._print_Sum, printer._print_Product = number, folded, folded
    printer._print_Integer = lambda x: spell(x.p)
    printer._print_Rational = lambda x: f"{spell(x.p)}/{spell(x.q)}"
    return str(printer.doprint(e))


def symbols_of(e: sympy.Basic, unknown_function: bool) -> Symbols:
    """Returns the free symbols, once it is clear that their names will be read as names."""
    named: dict[str, sympy.Symbol] = {}
    functions = e.atoms(AppliedUndef)
    if functions and not unknown_function:
        raise InputError(f"{functions.pop()} is an undefined function")
    for symbol in e.free_symbols | e.atoms(sympy.Symbol):  # a bound one would capture its namesake
        if named.setdefault(str(symbol), symbol) != symbol:
            raise InputError(f"two different symbols are named {symbol}")
    free = {str(symbol): symbol for symbol in e.free_symbols}
    all_plain = are_names([name for name in named if name.isidentifier()])
    for name in sorted(named):
        generator = bool(functions) and name[0] in "DS" and name[1:] in free
        if generator or name in ("e", "E", "I") or not name.isidentifier() or not (all_plain or are_names([name])):
            raise InputError(f"the symbol {name} would be read as something else: give it another name")
    return Symbols(free, constants=True)


def are_names(names: list[str]) -> bool:
    long = [name for name in names if len(name) > 1]
    try:
        rows = translate([name + "**2" for name in long]) if long else []
        return [list(record(row["names"]).values()) for row in rows] == [[name] for name in long]
    except InputError:
        return False


def signs(symbols: Symbols) -> list[str]:
    """Returns the inequalities with which symbols were declared. Statements are about real values only."""
    facts: list[str] = []
    for name, symbol in sorted(symbols.free.items()):
        if symbol.is_real is False or symbol.is_complex and not symbol.is_real or not symbol.is_commutative:
            raise InputError(f"the symbol {name} is not declared real, and statements are made for real values only")
        facts += [f"{name} {sign} 0" for test, sign in SIGNS.items() if getattr(symbol, test)][:1]
    return facts


def runs_backwards(e: sympy.Basic, at: Mapping[sympy.Symbol, sympy.Basic]) -> bool:
    """Says whether some range in e has a negative length at a point, or at an end of the ranges about it."""
    if not isinstance(e, (sympy.Sum, sympy.Product)):
        return any(runs_backwards(part, at) for part in e.args)
    k, *ends = e.limits[-1]
    first, last = (end.subs(at) for end in ends)
    body = e.func(e.function, *e.limits[:-1]) if len(e.limits) > 1 else e.function
    length = last - first + 1
    return bool(length.is_extended_negative) or length != 0 and any(runs_backwards(body, {**at, k: end}) for end in (first, last))


def objection(claim: sympy.Basic, point: Mapping[str, str]) -> str | None:
    """Says why a counterexample may be none in SymPy's reading of a claim."""
    values = {s: sympy.sympify(point[str(s)], rational=True) for s in claim.free_symbols if str(s) in point}
    for symbol in sorted(claim.free_symbols, key=str):
        declared = symbol.assumptions0.items()
        if symbol in values and any(getattr(values[symbol], "is_" + fact) != holds for fact, holds in declared):
            return f"{symbol} is declared to have no such value"
    if runs_backwards(claim, values):
        return "a range runs backwards there, which SymPy does not take as empty"
    return None
