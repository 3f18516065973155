package mimo

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/big"
	"os"
	"strconv"
	"testing"
)

// table reads a reference file as rows keyed by its header.
func table(t *testing.T, name string) []map[string]string {
	t.Helper()
	file, err := os.Open("../testdata/reference/" + name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: %d records, %v", name, len(records), err)
	}
	var rows []map[string]string
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, cell := range record {
			row[records[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// num reads a decimal, and gives the zero Number for "".
func num(text string) Number {
	n, err := Parse(text)
	if err != nil && text != "" {
		panic(err)
	}
	return n
}

func db(text string) Number { return num(text).DB() }

func whole(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// values evaluates points that must all succeed.
func values(t testing.TB, opts Options, points ...Point) []Result {
	t.Helper()
	results, err := Evaluate(t.Context(), points, opts)
	if err != nil {
		t.Fatal(err)
	}
	for i, r := range results {
		if r.Err != nil {
			t.Fatalf("%+v by %q: %v", points[i], opts.Method, r.Err)
		}
	}
	return results
}

// within checks that got, printed to that many digits, is within a unit in the last place of want.
func within(t *testing.T, label string, got Number, want string, digits int) {
	t.Helper()
	parse := func(text string) *big.Float {
		x, _, err := big.ParseFloat(text, 10, uint(4*digits+200), big.ToNearestEven)
		if err != nil {
			t.Fatalf("%s: %q: %v", label, text, err)
		}
		return x
	}
	var power int
	if mantissa := len(got.text) - len(unsigned(got.text)) + digits + min(1, digits-1); got.text != "0" {
		var err error
		if power, err = strconv.Atoi(got.text[min(mantissa+1, len(got.text)):]); err != nil {
			t.Fatalf("%s: %s does not have %d digits", label, got, digits)
		}
	}
	gap := new(big.Float).Sub(parse(got.text), parse(want))
	if gap.Abs(gap).Cmp(parse(fmt.Sprintf("1e%d", power+1-digits))) > 0 || got.text == "0" && gap.Sign() != 0 {
		t.Errorf("%s: got %s, want %s", label, got, want)
	}
}

func TestReferenceMeasures(t *testing.T) {
	rows := table(t, "measures.csv")
	for _, opts := range []Options{{Method: Auto, Digits: 12}, {Method: HGM, Digits: 12}, {Method: Series, Digits: 40}} {
		t.Run(string(opts.Method), func(t *testing.T) {
			for i, row := range rows {
				if testing.Short() && i%7 != 0 {
					continue
				}
				p := Point{Measure: Measure(row["measure"]), Arg: num(row["arg"])}
				p.Channel = Reduced{whole(row["nr"]), whole(row["nt"]), num(row["x1"]), num(row["x2"]), num(row["gamma1"])}
				if p.Measure == SEP {
					p.Arg, p.PSK = Number{}, whole(row["arg"])
				}
				label := row["measure"] + ", " + row["note"]
				r := values(t, opts, p)[0]
				within(t, label, r.Value, row["value"], opts.Digits)
				gap := new(big.Rat).Sub(r.Value.rat(), num(row["value"]).rat())
				slack := new(big.Rat).Mul(r.Value.rat(), num("1e-44").rat())
				if gap.Abs(gap).Cmp(slack.Add(slack, r.Error.rat())) > 0 {
					t.Errorf("%s: %s ± %s misses %s", label, r.Value, r.Error, row["value"])
				}
				if opts.Method != Auto && r.Method != opts.Method || opts.Method == Series && r.Accuracy != Proven {
					t.Errorf("%s: %s by %s", label, r.Accuracy, r.Method)
				}
			}
		})
	}
}

func TestReferenceChannels(t *testing.T) {
	for i, row := range table(t, "channels.csv") {
		c := Physical{
			NR: whole(row["nr"]), NT: whole(row["nt"]), K: db(row["k_db"]), AS: num(row["as"]), ThetaC: num(row["theta_c"]),
			ThetaT: num(row["theta_t"]), Stream: whole(row["stream"]), SNR: db(row["snr_db"]),
		}
		r := values(t, Options{}, Point{Channel: c, Measure: Outage, Arg: db(row["tau_db"])}, Point{Channel: c, Measure: Capacity})
		for name, got := range map[string]Number{"x1": r[0].X1, "x2": r[0].X2, "gamma1": r[0].Gamma1, "outage": r[0].Value, "capacity": r[1].Value} {
			if math.Abs(got.float/num(row[name]).float-1) > 1e-8 {
				t.Errorf("row %d: %s = %s, want %s", i+1, name, got, row[name])
			}
		}
	}
}

// TestTableI holds our recomputation of the paper's table, to the digits in docs/paper.md.
func TestTableI(t *testing.T) {
	for _, row := range []struct {
		scale            int
		as               string
		ebn0, wantOutage [2]string
	}{
		{1, "52", [2]string{"15", "25"}, [2]string{"1.527e-2", "2.145e-5"}},
		{2, "52", [2]string{"11", "17"}, [2]string{"1.735e-2", "4.257e-5"}},
		{5, "52", [2]string{"6", "9"}, [2]string{"1.389e-2", "6.413e-5"}},
		{10, "52", [2]string{"2", "4.5"}, [2]string{"2.352e-2", "2.453e-5"}},
		{15, "52", [2]string{"0", "2"}, [2]string{"1.976e-2", "1.613e-5"}},
		{100, "52", [2]string{"-9.2", "-8.5"}, [2]string{"2.533e-2", "2.266e-5"}},
		{1, "51", [2]string{"15", "25"}, [2]string{"1.539e-2", "2.165e-5"}},
		{2, "51", [2]string{"11", "17"}, [2]string{"1.747e-2", "4.294e-5"}},
		{5, "51", [2]string{"6", "9"}, [2]string{"1.404e-2", "6.500e-5"}},
		{10, "51", [2]string{"2", "4.5"}, [2]string{"2.385e-2", "2.506e-5"}},
		{15, "51", [2]string{"0", "2"}, [2]string{"2.011e-2", "1.658e-5"}},
		{100, "51", [2]string{"-9.2", "-8.5"}, [2]string{"2.653e-2", "2.458e-5"}},
		{1, "11.8", [2]string{"23", "32"}, [2]string{"1.115e-2", "2.984e-5"}},
		{2, "11.8", [2]string{"18.5", "24.5"}, [2]string{"1.511e-2", "3.593e-5"}},
		{10, "11.8", [2]string{"5", "7.5"}, [2]string{"9.93e-1", "3.5419e-1"}},
	} {
		for i, want := range row.wantOutage {
			c := Physical{NR: 6 * row.scale, NT: 4 * row.scale, K: db("7"), AS: num(row.as), ThetaC: num("5"), EbN0: db(row.ebn0[i])}
			for _, method := range []Method{Auto, HGM} {
				got := values(t, Options{Method: method}, Point{Channel: c, Measure: Outage, Arg: db("8.2")})[0].Value
				if rounded := roundFloat(got.float, len(want)-4); rounded.text != want {
					t.Errorf("%d×%d, AS %s, %s dB by %s: got %s, want %s", c.NR, c.NT, row.as, row.ebn0[i], method, got, want)
				}
			}
		}
	}
}
