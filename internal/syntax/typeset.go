package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

// TeX and browsers both break a formula that is part of a paragraph, but only at its top level:
// never within a fraction, an index or a pair of stretched brackets. So the width of each part is
// estimated, and a part that is wider than maxUnbroken takes a flat form, such as (a)/(b), whose
// pieces stay at the top level.

// maxUnbroken is about two thirds of a line, in widths of a digit.
const maxUnbroken = 56

// A Typesetter writes formulas for readers, such that long ones can be broken over lines.
type Typesetter struct {
	// Own lists the functions of the user, which hide built-in ones of their names.
	Own []string

	markup     Markup
	generators map[string]ore.Generator
	owners     map[string]string // of each typeset name, the symbol that has it
	small      bool              // within an exponent, where fractions are written with a slash
}

// NewTypesetter returns a typesetter that writes the generators with their variables as indices.
func NewTypesetter(markup Markup, generators ...ore.Generator) *Typesetter {
	t := &Typesetter{markup: markup, generators: map[string]ore.Generator{}, owners: map[string]string{}}
	for _, g := range generators {
		t.generators[g.String()] = g
	}
	return t
}

// Expr returns the formula for the inline mathematics of LaTeX, or as HTML. A symbol named as
// A[1,2] gets indices.
func (t *Typesetter) Expr(e expr.Expr) string { return t.formula(Unfold(e)).text }

// A box is a piece of markup with its estimated size.
type box struct {
	text  string
	width int
	tall  bool
}

// fill puts the parts into a layout, whose own signs take the extra width.
func (t *Typesetter) fill(l layout, extra int, parts ...box) box {
	b := box{width: extra}
	for _, part := range parts {
		b.width, b.tall = b.width+part.width, b.tall || part.tall
	}
	b.text = special.Write(l[t.markup], lists.Map(parts, func(part box) string { return part.text }))
	return b
}

// row joins boxes, with the separator before each, and allows breaks if the whole is long.
func (t *Typesetter) row(parts []box, gap int, pause layout, separator func(i int) string) box {
	b := box{width: gap * (len(parts) - 1)}
	for _, part := range parts {
		b.width, b.tall = b.width+part.width, b.tall || part.tall
	}
	var text strings.Builder
	for i, part := range parts {
		if i > 0 {
			if text.WriteString(separator(i)); b.width > maxUnbroken {
				text.WriteString(pause[t.markup])
			}
		}
		text.WriteString(part.text)
	}
	b.text = text.String()
	return b
}

func (t *Typesetter) brackets(b box) box {
	switch {
	case !b.tall:
		return t.fill(lowBrackets, 2, b)
	case b.width <= maxUnbroken:
		return t.fill(tallBrackets, 3, b)
	}
	return t.fill(longBrackets, 3, b)
}

// chunks lets a long number or name be broken.
func (t *Typesetter) chunks(text string, each func(string) box) box {
	if len(text) <= 24 {
		return each(text)
	}
	var parts []box
	for chunk := range slices.Chunk([]rune(text), 10) {
		parts = append(parts, each(string(chunk)))
	}
	return t.row(parts, 0, worseBreak, func(int) string { return "" })
}

func (t *Typesetter) formula(e expr.Expr) box {
	switch e.Kind() {
	case expr.KindSymbol:
		return t.symbol(e.Name())
	case expr.KindSum:
		return t.sum(e.Args())
	case expr.KindCall:
		return t.call(e)
	case expr.KindNumber:
		if isAtom(e) {
			return t.chunks(e.String(), func(digits string) box { return box{digits, len(digits), false} })
		}
	}
	f := split(e)
	if e.Kind() == expr.KindPower && len(f.below) == 0 {
		return t.power(e.Args()[0], e.Args()[1])
	}
	b := t.quotient(f)
	if f.negative {
		b.text, b.width = minusSign[t.markup]+b.text, b.width+2
	}
	return b
}

var indexed = lazy.Regexp(`^([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+)|\[([0-9,]+)\])$`)

