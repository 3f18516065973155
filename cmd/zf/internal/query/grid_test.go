package query

import (
	"math/big"
	"strings"
	"testing"
)

func TestLists(t *testing.T) {
	for _, c := range []struct {
		p          Param
		text, want string
	}{
		{KDB, "0,7.0,+14", "0 7 14"},
		{KDB, "0:0.1:0.7", "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7"},
		{KDB, "[−3 dB, 1:3]", "-3 1 2 3"},
		{KDB, "0.3:-0.3:-0.7", "0.3 0 -0.3 -0.6"},
		{KDB, "5:1:5", "5"},
		{S, "1e-300:1e-300:3e-300", "1e-300 2e-300 3e-300"},
		{AS, "52°", "52"},
		{Target, "1%,1E-05", "0.01 1e-5"},
		{Samples, "1e6", "1000000"},
		{PSK, "BPSK,qpsk,8", "2 4 8"},
		{Stream, "1:2,SUM", "1 2 sum"},
		{RT, `C:\a,b.csv`, `C:\a,b.csv`},
	} {
		list, err := c.p.ParseList(c.text)
		if got := strings.Join(list.Values(), " "); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}

func TestBadLists(t *testing.T) {
	for _, c := range []struct {
		p          Param
		text, want string
	}{
		{KDB, "0:1e-12:10", "limit of 1000000 points"},
		{KDB, "1:1000000,0", "limit of 1000000 points"},
		{KDB, "1e-9000:1:5", "limit of 60 digits"},
		{KDB, "0:0:5", "step is 0"},
		{KDB, "0:30:5", "start:step:stop"},
		{KDB, "5:1:0", "start:step:stop"},
		{KDB, "1,,2", "empty"},
		{KDB, "nan", "want a number"},
		{KDB, "0x10", "want a number"},
		{KDB, "1e999999999", "out of range"},
		{KDB, "-inf", "Rayleigh"},
		{K, "7dB", "use -k-db"},
		{AS, "7dB", "unit"},
		{NR, "2:0.5:4", "whole number"},
		{NR, "0", "1 or more"},
		{Digits, "1e99", "the limit is"},
		{Method, "hmg", "did you mean hgm?"},
	} {
		if _, err := c.p.ParseList(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v; want %q", c.text, err, c.want)
		}
	}
}

func gridOf(t *testing.T, flags map[Param]string) (*Grid, error) {
	t.Helper()
	var lists [Count]List
	for p, text := range flags {
		var err error
		if lists[p], err = p.ParseList(text); err != nil {
			t.Fatal(err)
		}
	}
	return NewGrid(&lists)
}

func TestGrid(t *testing.T) {
	g, err := gridOf(t, map[Param]string{Measure: "capacity", NT: "1,3", Stream: "all,sum"})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for c := range g.Cases() {
		got = append(got, c[NT]+"/"+c[Stream])
	}
	if want := "1/1 1/sum 3/1 3/2 3/3 3/sum"; strings.Join(got, " ") != want || g.Size != len(got) {
		t.Errorf("got %v of size %d; want %s", got, g.Size, want)
	}
	for _, flags := range []map[Param]string{
		{KDB: "1:1000", AS: "1:1001"},
		{KDB: "1:1000", NT: "1001", Stream: "all"},
		{KDB: "1:1e6", AS: "1:1e6", S: "1:1e6", T: "1:1e6"},
	} {
		if _, err := gridOf(t, flags); err == nil {
			t.Errorf("%v was not refused", flags)
		}
	}
}

func FuzzList(f *testing.F) {
	for _, text := range []string{"0:0.5:3,7", "1e-5:1e-5:1e-4", "9e99999:-1e99999:0", "::", "-0", "5.:.5:6", "0e-99999:1:2"} {
		f.Add(text, uint8(KDB))
		f.Add(text, uint8(NR))
	}
	f.Fuzz(func(t *testing.T, text string, n uint8) {
		p := Param(n) % Count
		list, err := p.ParseList(text)
		if err != nil || list.Len() > 1000 {
			return
		}
		for _, value := range list.Values() {
			if again, err := p.Clean(value); err != nil || again != value {
				t.Errorf("%q gave %q, which reads back as %q, %v", text, value, again, err)
			}
			if typed, ok := new(big.Rat).SetString(text); ok && p.Info().Kind == Decimal {
				if got, _ := new(big.Rat).SetString(value); got == nil || got.Cmp(typed) != 0 {
					t.Errorf("%q became %q", text, value)
				}
			}
		}
	})
}
