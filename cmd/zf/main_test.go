package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const paperChannel = " -nr 6 -nt 4 -k-db 7 -as 52 -theta-c 5 "

// zf runs a command line; extra holds arguments that may have spaces in them.
func zf(line string, extra ...string) (code int, stdout, stderr string) {
	var out, messages bytes.Buffer
	code = command().Run(append(strings.Fields(line), extra...), &out, &messages)
	return code, out.String(), messages.String()
}

func succeed(t *testing.T, line string, extra ...string) string {
	t.Helper()
	code, stdout, stderr := zf(line, extra...)
	if code != 0 {
		t.Fatalf("zf %s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

// A record is a row of CSV, by column.
type record map[string]string

func (r record) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func records(t *testing.T, text string) (all []record) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("want CSV with rows; got %v in %.200q", err, text)
	}
	for _, row := range rows[1:] {
		r := record{}
		for i, name := range rows[0] {
			if _, twice := r[name]; twice {
				t.Fatalf("two columns are called %q", name)
			}
			r[name] = row[i]
		}
		all = append(all, r)
	}
	return all
}

func results(t *testing.T, line string, extra ...string) []record {
	t.Helper()
	return records(t, succeed(t, line+" -format csv", extra...))
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func writeFile(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTableOneByHGM(t *testing.T) {
	for _, c := range []struct{ flags, a, b string }{
		{"-nr 6 -nt 4 -ebn0-db 15,25", "1.527e-2", "2.145e-5"},
		{"-nr 12 -nt 8 -ebn0-db 11,17", "1.735e-2", "4.257e-5"},
		{"-nr 30 -nt 20 -ebn0-db 6,9", "1.389e-2", "6.413e-5"},
		{"-nr 60 -nt 40 -ebn0-db 2,4.5", "2.352e-2", "2.453e-5"},
		{"-nr 90 -nt 60 -ebn0-db 0,2", "1.976e-2", "1.613e-5"},
		{"-nr 600 -nt 400 -ebn0-db -9.2,-8.5", "2.533e-2", "2.266e-5"},
	} {
		r := results(t, "outage -k-db 7 -as 52 -theta-c 5 -tau-db 8.2 -method hgm -digits 4 "+c.flags)
		if len(r) != 2 || r[0]["value"] != c.a || r[1]["value"] != c.b || r[0]["method"] != "hgm" {
			t.Errorf("%s: got %v; want %s and %s", c.flags, r, c.a, c.b)
		}
	}
}

// With K = 0 and NR = NT the SNR is exponential, so every measure has a closed form.
func TestEachMeasureInRayleighFading(t *testing.T) {
	for flags, want := range map[string][]float64{
		"outage -tau 2":     {1 - math.Exp(-0.2)},
		"outage -tau-db 20": {1 - math.Exp(-10)},
		"pdf -t 0,5":        {0.1, 0.1 * math.Exp(-0.5)},
		"pdf -t-db 10":      {0.1 / math.E},
		"mgf -s -1,0.05":    {1.0 / 11, 2},
		"sep -psk 2":        {(1 - math.Sqrt(10.0/11)) / 2},
		"moments":           {10, 100, 1},
		"capacity":          {math.Exp(0.1) * 1.8229239584193906 / math.Ln2}, // E1(0.1)
	} {
		for _, channel := range []string{" -nr 2 -nt 2 -k 0 -snr-db 10", " -nr 2 -nt 2 -x1 0 -x2 0 -gamma1 10"} {
			r := results(t, flags+channel)
			for i := range want {
				if len(r) != len(want) || !near(r[i].number("value"), want[i], 1e-9) || r[i].number("gamma1") != 10 || !(r[i].number("error") < 1e-6) {
					t.Errorf("%s: got %v; want %v", flags+channel, r, want)
					break
				}
			}
		}
	}
}

func TestLongGridKeepsItsOrder(t *testing.T) {
	r := results(t, "mgf -nr 1 -nt 1 -x1 0 -x2 0 -gamma1 1,2 -s 0:-0.001:-2.5")
	if len(r) != 2*2501 {
		t.Fatalf("got %d rows", len(r))
	}
	for i, row := range r {
		s, gamma := -float64(i/2)/1000, float64(1+i%2)
		if row.number("s") != s || !near(row.number("value"), 1/(1-s*gamma), 1e-9) {
			t.Fatalf("row %d is %v", i, row)
		}
	}
}

func TestJSONAndTheFileOfO(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.json")
	succeed(t, "outage -tau-db 8.2 -snr-db 18 -digits 40"+paperChannel+"-o", path)
	var rows []struct {
		NR     int
		Method string
		Value  json.Number
	}
	if err := json.Unmarshal([]byte(readFile(t, path)), &rows); err != nil || len(rows) != 1 {
		t.Fatalf("%v, %v", rows, err)
	}
	if value := rows[0].Value.String(); rows[0].NR != 6 || !strings.HasPrefix(value, "1.5363374") || len(value) != 40+len(".e-2") {
		t.Errorf("got %v", rows)
	}
}

func TestStreamsAddUpToTheSum(t *testing.T) {
	r := results(t, "capacity -snr-db 18 -stream all,sum"+paperChannel)
	for i, want := range []float64{5.073301096, 4.953999544, 4.953999544, 5.073301096, 20.05460128} {
		if len(r) != 5 || !near(r[i].number("value"), want, 1e-8) {
			t.Fatalf("row %d of %v: want %v", i, r, want)
		}
	}
}

func TestTargetInvertsTheOutage(t *testing.T) {
	goal := results(t, "outage -tau-db 8.2 -target 1e-5 -psk 8"+paperChannel)[0]
	for _, flags := range []string{"-snr-db " + goal["value"], "-psk 8 -ebn0-db " + goal["ebn0_db"]} {
		if got := results(t, "outage -tau-db 8.2"+paperChannel+flags)[0]; !near(got.number("value"), 1e-5, 1e-7) {
			t.Errorf("%s gives %s", flags, got["value"])
		}
	}
}

func TestSimulationAgreesForEveryMeasureAndStream(t *testing.T) {
	for _, flags := range []string{
		"outage -tau-db 5 -stream all", "capacity -stream all,sum", "pdf -t 4 -stream all",
		"mgf -s -0.3 -stream all", "sep -psk 8 -stream all", "moments -stream all",
	} {
		line := flags + " -nr 5 -nt 3 -k-db 5 -as 30 -theta-c 10 -theta-t 35 -snr-db 10"
		exact := results(t, line)
		for i, sim := range results(t, line+" -method sim -samples 20000 -seed 7") {
			// Twice a 95% interval: about four standard deviations, for 25 comparisons.
			want := exact[i].number("value")
			if !(math.Abs(sim.number("value")-want) <= 2*sim.number("error") && sim.number("error") < want/8) {
				t.Errorf("%s: simulated %v; want %v", flags, sim, want)
			}
			if sim["stream"] == "sum" && !(sim.number("ml") > want) {
				t.Errorf("the ML rate %s is not above the ZF rate %v", sim["ml"], want)
			}
		}
	}
}

func TestOwnMatrices(t *testing.T) {
	folder := t.TempDir()
	identity := writeFile(t, folder, "r t.csv", "\ufeff1+0i,0+0i\r\n0+0i,1+0i\r\n")
	los := writeFile(t, folder, "los.txt", " (1.0e+00+0.0e+00j)\n (0.0e+00+1.0e+00j)\n")
	const line = "capacity -nr 3 -nt 2 -k 4 -snr-db 10"
	for _, c := range [][]string{{" -theta-t 30", "-rt", identity, "-theta-t", "30"}, {" -theta-t 30 -as 20", "-los", los, "-as", "20"}} {
		if got, want := results(t, line, c[1:]...)[0], results(t, line+c[0])[0]; !near(got.number("value"), want.number("value"), 1e-9) {
			t.Errorf("%s gives %s; want %s", c[1], got["value"], want["value"])
		}
	}
	for text, want := range map[string]string{"1 0.5\n0.2 1": "Hermitian", "1 2\n2 1": "positive definite", "2 0\n0 2": "normalised"} {
		if code, _, stderr := zf(line, "-rt", writeFile(t, folder, "bad", text)); code != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%q: exit %d, message %q; want %q", text, code, stderr, want)
		}
	}
}

func TestBadUsage(t *testing.T) {
	const good = "outage -nr 6 -nt 4 -k-db 7 -snr-db 10 -tau 1 "
	for line, want := range map[string]string{
		"outage":                                         "-nr is missing",
		"outage -nr 6 -nt 4":                             "no channel",
		"outage -nr 6 -nt 4 -k 1 -tau 1":                 "the SNR is missing",
		"outage -nr 6 -nt 4 -k 1 -snr-db 3":              "-tau or -tau-db",
		"capacity -nr 6 -nt 4 -x1 1 -gamma1 2":           "-x2 is missing",
		"capacity -nr 4 -nt 6 -k 1 -snr-db 3":            "-nt (6) exceeds -nr (4)",
		"capacity -nr 6 -nt 4 -k 1 -snr-db 0:1e-12:10":   "limit of 1000000 points",
		"capacity -nr 6 -nt 4 -k 1:2000 -snr-db 1:2000":  "the grid has 4000000 points",
		"capacity -nr 6 -nt 4 -k 1 -snr-db 3 -tau 1":     "unknown flag -tau",
		"mgf -nr 6 -nt 4 -x1 1 -x2 1 -gamma1 2 -s 0.5":   "exists only for s <",
		"pdf -nr 6 -nt 4 -k 1 -snr-db 3 -t 1,2 -initial": "one point",
		good + "-k 2":                                     "-k or -k-db, not both",
		good + "-k-db 2":                                  "twice",
		good + "-x1 2":                                    "reduced channel",
		good + "-scenario A1":                             "its own law of K",
		good + "-target 1e-3":                             "-target or -snr-db",
		good + "-stream sum":                              "capacity only",
		good + "-stream 5":                                "stream",
		good + "-as 5, 10":                                "empty",
		good + "-as 5 10":                                 "unexpected argument",
		good + "-as -5":                                   "AS must be",
		good + "-rt missing.csv":                          "missing.csv",
		good + "-format xml":                              "table, csv or json",
		good + "-plot a.jpg":                              ".svg, .png or .pdf",
		good + "-plot a.svg":                              "needs a list or a range",
		good + "-plot a.svg -as 1:30 -theta-t 1:40":       "limit of 24 curves",
		good + "-as 5,10 -plot no/such/folder/a.svg":      "no/such/folder",
		"verify -nr 6":                                    "needs a measure",
		"verify -random 0":                                "from 1 to",
		"verify capacity -nr 2 -nt 2 -k 1 -snr-db 1 -s 1": "-s has no effect",
		"batch": "one file",
		"paper": "-o results",
	} {
		code, stdout, stderr := zf(line)
		if code != 2 || stdout != "" || !strings.Contains(stderr, want) || strings.Count(stderr, "\n") > 2 {
			t.Errorf("zf %s: exit %d, output %q, message %q; want %q", line, code, stdout, stderr, want)
		}
	}
}

func TestOneBadPointLeavesTheOthers(t *testing.T) {
	code, stdout, stderr := zf("mgf -nr 2 -nt 2 -k 0 -snr-db 10 -s 0.05,0.2 -format csv")
	if code != 2 || !strings.Contains(stderr, "at s=0.2") {
		t.Fatalf("exit %d, message %q", code, stderr)
	}
	if r := records(t, stdout); len(r) != 2 || r[0].number("value") != 2 || r[1]["value"] != "" {
		t.Errorf("got %v", r)
	}
}

func TestTimeoutLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	code, _, stderr := zf("capacity -snr-db 10 -method sim -samples 1e10 -timeout 50ms"+paperChannel+"-o", filepath.Join(folder, "out"))
	if left, _ := os.ReadDir(folder); code != 1 || !strings.Contains(stderr, "timed out") || len(left) > 0 {
		t.Errorf("exit %d, message %q, files %v", code, stderr, left)
	}
}

func TestPlot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.svg")
	succeed(t, "outage -nr 6 -nt 4 -k-db -3,7 -tau-db 8.2 -ebn0-db 10:25 -plot", path)
	for _, want := range []string{">Outage probability<", ">SNR per bit Γ<", "(dB)<", ">K = −3 dB<", ">K = 7 dB<", ">10<", ">−6<"} {
		if !strings.Contains(readFile(t, path), want) {
			t.Errorf("the figure lacks %s", want)
		}
	}
}

