package sheet

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"github.com/staircase/staircase/cmd/zf/internal/query"
	"github.com/staircase/staircase/internal/cli"
)

// The columns that are not one parameter.
const (
	// Own is a column of the user's own.
	Own = query.Count + iota
	// Argument is the column "arg": τ, t, s or the PSK order, as the row's measure needs.
	Argument
)

// A Column is a cell of the header.
type Column struct {
	Param query.Param // or Own or Argument
	Name  string      // a parameter's in its fixed spelling, and any other as written

	needsUnit bool // the header does not say that the values are in dB, so each cell must
}

var greek = strings.NewReplacer("θ", "theta", "τ", "tau", "γ", "gamma", "₁", "1", "₂", "2", "₀", "0")

// key reduces a heading to its letters and digits, so that "K (dB)" is "kdb".
func key(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, greek.Replace(strings.ToLower(heading)))
}

var headings = sync.OnceValue(func() map[string]Column {
	names := map[query.Param][]string{
		query.K: {"kfactor", "ricianfactor", "riciank"}, query.KDB: {"kfactordb", "ricianfactordb", "riciankdb"},
		query.Tau: {"threshold"}, query.TauDB: {"thresholddb"}, query.AS: {"azimuthspread"},
		query.SNRDB: {"gammasdb", "esn0db"}, query.EbN0DB: {"gammabdb", "ebnodb"}, query.Carrier: {"carrier"},
	}
	units := map[string][]string{
		query.Ratio:       {"linear", "lin", "ratio"},
		query.Degrees:     {"deg", "degree", "degrees", "º"},
		query.Wavelengths: {"wavelengths", "wavelength", "lambda", "λ"},
	}
	all := map[string]Column{"arg": {Param: Argument, Name: "arg"}}
	for p := range query.Count {
		column := Column{Param: p, Name: p.Column()}
		for _, name := range append(names[p], key(p.Column())) {
			all[name] = column
			for _, unit := range units[p.Info().Unit] {
				if p.Info().Kind == query.Decimal {
					all[name+unit], all[name+"in"+unit] = column, column
				}
			}
			if bare, ok := strings.CutSuffix(name, "db"); ok {
				all[bare+"indb"] = column
				if p == query.SNRDB || p == query.EbN0DB {
					all[bare] = Column{Param: p, Name: p.Column(), needsUnit: true}
				}
			}
		}
	}
	return all
})

func recognise(heading string) Column {
	if len(heading) <= 80 {
		if column, ok := headings()[key(heading)]; ok {
			return column
		}
	}
	return Column{Param: Own, Name: heading}
}

// score counts the cells that name parameters.
func score(cells []string) (n int) {
	for _, cell := range cells {
		if recognise(cell).Param != Own {
			n++
		}
	}
	return n
}

// readHeader returns the columns, and a remark on each that may be a mistyped parameter.
func readHeader(cells []string) (columns []Column, remarks []string, err error) {
	seen := map[query.Param]int{}
	for i, cell := range cells {
		column := recognise(cell)
		if before, ok := seen[column.Param]; ok && column.Param != Own {
			return nil, nil, fmt.Errorf("columns %d and %d both give %s; rename or remove one", before+1, i+1, column.Name)
		}
		seen[column.Param], columns = i, append(columns, column)
	}
	var absent []string
	for p := range query.Count {
		if _, ok := seen[p]; !ok {
			absent = append(absent, p.Column())
		}
	}
	for _, column := range columns {
		if column.Param != Own {
			continue
		}
		if p, ok := inOtherUnit(column.Name); ok {
			if _, present := seen[p]; !present {
				return nil, nil, fmt.Errorf("column %s has a unit that %s does not take; convert it, or rename the column to keep it as text",
					cli.Quote(column.Name), p.Column())
			}
		} else if hint := cli.Suggest(column.Name, "", absent); hint != "" && len(column.Name) > 3 {
			remarks = append(remarks, fmt.Sprintf("column %s is copied and not used%s", cli.Quote(column.Name), hint))
		}
	}
	return columns, remarks, nil
}

var otherUnits = []string{"rad", "radians", "db", "dbm", "linear", "mm", "cm", "m", "mhz", "hz"}

// inOtherUnit recognises a heading such as "AS (rad)", which must not pass as the user's own.
func inOtherUnit(heading string) (query.Param, bool) {
	for _, unit := range otherUnits {
		name, ok := strings.CutSuffix(key(heading), unit)
		before, _ := strings.CutSuffix(strings.TrimRight(strings.ToLower(heading), ")] "), unit)
		if column, known := headings()[name]; ok && known && column.Param < Own && strings.ContainsAny(before[max(0, len(before)-1):], "([_ /") {
			return column.Param, column.Param.Info().Kind == query.Decimal
		}
	}
	return 0, false
}
