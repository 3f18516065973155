package mimo

import (
	"math/big"
	"testing"
)

func TestShortDecimalsAreReduced(t *testing.T) {
	for _, text := range []string{"0.0", "-0.25", "+7559.40", "186.426", "12", "1.5e-3", "0.0000000000000625", "99999999999999999.9", "-9999999999999999.5"} {
		want, _ := new(big.Rat).SetString(text)
		if got := decimal(text).rat(); got.String() != want.String() {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
