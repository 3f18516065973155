"""Tests of the installed wheel."""

from __future__ import annotations

import math
import os
import signal
import subprocess
import sys
import time
import unittest
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import sympy

import pystaircase as sc

VANDERMONDE = "sum(binomial(n,k)^2,k,0,n) = binomial(2*n,n)"
n, k = sympy.symbols("n k", integer=True)


def one(result: object) -> sc.Value:
    assert isinstance(result, sc.Value), result
    return result


class Statements(unittest.TestCase):
    def test_verdicts(self) -> None:
        proved, refuted = sc.prove(VANDERMONDE), sc.prove(VANDERMONDE + "+1")
        self.assertEqual((proved.verdict, refuted.verdict), ("proved", "refuted"))
        self.assertEqual((bool(proved), bool(refuted)), (True, False))
        self.assertIn(r"\binom{2\,n}{n}", proved._repr_markdown_())

    def test_a_forged_certificate_fails(self) -> None:
        certificate = str(sc.prove(VANDERMONDE).certificate)
        self.assertEqual(sc.check(certificate)[0]["assumed"], [])
        with self.assertRaises(sc.ComputationError):
            sc.check(certificate.replace("binomial(2*n,n)", "binomial(3*n,n)"))

    def test_sympy_in_and_out(self) -> None:
        found = sc.telescope(sympy.Sum(sympy.binomial(n, k) ** 2, (k, 0, n)))
        assert found.closed_form and found.operator
        self.assertEqual(found.closed_form.sympy(), sympy.binomial(2 * n, n))
        self.assertEqual([c.sympy() for c in found.coefficients], [-4 * n - 2, n + 1])
        self.assertEqual(found.conditions, ("n >= 0",))
        self.assertIn("S_{n}", found.operator.latex())

    def test_the_sign_of_a_symbol_is_assumed(self) -> None:
        for a, verdict in ((sympy.Symbol("a", positive=True), "proved"), (sympy.Symbol("a", negative=True), "refuted")):
            claim = sympy.Eq(sympy.Abs(a, evaluate=False), a, evaluate=False)
            self.assertEqual(sc.prove(claim).verdict, verdict)

    def test_names_and_fractions_survive(self) -> None:
        self.assertEqual(sc.Formula("lambda+sp/3+1/2").sympy(), sympy.Symbol("lambda") + sympy.Symbol("sp") / 3 + sympy.S.Half)

    def test_guess_and_closed_form(self) -> None:
        self.assertEqual(sc.guess(math.comb(2 * i, i) for i in range(12)).operator, "(n+1)*Sn-4*n-2")
        solution = sc.solve("Sn^2-Sn-1", init=[0, 1], to="n")
        assert isinstance(solution, sc.Solution) and solution.closed_form
        self.assertEqual(solution.closed_form.sympy().subs("n", 10).expand(), 55)

    def test_factor_and_asymptotic(self) -> None:
        self.assertEqual(sc.factor("Dx^2-1")["orders"], [1, 1])
        self.assertAlmostEqual(float(str(sc.asymptotic("binomial(2*n,n)")["constant"])), math.pi ** -0.5)

    def test_a_system(self) -> None:
        system = sc.derive("f", "f(x) = sum(x^k/k!^2, k, 0, inf)")
        assert isinstance(system, sc.System)
        x = sympy.Symbol("x")
        self.assertEqual(system.sympy("x"), sympy.Matrix([[0, 1], [1 / x, -1 / x]]))
        self.assertIn("pmatrix", system._repr_markdown_())


class SymPyKeepsItsMeaning(unittest.TestCase):
    def test_names_of_constants_are_refused(self) -> None:
        for name in ("e", "Pi", "Catalan", "EulerGamma", "oo"):
            self.assertRaisesRegex(sc.InputError, "another name", sc.evaluate, sympy.Symbol(name) + 1, {name: 2})
        self.assertRaises(sc.InputError, sc.evaluate, sympy.Function("gamma")(3))
        self.assertEqual(one(sc.evaluate(sympy.Symbol("mu") + 1, {"mu": 2})).exact, 3)

    def test_statements_are_about_real_values(self) -> None:
        w = sympy.Symbol("w", complex=True)
        self.assertRaises(sc.InputError, sc.prove, sympy.Eq(abs(w) ** 2, w ** 2))

    def test_a_counterexample_must_be_one(self) -> None:
        for m, verdict in ((sympy.Symbol("m", even=True), "undecided"), (n, "refuted")):
            self.assertEqual(sc.prove(sympy.Eq(sympy.Sum((-1) ** k, (k, 0, m)), 1)).verdict, verdict)
        self.assertEqual(sc.prove(sympy.Eq(sympy.Sum(1, (k, 5, n)), n - 4)).verdict, "undecided")

    def test_ranges_that_run_backwards(self) -> None:
        for e in (sympy.Sum(k, (k, 5, n)), sympy.Product(k, (k, 5, n))):
            for last in (2, 4, 7):
                self.assertEqual(one(sc.evaluate(e, {n: last})).sympy(), e.subs(n, last).doit())

    def test_an_infinite_range_that_runs_backwards(self) -> None:
        self.assertEqual(float(one(sc.evaluate(sympy.Sum(2 ** -k, (k, sympy.oo, 0))))), -1)

    def test_an_inner_range_that_runs_backwards_is_noted(self) -> None:
        j = sympy.Symbol("j", integer=True)
        for first, notes in ((2, 1), (1, 0)):
            found = sc.telescope(sympy.Sum(sympy.binomial(n, k) * sympy.Sum(1, (j, first, k)), (k, 0, n)))
            self.assertEqual(sum("backwards" in note for note in found.notes), notes)

    def test_a_bound_symbol_captures_no_namesake(self) -> None:
        claim = sympy.Eq(sympy.Sum(sympy.Symbol("k"), (k, 1, n)), n * (n + 1) / 2)
        self.assertRaisesRegex(sc.InputError, "two different", sc.prove, claim)

    def test_a_number_is_read_at_its_own_precision(self) -> None:
        with mpmath.workdps(50):
            for x in (1 + mpmath.mpf(2) ** -40, 1 + sympy.Float(2, 50) ** -40):
                self.assertEqual(one(sc.evaluate("(x-1)*2^40", {"x": x})).exact, 1)
        for x in (mpmath.mpf("0.1"), sympy.Float("0.1"), sympy.Float("0.1", 5), numpy.float32(0.1), sc.evaluate("1/10")):
            self.assertEqual(one(sc.evaluate("x", {"x": x})).exact, Fraction(1, 10))
        step = numpy.finfo(numpy.longdouble).eps
        self.assertAlmostEqual(float(one(sc.evaluate("x-1", {"x": 1 + step}))) / float(step), 1, delta=0.1)
        self.assertEqual(complex(one(sc.evaluate("x", {"x": numpy.complex64(0.5 + 0.2j)}))), 0.5 + 0.2j)

    def test_long_numbers_lose_no_digit(self) -> None:
        near = one(sc.evaluate("1+exp(-70)", digits=50))
        for x in (near.mpmath(), near.sympy()):
            self.assertAlmostEqual(float(one(sc.evaluate("log(x-1)", {"x": x}))), -70)
        for x in (2.0 ** 70, mpmath.mpf(2 ** 53 - 1), sympy.Float(2 ** 53 - 1, 15), numpy.float32(134217744), sympy.Integer(10) ** 5000):
            self.assertEqual(one(sc.evaluate("x", {"x": x})).exact, int(x))
        self.assertRaises(sc.InputError, sc.evaluate, "x", {"x": mpmath.pi})
        self.assertAlmostEqual(one(sc.evaluate("pi", digits=5000)).sympy(), math.pi)


