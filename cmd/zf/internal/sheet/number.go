package sheet

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/staircase/staircase/cmd/zf/internal/query"
)

// grouped matches digits in groups of three, with or without a fraction.
var grouped = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d*)?|(?:\.\d{3})+(?:,\d*)?|(?:[ '’\x{a0}\x{202f}\x{2009}]\d{3})+(?:[.,]\d*)?)$`)
})

// decimalMarks says which marks a file has been seen to use before a fraction.
type decimalMarks struct{ point, comma bool }

// twoWays reports whether the number's only mark could also stand before thousands, as in 1,234.
func twoWays(number string) bool {
	n := len(number)
	return n >= 5 && (number[n-4] == ',' || number[n-4] == '.') && strings.IndexAny(number, ".,") == n-4 && grouped().MatchString(number)
}

// learn takes note of the mark in a cell, if it can only be a decimal one.
func (m *decimalMarks) learn(cell string) {
	number, _ := query.CutUnit(cell)
	if strings.Count(number, ".")+strings.Count(number, ",") == 1 && !twoWays(number) && strings.Trim(number, "0123456789+-−.,e") == "" {
		m.point = m.point || strings.Contains(number, ".")
		m.comma = m.comma || strings.Contains(number, ",")
	}
}

// A dialect is how a file writes its numbers.
type dialect struct {
	separator string
	decimalMarks
}

// settle assumes the mark that goes with the separator, if the file shows none.
func (d *dialect) settle() {
	if !d.point && !d.comma {
		d.point = d.separator == ","
	}
}

// plain rewrites a number with a decimal point and no groups.
func (d dialect) plain(number string, whole bool) (string, error) {
	if !strings.ContainsAny(number, ".,' ’\u00a0\u202f\u2009") {
		return number, nil
	}
	comma := strings.Contains(number, ",")
	if twoWays(number) {
		switch {
		case d.point == d.comma:
		case comma == d.comma:
			return strings.Replace(number, ",", ".", 1), nil
		case whole && (comma || !strings.HasSuffix(number, "000") || len(number) > 5):
			return number[:len(number)-4] + number[len(number)-3:], nil
		}
		if !comma && !d.comma && d.separator != ";" {
			return number, nil
		}
		return "", errors.New("the mark could stand before a fraction or before thousands; add a 0 to a fraction, or leave the mark out")
	}
	if grouped().MatchString(number) {
		group := []rune(strings.TrimLeft(number, "+-−0123456789"))[0]
		number = strings.NewReplacer(string(group), "", " ", "", "\u00a0", "", "\u202f", "").Replace(number)
		return strings.Replace(number, ",", ".", 1), nil
	}
	if comma && (strings.Count(number, ",") > 1 || strings.Contains(number, ".") || whole && strings.Trim(number[strings.Index(number, ","):], ",0") != "") {
		return "", errors.New("a cell holds one number; give each value a row")
	}
	if comma && d.point && d.separator == "," {
		return "", errors.New("it could be a list or have a decimal comma; write one number, with a point")
	}
	return strings.Replace(number, ",", ".", 1), nil
}
