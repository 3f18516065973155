"""One function for each command."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ._fields import items, record
from ._formula import Formula, Symbols
from ._numbers import Table, Value
from ._process import InputError, Output, is_list, run, spell
from ._results import Equation, Proof, Result, Solution, System

if TYPE_CHECKING:
    import sympy


def symbols_of(formula: str | sympy.Basic, unknown_function: bool = False) -> Symbols:
    if isinstance(formula, str) or not hasattr(formula, "free_symbols"):
        return Symbols()
    from . import _sympy

    return _sympy.symbols_of(formula, unknown_function)


def declared(symbols: Symbols, flags: Mapping[str, object]) -> Mapping[str, object]:
    """Adds to some flags the signs with which symbols were declared, and the one integer among them as the variable."""
    if not symbols.free:
        return flags
    from ._sympy import signs

    integers = [name for name, symbol in symbols.free.items() if symbol.is_integer]
    if len(integers) == 1 and not any(flags.get(key) for key in ("shift", "diff", "qshift", "sum", "integral")):
        flags = {**flags, "shift": integers[0]}
    given = [spell(flags["assume"])] if flags.get("assume") else []
    return {**flags, "assume": ", ".join(given + signs(symbols)) or None}


def staircase(command: str, formula: str | sympy.Basic, flags: Mapping[str, object]) -> Output:
    return run("staircase", [command, "@-"], flags, spell(formula))


def reviewed(output: Output, claim: sympy.Basic, symbols: Symbols, flags: Mapping[str, object]) -> Output:
    """Withdraws a refutation whose point a SymPy claim does not speak of."""
    from ._sympy import objection

    data = record(output.data)
    example = record(data.get("counterexample"))
    point = {name: str(value) for name, value in record(example.get("parameters")).items()}
    named = [spell(flags[key]) for key in ("shift", "diff", "qshift") if flags.get(key)]
    for name in named or [name for name in symbols.free if name not in point]:
        point.setdefault(name, str(example.get("at") or name))
    doubt = objection(claim, point)
    if not doubt:
        return output
    return replace(output, data={"verdict": "undecided", "reason": f"{data['reason']}, but {doubt}"}, notes=output.notes[:-1])


def with_ranges(output: Output, statement: str | sympy.Basic, symbols: Symbols) -> Output:
    """Adds a note if SymPy would read a range of a statement differently at some small integers."""
    if isinstance(statement, str) or not symbols.constants:
        return output
    from ._sympy import runs_backwards

    if not any(runs_backwards(statement, dict.fromkeys(symbols.free.values(), n)) for n in range(3)):
        return output
    return replace(output, notes=(*output.notes, "a range that runs backwards is read as empty, where SymPy counts it negatively"))


def prove(claim: str | sympy.Basic, **flags: object) -> Proof:
    """Proves or refutes 'LEFT = RIGHT', or SymPy's Eq. Name the variable by shift="n", diff="x" or qshift="n".

    The signs of SymPy's symbols are assumed. A claim that is refuted or undecided raises nothing: see the verdict.
    """
    if spell(claim) in ("True", "False"):
        raise InputError(f"the claim has already become {claim}: write Eq(left, right, evaluate=False), or a string")
    symbols, certificate = symbols_of(claim), None
    with tempfile.TemporaryDirectory() as folder:
        file = Path(str(flags.pop("certificate", None) or Path(folder, "certificate.json")))
        given = declared(symbols, flags)
        output = staircase("prove", claim, {**given, "certificate": file})
        verdict = record(output.data).get("verdict")
        if verdict == "refuted" and symbols.free:
            output = reviewed(output, claim, symbols, given)
        elif verdict not in ("refuted", "undecided"):
            output.required()
            certificate = file.read_text(encoding="utf-8") if file.exists() else None
    proof = Proof(with_ranges(output, claim, symbols), symbols)
    proof.claim, proof.certificate = Formula(spell(claim)), certificate
    return proof


def check(certificate: str, *, strict: bool = True) -> list[Result]:
    """Checks the text of a certificate file, and raises if it fails. With strict, it fails if anything is assumed."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "certificate.json")
        file.write_text(certificate, encoding="utf-8")
        output = run("staircase", ["check", str(file)], {"strict": strict}).required()
    return [Result(Output(report, output.notes, True)) for report in items(output.data)]


def telescope(formula: str | sympy.Basic, **flags: object) -> Equation:
    """Finds the recurrence or the differential equation of a sum or an integral, and its closed form if it has one."""
    symbols = symbols_of(formula)
    return Equation(with_ranges(staircase("telescope", formula, declared(symbols, flags)).required(), formula, symbols), symbols)


def evaluate(formula: str | sympy.Basic, at: Mapping[object, object] | None = None, **flags: object) -> Value | Table:
    """Evaluates a formula, as evaluate("besselj(0,x)", {"x": 2}, digits=50). Lists of values give a table."""
    if symbols_of(formula).constants:
        from ._sympy import text_of

        formula = text_of(formula, signed_ranges=True)
    output = staircase("eval", formula, {"set": at or None, **flags}).required()
    listed = any(map(is_list, (at or {}).values()))
    return Table(output) if listed or isinstance(output.data, list) else Value(output)


def solve(equation: str | sympy.Basic, *, to: object, init: object = None, **flags: object) -> Value | Solution:
    """Solves a linear equation from its initial values, up to a point. If `to` is the variable, it gives a closed form."""
    symbols = Symbols(symbols_of(equation, unknown_function=True).free, constants=True)
    output = staircase("solve", equation, {"to": to, "init": init, **flags}).required()
    return Solution(output, symbols) if "closed_form" in record(output.data) else Value(output)


def guess(terms: Iterable[object] | str, **flags: object) -> Equation:
    """Guesses a recurrence in n for exact terms; or another equation, with diff="x", algebraic="x" or qshift="n"."""
    if not any(flags.get(key) for key in ("shift", "diff", "qshift", "algebraic")):
        flags["shift"] = "n"
    return Equation(run("staircase", ["guess", "-"], flags, spell(terms)).required())


def factor(operator: str | sympy.Basic, **flags: object) -> Result:
    """Writes an operator as a product. The result's "factors" come leftmost first."""
    symbols = symbols_of(operator, unknown_function=True)
    return Result(staircase("factor", operator, flags).required(), symbols)


def asymptotic(sequence: str | sympy.Basic, **flags: object) -> Result:
    """Expands a formula in n, or a recurrence with init=..., for large n."""
    symbols = symbols_of(sequence, unknown_function=True)
    return Result(staircase("asymptotic", sequence, flags).required(), symbols)


def derive(measure: str, definitions: str | None = None, **flags: object) -> System | Table:
    """Derives the system of one of the paper's measures, or of a function in the text of a definitions file.

    With set={"N": 3, ...} and at={"z": [1, 10]} it gives the function's values.
    """
    if measure == "all":
        raise InputError("derive takes one measure at a time")
    with tempfile.TemporaryDirectory() as folder:
        if definitions is not None:
            flags["input"] = file = Path(folder, "definitions.def")
            file.write_text(definitions, encoding="utf-8")
        output = run("odegen", [], {"measure": measure, **flags}).required()
    return Table(output) if flags.get("at") else System(output)


def zf(measure: str, **flags: object) -> Table:
    """Evaluates a measure of a MIMO receiver, as zf("outage", nr=6, nt=4, k_db=7, as_=52, tau_db=8.2, snr_db=[10, 20])."""
    return Table(run("zf", [measure], flags).required())
