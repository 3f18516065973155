package guess

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/parallel"
	"github.com/staircase/staircase/ore/expr"
)

// MaxText is the length in bytes of the longest text that [Parse] reads.
const MaxText = 64 << 20

var errTooLong = fault.Limit("the terms are longer than the limit of %d MiB", MaxText>>20)

var (
	// No leading zeros: 000 is more likely to come from 1,000 than to be a term.
	numberSyntax = lazy.Regexp(`^[-+]?((0|[1-9]\d*)(/[1-9]\d*|\.\d*)?|\.\d+)$`)
	rounded      = lazy.Regexp(`^[-+]?[\d.]+[eE][-+]?\d+$`)
	thousands    = lazy.Regexp(`\d,\d{3}\b`)
	pointed      = lazy.Regexp(`\b[1-9]\d{0,2}\.\d{3}\b`)
	// What spreadsheets write for a value that they lack; it is neither a comment nor a heading.
	lacking   = lazy.Regexp(`(?i)^(#(DIV/0!|N/A|VALUE!|REF!|NUM!|NAME\?|NULL!)|(nan|inf|n/?a)$)`)
	spellings = strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n", "−", "-", "–", "-", "…", "...", "\"", "", "\x1a", "", "```", "")
)

// A line is the entries on one line of text.
type line struct {
	number    int
	fields    []string
	continued bool // it ends in a separator
}

// Parse reads terms: integers, fractions such as 1/6, or exact decimals. They are either a list, separated by
// commas, semicolons, spaces or line ends and perhaps in brackets, or a table with an index and a term on each
// line, as in a b-file of the OEIS. A list starts at the index start; a table gives its own indices, which must
// be consecutive. Comments run from # to the end of the line, and a heading may come first.
func Parse(text string, start int) (Sequence, error) {
	if len(text) > MaxText {
		return Sequence{}, errTooLong
	}
	lines, err := split(spellings.Replace(text))
	if err != nil {
		return Sequence{}, err
	}
	lines = withoutHeading(lines)
	s := Sequence{Start: start}
	table := isTable(lines)
	var entries []entry
	for i, l := range lines {
		fields := l.fields
		if table {
			index, err := strconv.Atoi(strings.TrimSuffix(fields[0], ".0"))
			switch {
			case len(fields) != 2 || err != nil || index > maxStart || index < -maxStart:
				return Sequence{}, fault.Input("line %d: expected an index and a term, as on the other lines", l.number)
			case i == 0:
				s.Start = index
			case index != s.Start+i:
				return Sequence{}, fault.Input("line %d: index %d follows %d; two columns are read as consecutive indices and their terms",
					l.number, index, s.Start+i-1)
			}
			fields = fields[1:]
		}
		for _, field := range fields {
			if err := checkSyntax(field, l.number); err != nil {
				return Sequence{}, err
			}
			if entries = append(entries, entry{field, l.number}); len(entries) > maxTerms {
				return Sequence{}, errTooMany
			}
		}
	}
	if len(entries) == 0 {
		return Sequence{}, fault.Input("%w: there are none", ErrTooFewTerms)
	}
	s.Terms = make([]*big.Rat, len(entries))
	failures := make([]error, len(entries))
	err = parallel.Each(context.Background(), parallel.Cores(), len(entries), func(_, i int) error {
		s.Terms[i], failures[i] = entries[i].value()
		return nil
	})
	if err = cmp.Or(err, cmp.Or(failures...)); err != nil {
		return Sequence{}, err
	}
	return s, nil
}

func startsLikeNumber(field string) bool { return strings.IndexByte("0123456789+-.", field[0]) >= 0 }

// withoutHeading drops the opening lines that start with a word, as far as the last that holds no value.
func withoutHeading(lines []line) []line {
	isValue := func(field string) bool { return startsLikeNumber(field) || lacking().MatchString(field) }
	end := 0
	for i := 0; i < len(lines) && !isValue(lines[i].fields[0]); i++ {
		if !slices.ContainsFunc(lines[i].fields, isValue) {
			end = i + 1
		}
	}
	if end == len(lines) {
		return lines
	}
	return lines[end:]
}

// split returns the lines that hold something.
func split(text string) ([]line, error) {
	var lines []line
	number, count := 0, 0
	for content := range strings.Lines(text) {
		number++
		if i := strings.IndexByte(content, '#'); i >= 0 && !lacking().MatchString(content[i:]) {
			content = content[:i]
		}
		content = strings.TrimFunc(content, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("[]{}()", r) })
		content = strings.TrimSpace(strings.TrimSuffix(content, "..."))
		separator := ","
		if strings.ContainsAny(content, ";\t") && !strings.Contains(content, ",\t") {
			separator = ";"
		}
		body := strings.TrimRight(content, separator+" ")
		if body == "" {
			continue
		}
		if first, _ := utf8.DecodeRuneInString(body); unicode.IsLetter(first) { // perhaps a heading, which may have empty cells
			body = strings.NewReplacer(",", " ", ";", " ").Replace(body)
		} else if separator == ";" && strings.Contains(body, ",") || strings.Contains(body, ", ") && thousands().MatchString(body) {
			return nil, fault.Input("line %d: a comma seems to stand inside a number; write 1000 and 0.5, and one kind of separator", number)
		} else if strings.Contains(body, ";") && pointed().MatchString(body) {
			return nil, fault.Input("line %d: the point in %s may mark thousands; write an integer or a fraction", number, pointed().FindString(body))
		}
		l := line{number: number, continued: body != content}
		for cell := range strings.SplitSeq(body, separator) {
			before := len(l.fields)
			for field := range strings.FieldsSeq(cell) {
				if count++; count > 2*maxTerms+100 {
					return nil, errTooMany
				}
				l.fields = append(l.fields, field)
			}
			if len(l.fields) == before {
				return nil, fault.Input("line %d: a term is missing before a %q", number, separator)
			}
		}
		lines = append(lines, l)
	}
	return lines, nil
}

// isTable reports whether most lines are pairs, so that one damaged line does not turn indices into terms.
// A pair that ends in a separator may as well be part of a list, and counts if it goes on with the indices.
func isTable(lines []line) bool {
	pairs := 0
	for i, l := range lines {
		if len(l.fields) == 2 && (!l.continued || i > 0 && follows(lines[i-1], l)) {
			pairs++
		}
	}
	return pairs >= 2 && 2*pairs > len(lines)
}

func follows(before, after line) bool {
	index, err := strconv.Atoi(before.fields[0])
	return err == nil && after.fields[0] == strconv.Itoa(index+1)
}

// abridged keeps two digits of each run of them, which is all that the syntax of a number depends on.
func abridged(field string) string {
	var short []byte
	digits := 0
	for _, c := range []byte(field) {
		if digits++; c < '0' || c > '9' {
			digits = 0
		}
		if digits <= 2 {
			short = append(short, c)
		}
	}
	return string(short)
}

func checkSyntax(field string, line int) error {
	short := abridged(field)
	if rounded().MatchString(short) {
		return fault.Input("line %d: %.40q may have been rounded; write every digit of a term", line, field)
	}
	if !numberSyntax().MatchString(short) {
		return fault.Input("line %d: %.40q is not a number such as -12, 1/6 or 0.25", line, field)
	}
	return nil
}

// An entry is the text of a term.
type entry struct {
	text string
	line int
}

func (t entry) value() (*big.Rat, error) {
	e, err := expr.Parse(t.text)
	if err != nil {
		return nil, fault.Input("line %d: the term is too long: %w", t.line, err)
	}
	return e.Value(), nil
}
