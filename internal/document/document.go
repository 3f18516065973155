package document

import (
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

// A Document is a title and a list of blocks.
type Document struct {
	Title Line
	// Generators are the symbols that stand for derivatives and shifts.
	Generators []ore.Generator
	// Own lists the functions of the user, which hide built-in ones of their names.
	Own    []string
	blocks []func(writer)
}

// A writer lays out the blocks in one format.
type writer interface {
	heading(level int, l Line)
	paragraph(l Line)
	display(l Line)
	list(items []Line)
	matrix(name expr.Expr, rows [][]expr.Expr)
	drawing(d drawing)
}

func (d *Document) add(block func(writer)) { d.blocks = append(d.blocks, block) }

func (d *Document) write(w writer) {
	for _, block := range d.blocks {
		block(w)
	}
}

// Section starts a section. Like the methods that follow, it takes the arguments of [Compose].
func (d *Document) Section(template string, parts ...Line) {
	d.add(func(w writer) { w.heading(1, Compose(template, parts...)) })
}

// Topic starts a part of a section.
func (d *Document) Topic(template string, parts ...Line) {
	d.add(func(w writer) { w.heading(2, Compose(template, parts...)) })
}

// Paragraph adds running text.
func (d *Document) Paragraph(template string, parts ...Line) {
	d.add(func(w writer) { w.paragraph(Compose(template, parts...)) })
}

// Display adds a formula on lines of its own.
func (d *Document) Display(template string, parts ...Line) {
	d.add(func(w writer) { w.display(Compose(template, parts...)) })
}

// List adds a list, unless there is no item.
func (d *Document) List(items ...Line) {
	if len(items) > 0 {
		d.add(func(w writer) { w.list(items) })
	}
}

// Matrix adds a matrix. It is not broken, so it must be small, with short entries.
func (d *Document) Matrix(name expr.Expr, rows [][]expr.Expr) {
	d.add(func(w writer) { w.matrix(name, rows) })
}

// A Line is a run of words and formulas.
type Line []span

type spanKind int

const (
	words spanKind = iota
	formula
	sign // one of signs, between two formulas
)

type span struct {
	kind    spanKind
	text    string
	formula expr.Expr
}

// signs has the forms of each sign in text, LaTeX and HTML. A blank applies an operator.
var signs = map[string][3]string{
	" ":    {" ", `\,`, "\u2009"},
	" = ":  {" = ", " = ", " = "},
	" != ": {" != ", ` \ne `, " ≠ "},
	" < ":  {" < ", " < ", "\u00a0&lt;\u00a0"},
	" > ":  {" > ", " > ", "\u00a0&gt;\u00a0"},
	" <= ": {" <= ", ` \le `, "\u00a0≤\u00a0"},
	" >= ": {" >= ", ` \ge `, "\u00a0≥\u00a0"},
}

// Words is plain text.
func Words(text string) Line { return Line{{kind: words, text: text}} }

// Math is a formula.
func Math(e expr.Expr) Line { return Line{{kind: formula, formula: e}} }

// Symbol is the formula of one name.
func Symbol(name string) Line { return Math(expr.Sym(name)) }

// Compose puts the parts in place of the template's % signs. A blank or a relation such as " = "
// between two formulas joins them into one.
func Compose(template string, parts ...Line) Line {
	var l Line
	for i, piece := range strings.SplitN(template, "%", len(parts)+1) {
		var next Line
		if i < len(parts) {
			next = parts[i]
		}
		_, isSign := signs[piece]
		if isSign && len(l) > 0 && len(next) > 0 && l[len(l)-1].kind == formula && next[0].kind == formula {
			l = append(l, span{kind: sign, text: piece})
		} else if piece != "" {
			l = append(l, Words(piece)...)
		}
		l = append(l, next...)
	}
	return l
}

// Enumerate joins items as "a, b and c", or with another last word.
func Enumerate(last string, items ...Line) Line {
	var l Line
	for i, item := range items {
		if i > 0 && i == len(items)-1 && last != "" {
			l = append(l, Words(" "+last+" ")...)
		} else if i > 0 {
			l = append(l, Words(", ")...)
		}
		l = append(l, item...)
	}
	return l
}

var relation = lazy.Regexp(`(\S+)( (?:[<>!]?=|[<>]) )(\S*[^\s.,;:])`)

// Sentence is text in which relations such as N > 1 are recognised as formulas.
func Sentence(text string) Line {
	var l Line
	done := 0
	for _, m := range relation().FindAllStringSubmatchIndex(text, -1) {
		left, right := text[m[2]:m[3]], text[m[6]:m[7]]
		a, errA := expr.Parse(left)
		b, errB := expr.Parse(right)
		if errA == nil && errB == nil && a.String() == left && b.String() == right {
			l = slices.Concat(l, Words(text[done:m[0]]), Compose("%"+text[m[4]:m[5]]+"%", Math(a), Math(b)))
			done = m[1]
		}
	}
	return append(l, Words(text[done:])...)
}

// render writes a line. Each run of formulas and signs passes through wrap.
func (l Line) render(column int, text func(string) string, math func(expr.Expr) string, wrap func(string) string) string {
	var out, run strings.Builder
	flush := func() {
		if run.Len() > 0 {
			out.WriteString(wrap(run.String()))
			run.Reset()
		}
	}
	for _, s := range l {
		switch {
		case s.kind == formula:
			run.WriteString(math(s.formula))
		case s.kind == sign:
			run.WriteString(signs[s.text][column])
		case s.text != "":
			flush()
			out.WriteString(text(s.text))
		}
	}
	flush()
	return out.String()
}
