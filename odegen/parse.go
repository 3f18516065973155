package odegen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// statement is the text of a line and its continuations, without comments.
type statement struct {
	line int
	text string
}

// statements joins a line to the one before it while a bracket is open or an operator joins them.
func statements(text string) []statement {
	var list []statement
	var lines []string // of the last statement
	finish := func() {
		if len(list) > 0 {
			list[len(list)-1].text = strings.Join(lines, " ")
		}
	}
	depth := 0
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u00a0", " ").Replace(text)
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		trimmed := strings.TrimSpace(line)
		if trimmed == "" {
			continue
		}
		const joiners = "+-*/^,=−×·"
		last := len(lines) - 1
		continued := last >= 0 && !strings.Contains(line, "=") && (depth > 0 ||
			strings.TrimRight(lines[last], joiners) != lines[last] || strings.TrimLeft(trimmed, joiners) != trimmed)
		if continued {
			lines = append(lines, trimmed)
		} else {
			finish()
			list, lines, depth = append(list, statement{line: i + 1}), []string{strings.TrimRight(line, " \t")}, 0
		}
		depth += strings.Count(line, "(") - strings.Count(line, ")")
	}
	finish()
	return list
}

var (
	declaration = lazy.Regexp(`^\s*(format|parameters|discrete)\s+([^=]*)$`)
	head        = lazy.Regexp(`^\s*([^\s()=]+)\s*(?:\(([^()]*)\))?\s*:?=`)
)

var errTooManyNames = fault.Limit("there are more than %d parameters, or arguments of one function", maxNames)

type parser struct {
	Definitions
	declared bool
	discrete []string
	arity    map[string]int
	size     map[string]int // of each definition, written out
	total    int
}

// Parse reads a definitions file; docs/formats.md describes it. An error names its line.
func Parse(text string) (Definitions, error) {
	if len(text) > maxDefinitionsBytes {
		return Definitions{}, fault.Limit("the definitions are longer than %d bytes", maxDefinitionsBytes)
	}
	p := parser{Definitions: Definitions{text: text}, arity: map[string]int{}, size: map[string]int{}}
	for _, st := range statements(text) {
		if err := p.statement(st.text); err != nil {
			return Definitions{}, fault.Input("line %d: %w", st.line, err)
		}
	}
	if len(p.Names()) == 0 {
		return Definitions{}, fault.Input("there is no definition with arguments, such as f(x) = integral(exp(-x*t^2), t, 0, 1)")
	}
	return p.Definitions, nil
}

func (p *parser) statement(text string) error {
	m := declaration().FindStringSubmatch(text)
	if m == nil {
		return p.definition(text)
	}
	if m[1] == "format" {
		if version, err := strconv.Atoi(strings.TrimSpace(m[2])); err != nil || version != Format {
			return fmt.Errorf("the file has format %s, and this release reads format %d", strings.TrimSpace(m[2]), Format)
		}
		return nil
	}
	if len(p.list) > 0 {
		return fmt.Errorf("%q must come before the definitions", m[1])
	}
	names, err := parseNames(m[2])
	if m[1] == "discrete" {
		p.discrete = lists.AppendNew(p.discrete, names...)
	} else {
		p.parameters, p.declared = lists.AppendNew(p.parameters, names...), true
	}
	if max(len(p.discrete), len(p.parameters)) > maxNames {
		return errTooManyNames
	}
	return err
}

// parseNames reads distinct symbols, with commas between them.
func parseNames(text string) ([]string, error) {
	var names []string
	if strings.Count(text, ",") >= maxNames {
		return nil, errTooManyNames
	}
	for part := range strings.SplitSeq(text, ",") {
		e, err := expr.Parse(part)
		if err != nil || e.Kind() != expr.KindSymbol || len(e.Free()) != 1 {
			return nil, fmt.Errorf("%q is not a name that can be defined", strings.TrimSpace(part))
		}
		if slices.Contains(names, e.Name()) {
			return nil, fmt.Errorf("%s is named twice", e.Name())
		}
		names = append(names, e.Name())
	}
	return names, nil
}

func (p *parser) definition(text string) error {
	m := head().FindStringSubmatch(text)
	if m == nil {
		return fault.Input("expected a definition, such as f(x) = exp(-x)")
	}
	if len(p.list) == maxDefinitions {
		return fault.Limit("there are more than %d definitions", maxDefinitions)
	}
	names, err := parseNames(m[1])
	if err != nil {
		return err
	}
	name := names[0]
	if _, defined := p.find(name); defined || len(names) > 1 || slices.Contains(p.parameters, name) {
		return fmt.Errorf("the name %s is in use already", m[1])
	}
	var arguments []string
	if strings.TrimSpace(m[2]) != "" {
		if arguments, err = parseNames(m[2]); err != nil {
			return err
		}
	}
	// Blanks in place of the head keep the columns of an error right.
	body, err := expr.ParseWith(strings.Repeat(" ", len([]rune(m[0])))+text[len(m[0]):], p.arity)
	if err != nil {
		return err
	}
	if p.isBuiltin(name, body) {
		return fmt.Errorf("%s is a built-in function", name)
	}
	p.size[name] = p.expandedSize(body)
	if p.total += p.size[name]; p.total > maxExpanded {
		return fault.Limit("written out, the definitions up to %s have more than %d parts", name, maxExpanded)
	}
	body = substitute(body, p.abbreviations(arguments))
	if err := p.noteParameters(name, body, arguments); err != nil {
		return err
	}
	def := telescoping.Definition{Name: name, Body: body}
	for _, a := range arguments {
		def.Arguments = append(def.Arguments, ore.Generator{Var: a, Shift: slices.Contains(p.discrete, a) || p.usedAsInteger(body, a)})
	}
	if p.list = append(p.list, def); len(arguments) > 0 {
		p.arity[name] = len(arguments)
	}
	return nil
}

