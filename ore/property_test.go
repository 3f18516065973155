package ore

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/staircase/staircase/ore/poly"
)

func drawPolynomial(t *rapid.T, a Algebra) poly.Rat {
	small := rapid.IntRange(-3, 3)
	c := integer(small.Draw(t, "constant"))
	for _, g := range a.gens {
		c = c.Add(integer(small.Draw(t, g.Var)).Mul(poly.Var(g.Var).Rat()))
	}
	return c
}

// drawFunction returns a rational function other than 0.
func drawFunction(t *rapid.T, a Algebra) poly.Rat {
	half := rat("1/2")
	return must(drawPolynomial(t, a).Add(half).Div(drawPolynomial(t, a).Sub(half)))
}

func drawOperator(t *rapid.T, a Algebra, order int) Operator {
	var terms []Term
	for k := range order + 1 {
		for _, m := range monomialsOfDegree(len(a.gens), k) {
			terms = append(terms, Term{m, drawPolynomial(t, a)})
		}
	}
	return must(a.Operator(terms...))
}

// act applies p to a rational function, by the definition.
func act(p Operator, f poly.Rat) (sum poly.Rat) {
	for _, t := range p.terms {
		h := f
		for i, g := range p.alg.gens {
			for range t.Exp[i] {
				if g.Shift {
					h = h.Shift(g.Var, 1)
				} else {
					h = h.Diff(g.Var)
				}
			}
		}
		sum = sum.Add(t.Coeff.Mul(h))
	}
	return sum
}

func annihilatorOf(a Algebra, f poly.Rat) Ideal {
	var basis []Operator
	for i := range a.gens {
		basis = append(basis, a.generator(i).Sub(a.scalar(act(a.generator(i), f).Mul(reciprocal(f)))))
	}
	return newIdeal(a, DegRevLex, basis, true)
}

func sameIdeal(a, b Ideal) bool { return slices.EqualFunc(a.Basis(), b.Basis(), Operator.Equal) }

func TestProductIsComposition(t *testing.T) {
	a := algebra("Dx Sn")
	rapid.Check(t, func(t *rapid.T) {
		p, q, f := drawOperator(t, a, 1), drawOperator(t, a, 1).scale(drawFunction(t, a)), drawFunction(t, a)
		product := p.Mul(q)
		if !act(product, f).Equal(act(p, act(q, f))) || !must(a.Parse(product.String())).Equal(product) {
			t.Fatalf("(%v)*(%v) = %v", p, q, product)
		}
	})
}

// Buchberger's algorithm and FGLM are separate routes to the same basis.
func TestBuchbergerAgreesWithFGLM(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		a := algebra(rapid.SampledFrom([]string{"Dx Dy", "Dx Sn", "Sk Sn"}).Draw(t, "algebra"))
		f, g := drawFunction(t, a), drawPolynomial(t, a).Add(rat("1/3"))
		sum := must(annihilatorOf(a, f).Sum(ctx, annihilatorOf(a, g)))
		lex := must(sum.Reorder(ctx, Lex))
		for _, p := range append(sum.Basis(), lex.Basis()...) {
			if !act(p, f).IsZero() || !act(p, g).IsZero() {
				t.Fatalf("%v does not annihilate %v and %v", p, f, g)
			}
		}
		mixed := sum.Basis()
		mixed[0] = mixed[0].Add(a.generator(1).Mul(mixed[1]))
		mixed[1] = mixed[1].Add(a.generator(0).Mul(mixed[0]))
		if !sameIdeal(must(a.Ideal(ctx, DegRevLex, mixed...)), sum) || !sameIdeal(must(a.complete(ctx, Lex, sum.Basis())), lex) {
			t.Fatalf("the routes differ for %v", sum)
		}
		if err := must(lex.System()).CheckIntegrable(); err != nil {
			t.Fatal(err)
		}
	})
}

func TestClosureOfRationalFunctions(t *testing.T) {
	ctx, a := t.Context(), algebra("Dx Sn")
	values := map[string]poly.Rat{"x": rat("1/(y+2)"), "n": rat("2*m-k+1/3")}
	rapid.Check(t, func(t *rapid.T) {
		f, g, h := drawFunction(t, a), drawPolynomial(t, a).Add(rat("1/3")), drawFunction(t, a)
		sum, p := must(annihilatorOf(a, f).Sum(ctx, annihilatorOf(a, g))), drawOperator(t, a, 1)
		for i, c := range []struct {
			Ideal
			solution poly.Rat
		}{
			{must(sum.Product(ctx, annihilatorOf(a, h))), f.Add(g).Mul(h)},
			{must(sum.Power(ctx, 2)), f.Mul(g)},
			{must(sum.Apply(ctx, p)), act(p, f.Sub(g))},
			{must(annihilatorOf(a, f).Substitute(ctx, algebra("Sk Dy Sm"), values)), must(f.Subst(values))},
		} {
			if must(c.Rank()) > 3 || slices.ContainsFunc(c.Basis(), func(p Operator) bool { return !act(p, c.solution).IsZero() }) {
				t.Fatalf("case %d: %v for %v", i, c.Ideal, c.solution)
			}
		}
	})
}

func TestEuclid(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		a := algebra(rapid.SampledFrom([]string{"Dx", "Sn"}).Draw(t, "algebra"))
		common := drawOperator(t, a, 1)
		p, q := drawOperator(t, a, 2).Mul(common), drawOperator(t, a, 1).Mul(common)
		if p.IsZero() || q.IsZero() {
			return
		}
		gcrd, lclm := must(GCRD(ctx, p, q)), must(LCLM(ctx, p, q))
		if gcrd.Order()+lclm.Order() != p.Order()+q.Order() {
			t.Fatalf("GCRD %v and LCLM %v", gcrd, lclm)
		}
		for i, c := range [][2]Operator{{p, q}, {p, gcrd}, {q, gcrd}, {gcrd, common}, {lclm, p}, {lclm, q}} {
			quo, rem, err := QuoRem(ctx, c[0], c[1])
			if err != nil || !quo.Mul(c[1]).Add(rem).Equal(c[0]) || rem.Order() >= c[1].Order() || i > 0 && !rem.IsZero() {
				t.Fatalf("(%v)/(%v) = %v, %v, %v", c[0], c[1], quo, rem, err)
			}
		}
	})
}

func TestLaplaceIsAnIsomorphism(t *testing.T) {
	a := algebra("Dt Sn")
	rapid.Check(t, func(t *rapid.T) {
		p, q := drawOperator(t, a, 2), drawOperator(t, a, 1)
		image := func(p Operator) Operator { return must(p.Laplace("t", "s")) }
		if !image(p.Mul(q)).Equal(image(p).Mul(image(q))) || !must(image(p).InverseLaplace("s", "t")).Equal(p) {
			t.Fatalf("%v and %v", p, q)
		}
	})
}
