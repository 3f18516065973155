package trial

import "testing"

func TestThinLayersAtAnEndAreSeen(t *testing.T) {
	for _, left := range []string{"integral(1+10^30*exp(-10^30*y),y,0,1)", "integral(1+10^20*exp(10^20*y),y,-1,0)", "integral(exp(-y)+10^30*exp(-10^30*y),y,0,inf)"} {
		expect(t, statement(t, left+" = 2", "", "-"), Quick, Agrees)
		expect(t, statement(t, left+" = 1", "", "-"), Quick, Fails)
	}
}