// isBuiltin reports whether the name is reserved for a built-in function, or the file has called that.
func (p *parser) isBuiltin(name string, body expr.Expr) bool {
	calls := func(e expr.Expr) bool { return e.Kind() == expr.KindCall && e.Name() == name }
	f := special.Named(name)
	return f != nil && (f.Reserved || tree.Contains(body, calls) ||
		slices.ContainsFunc(p.list, func(def telescoping.Definition) bool { return tree.Contains(def.Body, calls) }))
}

// abbreviations returns what the bare names of earlier definitions stand for.
func (p *parser) abbreviations(arguments []string) map[string]expr.Expr {
	values := map[string]expr.Expr{}
	for _, def := range p.list {
		if slices.Contains(arguments, def.Name) {
			continue
		}
		values[def.Name] = def.Body
		if len(def.Arguments) > 0 {
			values[def.Name] = call(def)
		}
	}
	return values
}

// substitute replaces symbols, and unlike [expr.Expr.Subst] lets sums and integrals bind the
// variables of the values.
func substitute(e expr.Expr, values map[string]expr.Expr) expr.Expr {
	if e.Kind() == expr.KindSymbol {
		return e.Subst(values)
	}
	return e.Map(func(i int, a expr.Expr) expr.Expr {
		if i == 1 && e.IsBinder() {
			return a
		}
		return substitute(a, values)
	})
}

func call(def telescoping.Definition) expr.Expr {
	return expr.Call(def.Name, lists.Map(tree.Variables(def.Arguments), expr.Sym)...)
}

// expandedSize bounds the size of e with the definitions written out. It stops past the limit.
func (p *parser) expandedSize(e expr.Expr) int {
	size := 1
	for _, a := range e.Args() {
		if size += p.expandedSize(a); size > maxExpanded {
			return size
		}
	}
	return size + p.size[e.Name()]
}

// noteParameters checks the free symbols of a function. A name may not be both a parameter and a
// variable, for a call would then hide that the function depends on it.
func (p *parser) noteParameters(name string, body expr.Expr, arguments []string) error {
	if len(arguments) == 0 {
		return nil // an abbreviation, whose symbols get their meaning where it is used
	}
	for _, v := range body.Free() {
		switch {
		case slices.Contains(arguments, v), slices.Contains(p.parameters, v):
		case v == name:
			return fmt.Errorf("%s cannot be defined by itself", name)
		case p.declared:
			return fmt.Errorf("%s is neither an argument of %s nor among the parameters", v, name)
		case len(p.parameters) == maxNames:
			return errTooManyNames
		default:
			p.parameters = append(p.parameters, v)
		}
	}
	var hidden error
	walk(body, nil, func(e expr.Expr, bound []string) {
		if def, ok := p.find(e.Name()); ok && e.Kind() == expr.KindCall {
			for _, v := range p.parametersOf(def) {
				if slices.Contains(arguments, v) || slices.Contains(bound, v) {
					hidden = fmt.Errorf("%s depends on the variable %s, so %[2]s must be one of its arguments", def.Name, v)
				}
			}
		}
	})
	return hidden
}

// usedAsInteger reports whether v stands where only shifts lead to equations: in the limit of a
// sum, in an exponent, in a factorial, or in a parameter of a function.
func (p *parser) usedAsInteger(body expr.Expr, v string) (found bool) {
	walk(body, nil, func(e expr.Expr, bound []string) {
		args := e.Args()
		def, defined := p.find(e.Name())
		for i, a := range args {
			var integer bool
			switch name := e.Name(); {
			case e.Kind() == expr.KindPower:
				integer = i == 1
			case e.Kind() != expr.KindCall || name == "derivative":
			case defined:
				integer = def.Arguments[i].Discrete()
			case e.IsBinder():
				integer = (name == "sum" || name == special.Product) && i >= 2 || name == special.Diff && i == 2
			default:
				// A function whose steps are in its last argument is of the gamma kind, or a sequence.
				f := builtin.Of(e)
				if len(f.Means) == 1 && f.Means[0].When == nil { // the a of marcumq(m,a,b) is continuous
					integer = p.usedAsInteger(builtin.Fill(f.Means[0].Then, e), v)
					break
				}
				integer = i < len(args)-1 || f.System != nil && f.System.Sequence || name != "abs" && slices.ContainsFunc(append([]string{f.Count}, f.Steps...), func(text string) bool {
					return text != "" && builtin.Formula(text).Has(f.Arguments[i])
				})
			}
			found = found || integer && a.Has(v) && !slices.Contains(bound, v)
		}
	})
	return found
}
