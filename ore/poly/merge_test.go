package poly

import "testing"

// The degrees reach the top bits of the fields, and the coefficients the end of a word.
func TestMergingAgreesWithTheSchoolbook(t *testing.T) {
	var products, quotients, refusals int
	for seed := range uint64(3000) {
		s := newSource(seed, []int{1, 2, 3, 16}[seed%4], []int{1, 3, 7, 9, 15}[seed%5], []int{1, 3, 28, 29, 30, 31, 60}[seed%7])
		a, b := align(s.poly(9), s.poly(20))
		want := schoolbook(a, b)
		if got, ok := mulMerging(&a, &b); ok {
			expect(t, "product", got, want)
			products++
		}
		if a.Len() < 2 {
			continue
		}
		for spoilt, p := range []Poly{want, want.Add(s.poly(1))} { // a does not divide a monomial
			p, q := align(p, a)
			switch got, outcome := quoMerging(&p, &q); {
			case outcome == overflowed:
			case (outcome == divided) != (spoilt == 0):
				t.Fatalf("%v over %v has the outcome %d", p, q, outcome)
			case outcome == divided:
				expect(t, "quotient", got, b)
				quotients++
			default:
				refusals++
			}
		}
	}
	if min(products, quotients, refusals) < 500 {
		t.Errorf("only %d products, %d quotients and %d refusals were merged", products, quotients, refusals)
	}
}

func TestRenamingAgreesWithHorner(t *testing.T) {
	forSeeds(t, 200, 5, 4, func(t *testing.T, s source) {
		p, names, values := s.poly(20), append([]string{"a", "z"}, s.vars...), map[string]Poly{}
		var rs []replacement
		for i, j := range s.Perm(len(names))[:1+s.IntN(len(s.vars))] {
			values[s.vars[i]] = Var(names[j])
			rs = append(rs, replacement{s.vars[i], Var(names[j]), one, p.Degree(s.vars[i])})
		}
		expect(t, "renamed", p.Subst(values), p.horner(rs))
	})
}

func TestMemoTellsApartWhatSharesASlot(t *testing.T) {
	var m memo[string]
	for round := range 2 {
		for n := range int64(3 * memoSlots) {
			if p := Var("x").Add(Int(n)); m.get(p, Poly.String) != p.String() {
				t.Fatalf("round %d: %v gets the value of another", round, p)
			}
		}
	}
	calls := 0
	for _, p := range []Poly{Var("y").Pow(2), Var("y").Pow(2).Add(Var("a")).Sub(Var("a"))} {
		m.get(p, func(Poly) string { calls++; return "" })
	}
	if calls != 1 {
		t.Errorf("one polynomial in two rings took %d calls", calls)
	}
}