func TestInitialVectorStartsAtTheMeasure(t *testing.T) {
	var start struct {
		Parameters map[string]float64
		Z0, Z      float64
		Basis      []string
		Vector     []float64
	}
	const channel = "outage -nr 6 -nt 4 -gamma1 10 -tau-db 10 "
	if err := json.Unmarshal([]byte(succeed(t, channel+"-x1 20 -x2 80 -initial -z0 0.5 -format json")), &start); err != nil {
		t.Fatal(err)
	}
	p := start.Parameters
	if p["N"] != 3 || p["NR"] != 6 || p["c1"] != 0.25 || p["Gamma1"] != 10 || p["tau"] != 10 || start.Z0 != 0.5 || start.Z != 80 || len(start.Basis) != 5 {
		t.Fatalf("got %+v", start)
	}
	at := func(flags string) float64 { return results(t, channel+flags+" -digits 16")[0].number("value") }
	slope := (at("-x1 0.125025 -x2 0.5001") - at("-x1 0.124975 -x2 0.4999")) / 2e-4
	if !near(start.Vector[0], at("-x1 0.125 -x2 0.5"), 1e-14) || !near(start.Vector[1], slope, 1e-7) {
		t.Errorf("the vector is %v; the slope is %v", start.Vector, slope)
	}
}

func TestDefaultsAndIdleFlagsGetANote(t *testing.T) {
	const umi = "outage -nr 2 -nt 2 -scenario UMi -snr-db 10 -tau 1 -digits 6 -format csv"
	const fixed = "outage -nr 6 -nt 4 -k-db 7 -snr-db 10 -tau 1 -format csv"
	for _, c := range []struct{ line, same, note string }{
		{umi, umi + " -carrier-ghz 3.5", "UMi is taken at 3.5 GHz"},
		{fixed + " -seed 1 -samples 1000", fixed, "-seed has no effect without -method sim"},
		{fixed + " -psk 8", fixed, "-psk has no effect"},
	} {
		code, stdout, stderr := zf(c.line)
		if code != 0 || !strings.Contains(stderr, c.note) {
			t.Fatalf("zf %s: exit %d, message %q; want %q", c.line, code, stderr, c.note)
		}
		if got, want := records(t, stdout)[0]["value"], records(t, succeed(t, c.same))[0]["value"]; got != want {
			t.Errorf("zf %s: got %s, want %s", c.line, got, want)
		}
	}
}