class Numbers(unittest.TestCase):
    def test_all_digits_arrive(self) -> None:
        value = one(sc.evaluate("sum(1/k^2,k,1,inf)", digits=60)).mpmath()
        with mpmath.workdps(70):
            self.assertLess(abs(value - mpmath.pi ** 2 / 6), 1e-59)

    def test_exact_values(self) -> None:
        self.assertEqual(one(sc.evaluate("x+y", {"x": 0.1, "y": Fraction(1, 3)})).exact, Fraction(13, 30))
        self.assertEqual(one(sc.solve("Sn-n-1", init=1, to=2000)).exact, math.factorial(2000))
        self.assertEqual(one(sc.solve("(n+1)*Sn-1", init=1, to=3)).sympy(), sympy.Rational(1, 6))

    def test_complex_values(self) -> None:
        value = one(sc.solve("Dx-1", init=[1], to=1j))
        self.assertAlmostEqual(complex(value), complex(math.cos(1), math.sin(1)))
        self.assertRaises(TypeError, float, value)

    def test_a_grid(self) -> None:
        x = numpy.linspace(0, 1, 5)
        table = sc.evaluate("exp(x)", {"x": x})
        assert isinstance(table, sc.Table)
        numpy.testing.assert_allclose(table.numpy(), numpy.exp(x), rtol=1e-15)
        self.assertEqual(list(table.pandas()["x"]), list(x))

    def test_the_papers_table(self) -> None:
        table = sc.zf("outage", nr=6, nt=4, k_db=7, as_=52, theta_c=5, tau_db=8.2, ebn0_db=[15, 25], digits=4)
        self.assertEqual([float(row) for row in table], [1.527e-2, 2.145e-5])


class Failures(unittest.TestCase):
    def test_bad_input_is_told_from_failure(self) -> None:
        self.assertRaises(sc.InputError, sc.prove, "sum(( = 1")
        self.assertRaises(sc.InputError, sc.evaluate, "1", digitz=3)
        self.assertRaises(sc.InputError, sc.prove, sympy.Eq(n, n))
        self.assertRaisesRegex(sc.ComputationError, "diverges", sc.evaluate, "sum(1/k,k,1,inf)")

    def test_the_other_points_are_not_lost(self) -> None:
        with self.assertRaises(sc.ComputationError) as caught:
            sc.evaluate("1/x", {"x": [0, 2]})
        self.assertIn("1/2", str(caught.exception.partial))

    def test_a_formula_names_no_file(self) -> None:
        with self.assertRaises(sc.InputError) as caught:
            sc.evaluate("@" + __file__)
        self.assertNotIn("Tests of", str(caught.exception))

    @unittest.skipUnless(sys.platform == "linux", "it reads /proc")
    def test_an_interrupt_stops_the_command(self) -> None:
        script = "import pystaircase; pystaircase.telescope('sum(binomial(n,k)^40,k,0,n)')"
        with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as python:
            children = Path(f"/proc/{python.pid}/task/{python.pid}/children")
            while not (child := children.read_text().split()) and python.poll() is None:
                time.sleep(0.01)
            time.sleep(0.3)
            os.kill(python.pid, signal.SIGINT)
            self.assertIn(b"KeyboardInterrupt", python.communicate()[1])
        status = Path(f"/proc/{child[0]}/stat")
        for _ in range(3000):
            try:
                if status.read_text().split()[2] == "Z":
                    return
            except OSError:
                return
            time.sleep(0.01)
        self.fail("the command runs on")

    def test_nothing_else_is_imported(self) -> None:
        script = "import sys, pystaircase; pystaircase.evaluate('pi'); print({'sympy', 'numpy', 'mpmath', 'pandas'} & set(sys.modules))"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", script]).strip(), b"set()")
