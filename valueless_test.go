package staircase

import (
	"errors"
	"testing"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/telescoping"
)

func TestASideWithoutValueIsNeitherProvedNorRefuted(t *testing.T) {
	for _, claim := range []string{
		"qpochhammer(1,q,inf)*sum(1/qpochhammer(q,q,k),k,0,inf) = 0",
		"qpochhammer(1,q,inf)*sum(1/qpochhammer(q,q,k),k,0,inf) = 1",
		"binomial(n,n+1)*sum(1/k,k,1,inf) = 1",
		"sin(pi)*integral(1/x,x,0,1) = 1",
		"sum(1/k,k,1,inf)-sum(1/k,k,1,inf) = 1",
		"sum(1/k,k,1,inf)^0 = 2",
		"qpochhammer(1,q,inf)*sum(q^(k^2-k)/(qpochhammer(q,q,k)*qpochhammer(1,q,k)),k,0,inf) = 1",
		"1/(1/binomial(3,n)) = binomial(3,n)",
		"1/(1/pochhammer(-3,n)) = pochhammer(-3,n)",
		"sum(1/k,k,1,inf) = sum(1/k,k,1,inf)+1",
	} {
		r, err := Prove(t.Context(), ProveRequest{Claim: claim})
		if err == nil && r.Verdict != telescoping.Undecided || err != nil && !errors.Is(err, ErrInput) {
			t.Errorf("%s: %v, %v", claim, r.Verdict, err)
		}
	}
	if r, err := Prove(t.Context(), ProveRequest{Claim: "n*sum(1/k^2,k,1,inf) = 1"}); err != nil || r.Verdict != telescoping.Refuted {
		t.Errorf("0 times a series that converges: %v, %v", r.Verdict, err)
	}
}

func TestASequenceWithoutValuesIsBadInput(t *testing.T) {
	for _, formula := range []string{"1/pochhammer(-5,n)", "gamma(n)*gamma(-n)"} {
		_, err := Annihilate(t.Context(), AnnihilateRequest{Formula: formula, Variables: []ore.Generator{{Var: "n", Shift: true}}})
		if !errors.Is(err, ErrInput) {
			t.Errorf("%s: %v", formula, err)
		}
	}
}