func (t *Typesetter) symbol(name string) box {
	if name == "pi" || name == "inf" {
		return t.fill(constants[name], 2)
	}
	b := t.word(name)
	if g, ok := t.generators[name]; ok && len(name) < 24 {
		b = t.fill(indexLayout, 0, t.word(g.Letter()), t.symbol(g.Var))
	} else if m := indexed().FindStringSubmatch(name); m != nil && len(name) < 24 {
		index := box{m[3] + m[4], len(m[3] + m[4]), false}
		if m[2] != "" && m[2][0] <= '9' {
			index = box{m[2], len(m[2]), false}
		} else if m[2] != "" {
			index = t.word(m[2])
		}
		b = t.fill(indexLayout, 0, t.word(m[1]), index)
	}
	if owner, taken := t.owners[b.text]; taken && owner != name { // as c1 and c_1
		return t.word(name)
	}
	t.owners[b.text] = name
	return b
}

func (t *Typesetter) word(name string) box {
	if letter, ok := t.markup.greekLetter(name); ok {
		return box{letter, 2, false}
	}
	return t.chunks(name, func(s string) box {
		escaped := t.markup.escapeName(s)
		width := len(s)
		for _, r := range s {
			if r < 'a' || r > 'z' || r == 'm' || r == 'w' {
				width++
			}
		}
		if len(escaped) == 1 {
			return t.fill(letterLayout, width, box{text: escaped})
		}
		return t.fill(wordLayout, width, box{text: escaped})
	})
}

func (t *Typesetter) sum(terms []expr.Expr) box {
	parts, signs, width := make([]box, len(terms)), make([]string, len(terms)), 0
	for i, term := range terms {
		parts[i], signs[i] = t.formula(term), "+"
		if rest, negative := strings.CutPrefix(parts[i].text, minusSign[t.markup]); negative && i > 0 {
			parts[i].text, parts[i].width, signs[i] = rest, parts[i].width-2, minusSign[t.markup]
		}
		width += parts[i].width + 3
	}
	return t.row(parts, 3, goodBreak, func(i int) string {
		switch {
		case t.small:
			return signs[i]
		case t.markup == HTML && width <= maxUnbroken/2: // a browser breaks wherever it may
			return "\u00a0" + signs[i] + "\u00a0"
		case t.markup == HTML:
			return " " + signs[i] + "\u00a0"
		}
		return " " + signs[i] + " "
	})
}

// factors typesets the factors of a product. A sum has brackets unless it is the only one and bare is set.
func (t *Typesetter) factors(list []expr.Expr, bare bool) []box {
	parts := lists.Map(list, t.formula)
	for i, factor := range list {
		open := factor.Kind() == expr.KindCall && factor.Name() == "sum" && (i < len(list)-1 || t.small)
		if open || factor.Kind() == expr.KindSum && (len(list) > 1 || !bare) {
			parts[i] = t.brackets(parts[i])
		}
	}
	return parts
}

func (t *Typesetter) product(parts []box) box {
	return t.row(parts, 1, worseBreak, func(i int) string {
		if first := parts[i].text[0]; first >= '0' && first <= '9' {
			return timesSign[t.markup]
		}
		return thinSpace[t.markup]
	})
}

// quotient writes a fraction if it fits, or else one over the divisor before the long factors, or
// else a slash. Each part is typeset once, so that nested quotients cost no more than their length.
func (t *Typesetter) quotient(f fraction) box {
	parts := t.factors(f.above, len(f.below) > 0)
	if len(f.below) == 0 {
		return t.product(parts)
	}
	above, below := t.product(parts), t.product(t.factors(f.below, true))
	bar := func(above box) box {
		return box{t.fill(fractionLayout, 0, above, below).text, max(above.width, below.width) + 1, true}
	}
	barred := !t.small && below.width <= maxUnbroken
	if barred && above.width <= maxUnbroken {
		return bar(above)
	}
	if last := len(parts) - 1; last == 0 && f.above[0].Kind() == expr.KindSum || f.above[last].Name() == "sum" && !t.small {
		parts[last] = t.brackets(parts[last])
	}
	if barred {
		short, top := 0, box{"1", 1, false}
		for short < len(parts)-1 && t.product(parts[:short+1]).width <= max(below.width, maxUnbroken/3) {
			short++
			top = t.product(parts[:short])
		}
		return t.product(append([]box{bar(top)}, parts[short:]...))
	}
	if len(f.below) > 1 || !isAtom(f.below[0]) {
		below = t.brackets(below)
	}
	return t.row([]box{t.product(parts), below}, 1, worseBreak, func(int) string { return "/" })
}

