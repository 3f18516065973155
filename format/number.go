package format

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/syntax"
)

var numberText = lazy.Regexp(`^(-?)([0-9]+)(?:/([0-9]*[1-9][0-9]*)|(\.[0-9]*)?e\+?(-?[0-9]+))?$`)

// Number writes an integer, a fraction such as -1/3, or a rounded value such as 1.25e-7, as a
// literal of the format. The algebra systems keep every digit. The numeric formats get the nearest
// float64, and refuse a number outside its range. LaTeX is a fragment, for use within mathematics.
func Number(f Format, text string) (string, error) {
	m := numberText().FindStringSubmatch(text)
	if m == nil {
		return "", fault.Input("%q is not an integer, a fraction or a number with an exponent", text)
	}
	sign, whole, denominator, decimals, exponent := m[1], m[2], m[3], m[4], m[5]
	if language, ok := numericLanguages[f]; ok {
		return nearestFloat(language, text, strings.Trim(whole+decimals, "0.") == "")
	}
	mantissa, digits := sign+whole+decimals, len(whole)+max(0, len(decimals)-1)
	_, exact := exactLanguages[f]
	switch {
	case f != Text && f != LaTeX && !exact:
		return "", fault.Input("a number has no format %q", string(f))
	case f == LaTeX && denominator != "":
		return fmt.Sprintf(`%s\frac{%s}{%s}`, sign, whole, denominator), nil
	case f == Text, exponent == "":
		return text, nil
	case f == LaTeX && exponent == "0":
		return mantissa, nil
	case f == LaTeX:
		return fmt.Sprintf(`%s \cdot 10^{%s}`, mantissa, exponent), nil
	case f == Mathematica:
		return fmt.Sprintf("%s`%d*^%s", mantissa, digits, exponent), nil
	case f == Maxima: // it rounds a literal as it reads it, so the precision is set first
		return fmt.Sprintf("fpprec: max(fpprec, %d)$\n%sb%s;", digits+1, mantissa, exponent), nil
	}
	return mantissa + "e" + exponent, nil
}

func nearestFloat(language syntax.Language, text string, zero bool) (string, error) {
	x, _ := strconv.ParseFloat(text, 64)
	if strings.Contains(text, "/") {
		if r, ok := new(big.Rat).SetString(text); ok {
			x, _ = r.Float64()
		}
	}
	const smallestNormal = 0x1p-1022
	if math.IsInf(x, 0) || math.Abs(x) < smallestNormal && !zero {
		return "", fault.Limit("the value is outside the range of %v's floating point; use text, or an exact format such as maxima", language)
	}
	return strconv.FormatFloat(x, 'e', -1, 64), nil
}
