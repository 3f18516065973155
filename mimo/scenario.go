package mimo

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/mimo/internal/sim"
)

// scenarios holds the line-of-sight laws of WINNER II (D1.1.2 v1.2, Table 4-5) and of 3GPP TR 38.901 v16.1.
var scenarios = []struct {
	name    string
	law     sim.Scenario
	carrier func(gigahertz float64) float64 // added to the mean of log10 AS
}{
	{name: "A1", law: sim.Scenario{KMean: 7, KSD: 6, ASMean: 1.64, ASSD: 0.31, Rho: -0.6}},
	{name: "B1", law: sim.Scenario{KMean: 9, KSD: 6, ASMean: 0.40, ASSD: 0.37, Rho: -0.3}},
	{name: "B3", law: sim.Scenario{KMean: 2, KSD: 3, ASMean: 1.22, ASSD: 0.18, Rho: 0.2}},
	{name: "C1", law: sim.Scenario{KMean: 9, KSD: 7, ASMean: 0.78, ASSD: 0.12, Rho: 0.2}},
	{name: "C2", law: sim.Scenario{KMean: 7, KSD: 3, ASMean: 1.00, ASSD: 0.25, Rho: 0.1}},
	{name: "D1", law: sim.Scenario{KMean: 7, KSD: 6, ASMean: 0.78, ASSD: 0.21}},
	{name: "D2a", law: sim.Scenario{KMean: 7, KSD: 6, ASMean: 0.70, ASSD: 0.31}},
	{
		name: "UMi", law: sim.Scenario{KMean: 9, KSD: 5, ASMean: 1.21, ASSD: 0.41, Rho: -0.2},
		carrier: func(f float64) float64 { return -0.05 * math.Log10(1+max(f, 2)) },
	},
	{
		name: "UMa", law: sim.Scenario{KMean: 9, KSD: 3.5, ASMean: 1.06, ASSD: 0.28},
		carrier: func(f float64) float64 { return 0.1114 * math.Log10(f) },
	},
	{name: "RMa", law: sim.Scenario{KMean: 7, KSD: 4, ASMean: 0.90, ASSD: 0.38}},
	{name: "InH", law: sim.Scenario{KMean: 7, KSD: 4, ASMean: 1.60, ASSD: 0.18}},
}

// defaultCarrier is the carrier in GHz, if none is given: the middle of 5G's main band.
const defaultCarrier = 3.5

// Scenarios returns the names of the scenarios.
func Scenarios() []string {
	names := make([]string, len(scenarios))
	for i, s := range scenarios {
		names[i] = s.name
	}
	return names
}

func (s Scenario) law() (sim.Scenario, error) {
	for _, known := range scenarios {
		if !strings.EqualFold(known.name, s.Name) {
			continue
		}
		l := known.law
		if s.Independent {
			l.Rho = 0
		}
		if known.carrier != nil {
			l.ASMean += known.carrier(cmp.Or(s.Carrier.float, defaultCarrier))
		}
		return l, spanCarrier.allow(s.Carrier)
	}
	return sim.Scenario{}, fault.Input("unknown scenario %.40q: use one of %s", s.Name, strings.Join(Scenarios(), ", "))
}

// noteCarrier tells the user if the value r of p rests on the default carrier.
func (p Point) noteCarrier(r *Result) {
	c, ok := p.scenario()
	if !ok || c.Scenario.Carrier.IsSet() || r.Err != nil {
		return
	}
	for _, known := range scenarios {
		if known.carrier != nil && strings.EqualFold(known.name, c.Scenario.Name) {
			note := fmt.Sprintf("no carrier was given, so %s is taken at %g GHz", known.name, defaultCarrier)
			r.Note = strings.TrimSuffix(note+"; "+r.Note, "; ")
		}
	}
}
