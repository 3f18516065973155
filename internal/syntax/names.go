package syntax

import (
	"fmt"
	"go/doc"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
)

// The algebra systems have thousands of names, and gain more with each release. So a name is kept
// there only if it has one of a few shapes that they leave to the user. In the other languages a
// variable may hide a function, and only keywords and the names that our code uses are taken.

var (
	greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega`)
	// shortName is one or two letters or a Greek one, perhaps with an index, or a name that ends in _.
	shortName = lazy.Regexp(`^(?i:([a-z]{1,2}|` + strings.Join(greek, "|") + `)([0-9]+|_[a-z])?|\w+_[0-9]*)$`)

	pythonWords = `False None True and as assert async await break class continue def del elif else except finally for from
		global if import in is lambda nonlocal not or pass raise return try while with yield float sum print len range`

	reserved = map[Language][]string{
		Mathematica: strings.Fields(`C D E I K N O Do Dt If Im In On Or Pi Re Up Beta Gamma Zeta`),
		Maple:       strings.Fields(`D I O Ci Ei Im Li Pi Re Si Beta Chi Psi Zeta GAMMA gamma pi by do fi if in ln od op or to is gc`),
		Maxima:      strings.Fields(`at bc2 cf do ed ev ez go ic1 ic2 if im in is li lu no on op or ps rk up pi beta gamma delta lambda psi zeta`),
		SymPy:       strings.Fields(pythonWords + " sp"),
		Python:      strings.Fields(pythonWords + " np special"),
		MATLAB: append(calledIn(MATLAB), strings.Fields(`break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments endclassdef
			endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch endwhile for function
			global if otherwise parfor persistent return spmd switch try until unwind_protect unwind_protect_cleanup while arguments
			ans nargin nargout varargin varargout zeros struct double pi Inf ode45`)...),
		Go: strings.Fields(`math main init`),
	}
)

// calledIn returns the functions whose code in a language calls them by our name.
func calledIn(l Language) (names []string) {
	for _, f := range special.All() {
		if strings.Contains(f.Code[l-1], f.Name+"(") {
			names = append(names, f.Name)
		}
	}
	return names
}

// safe reports whether a name of ASCII letters, digits and underscores is the user's to choose.
func (l Language) safe(name string) bool {
	if slices.Contains(reserved[l], name) {
		return false
	}
	switch l {
	case Mathematica:
		return name[0] >= 'a' || shortName().MatchString(name)
	case Maple, Maxima:
		return shortName().MatchString(name)
	case Go:
		return !token.IsKeyword(name) && !doc.IsPredeclared(name)
	}
	return true
}

// ascii writes a name in the characters that the language allows, with a letter first.
func (l Language) ascii(name string) string {
	var b strings.Builder
	for _, r := range name {
		switch {
		case r == '_' && l == Mathematica:
			b.WriteByte('U')
		case r == '_', r >= '0' && r <= '9', r >= 'a' && r <= 'z', r >= 'A' && r <= 'Z':
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "u%04x", r)
		}
	}
	s := b.String()
	if s == "" || s[0] == '_' || s[0] <= '9' {
		s = "v" + s
	}
	if l == MATLAB {
		s = s[:min(len(s), 56)] // MATLAB ignores what follows the 63rd character
	}
	return s
}

// choose returns a safe name near the one wanted that is not yet in use, and marks it as used.
func (p *Printer) choose(wanted string) string {
	name := wanted
	if p.language != Text {
		name = p.language.ascii(wanted)
	}
	if !p.language.safe(name) || p.used[name] {
		switch {
		case p.language != Mathematica:
			name += "_"
		case len(name) == 1:
			name += name
		default:
			name = "v" + name
		}
	}
	stem := name
	for i := 1; p.used[name]; i++ {
		name = stem + strconv.Itoa(i)
	}
	p.used[name] = true
	return name
}

// Name returns what a symbol or a user's function is called in the language. Different names stay
// different.
func (p *Printer) Name(name string) string {
	if _, ok := p.names[name]; !ok {
		p.names[name] = p.choose(name)
		p.order = append(p.order, name)
	}
	return p.names[name]
}

// Declare names several symbols at once, so that those that are safe keep their spelling.
func (p *Printer) Declare(names ...string) {
	for _, name := range names {
		if p.language.ascii(name) == name && p.language.safe(name) {
			p.Name(name)
		}
	}
	for _, name := range names {
		p.Name(name)
	}
}

// Fresh returns a name for the caller's own use, which no symbol has or will get. The language's
// library is trusted not to have the name wanted, unless that is a known word.
func (p *Printer) Fresh(wanted string) string {
	if l := p.language; (l == Maple || l == Maxima) && len(wanted) > 2 {
		if name := l.ascii(wanted); !p.used[name] && !slices.Contains(reserved[l], name) {
			p.used[name] = true
			return name
		}
	}
	return p.choose(wanted)
}

// Renamed lists the names so far that had to change, each as "N is written NN".
func (p *Printer) Renamed() []string {
	var list []string
	for _, name := range p.order {
		if p.names[name] != name {
			list = append(list, name+" is written "+p.names[name])
		}
	}
	return list
}

// Symbols returns the language's names for the symbols so far.
func (p *Printer) Symbols() []string {
	return lists.Map(slices.DeleteFunc(slices.Clone(p.order), func(name string) bool { return p.called[name] }), p.Name)
}
