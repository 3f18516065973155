package main

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestPaper(t *testing.T) {
	if testing.Short() {
		t.Skip("recomputes every figure")
	}
	folder := filepath.Join(t.TempDir(), "new", "results")
	succeed(t, "paper -samples 2000 -o", folder)

	links := regexp.MustCompile(`(?:href|src)="([^"]+)"`).FindAllStringSubmatch(readFile(t, folder, "index.html"), -1)
	for _, link := range links {
		if readFile(t, folder, link[1]) == "" {
			t.Errorf("%s is empty", link[1])
		}
	}
	if len(links) != 1+6*5 {
		t.Errorf("the index has %d links", len(links))
	}

	table := records(t, readFile(t, folder, "table1.csv"))
	for i, r := range table {
		// The paper's rows up to 90×60 at 52° come out to its three digits; its last row fits no spread.
		if difference := r.number("difference_percent"); i < 10 && !(math.Abs(difference) < 0.5) || i >= 16 && !(difference > 1000) {
			t.Errorf("Table I has %v", r)
		}
		if r["series_works"] != r["printed_series_works"] {
			t.Errorf("the float64 series does not fare as in the paper: %v", r)
		}
	}
	if len(table) != 18 {
		t.Errorf("Table I has %d entries", len(table))
	}

	for n := 1; n <= 6; n++ {
		exact, compared := map[string]float64{}, 0
		rows := records(t, readFile(t, folder, fmt.Sprintf("figure%d.csv", n)))
		point := func(r record) string {
			return strings.Join([]string{r["curve"], r["k_db"], r["as"], r["theta_t"], r["ebn0_db"]}, " ")
		}
		for _, r := range rows {
			if r["method"] == "hgm" || r["method"] == "mixture" {
				if other, ok := exact[point(r)]; ok && !(math.Abs(r.number("value")-other) <= r.number("error")+1e-5*other) {
					t.Errorf("figure %d: %v; the mixture gives %v", n, r, other)
				}
				exact[point(r)] = r.number("value")
			}
			if fails := r.number("k_db") >= 14 || n == 3; r["series_works"] == "true" && fails || r["series_works"] == "false" && r["k_db"] == "0" {
				t.Errorf("figure %d: the float64 series does not fare as in the paper: %v", n, r)
			}
		}
		for _, r := range rows {
			if want, ok := exact[point(r)]; ok && r["method"] == "sim" {
				if compared++; !(math.Abs(r.number("value")-want) <= 2*r.number("error")) {
					t.Errorf("figure %d: simulated %v; want %v", n, r, want)
				}
			}
		}
		if compared < 5 {
			t.Errorf("figure %d has only %d simulated points on its curves", n, compared)
		}
	}
}