func (t *Typesetter) script(e expr.Expr) box {
	defer func(was bool) { t.small = was }(t.small)
	t.small = true
	return t.formula(e)
}

func (t *Typesetter) operand(e expr.Expr) box {
	if isAtom(e) && (e.Kind() != expr.KindCall || !t.endsOpen(e)) {
		return t.formula(e)
	}
	return t.brackets(t.formula(e))
}

var lastSuperscript = lazy.Regexp(`\^\{[^{}]*\}$`)

// endsOpen reports whether a power or a factorial set after a call would be read as a part of it.
func (t *Typesetter) endsOpen(call expr.Expr) bool {
	return slices.Contains([]string{"exp", "factorial", "sum", "integral", special.Product}, call.Name()) ||
		lastSuperscript().MatchString(recordOf(call, t.Own).Markup[0])
}

func (t *Typesetter) power(base, exp expr.Expr) box {
	b, e := t.operand(base), t.script(exp)
	if e.width > maxUnbroken {
		return t.row([]box{b, t.brackets(e)}, 2, worseBreak, func(int) string { return caretSign[t.markup] })
	}
	return t.fill(powerLayout, 0, b, e)
}

func (t *Typesetter) call(e expr.Expr) box {
	args, name, key := e.Args(), e.Name(), keyOf(e)
	if key == "factorial/1" {
		return t.fill(layout{"$1!", "$1!"}, 1, t.operand(args[0]))
	}
	if isDerivative(e) {
		orders := t.arguments(lists.Map(args[1:], t.script))
		head := t.fill(powerLayout, 0, t.symbol(args[0].Name()), orders)
		return t.fill(layout{"$1$2", "$1$2"}, 0, head, t.arguments(lists.Map(args[0].Args(), t.formula)))
	}
	if key == special.Diff && args[3].Equal(args[1]) {
		key = "diff/3"
	}
	if key == "exp/1" {
		power := t.script(args[0])
		if power.width <= maxUnbroken*2/3 {
			return t.fill(expLayout, 1, power)
		}
		return t.applied(e, []box{power})
	}
	l := cmp.Or(binders[key], recordOf(e, t.Own).Markup)
	if l == (layout{}) {
		return t.applied(e, lists.Map(args, t.formula))
	}
	parts, fixed := make([]box, len(args)), 0
	binder := e.IsBinder()
	for i, a := range args {
		switch {
		case binder && i == 0:
			parts[i] = t.factors([]expr.Expr{a}, strings.HasSuffix(name, "laplace"))[0]
			if strings.HasPrefix(parts[i].text, minusSign[t.markup]) && a.Kind() != expr.KindSum {
				parts[i] = t.brackets(parts[i])
			}
			continue
		case name == "sqrt":
			parts[i] = t.formula(a)
		default:
			parts[i] = t.script(a)
		}
		fixed += parts[i].width
	}
	if fixed > maxUnbroken*2/3 && name == typedName(e) {
		return t.applied(e, parts)
	}
	b := t.fill(l, 4, parts...)
	stacked := name == "binomial" || name == special.QBinomial
	if stacked {
		b.width = max(parts[0].width, parts[1].width) + 3
	}
	b.tall = b.tall || stacked || name == "sum" || name == "integral" || name == special.Product
	return b
}

func (t *Typesetter) arguments(parts []box) box {
	return t.brackets(t.row(parts, 1, worseBreak, func(int) string { return layout{",", ",\u2009"}[t.markup] }))
}

// applied writes a function's name before its arguments in brackets.
func (t *Typesetter) applied(e expr.Expr, parts []box) box {
	var head box
	name := typedName(e)
	if _, known := spellingOf(e, t.Own); !known {
		head = t.symbol(name)
	} else if l := layout(builtin.Of(e).Head); l != (layout{}) {
		head = t.fill(l, 3)
	} else {
		head = t.fill(nameLayout, len(name), box{text: name})
	}
	return t.fill(layout{"$1$2", "$1$2"}, 0, head, t.arguments(parts))
}
