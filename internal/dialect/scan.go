package dialect

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/ore/expr"
)

type kind int

const (
	end kind = iota
	number
	name
	sign // an operator, a bracket, or a command of LaTeX that is no name
)

type token struct {
	kind    kind
	text    string
	column  int
	spaced  bool // after a blank
	apart   bool // after a space that LaTeX shows
	command bool // a name that LaTeX sets upright, or a Greek letter
}

func (t token) is(signs ...string) bool { return t.kind == sign && slices.Contains(signs, t.text) }

func (t token) named(text string) bool { return t.kind == name && t.text == text }

// A style holds what the text as a whole shows of its source.
type style struct {
	latex       bool // letters in a row are factors, and a script is one character
	mathematica bool // round brackets never make a call, and a blank is a product like any other
}

var (
	latexCommand    = lazy.Regexp(`\\[a-zA-Z]`)
	bracedScript    = lazy.Regexp(`(\b[a-zA-Z]|\))_\{|\^\{|\{\}_`)
	mathematicaCall = lazy.Regexp(`\b([A-Z]\w+|D)\[|'\[|\] *==`)

	plainNumber = lazy.Regexp(`^(\d+(\.\d+)?|\.\d+)(([eE]|\*\^)[-+]?\d+)?`)
	latexNumber = lazy.Regexp(`^(\d+(\.\d+)?|\.\d+)`)
	plainName   = lazy.Regexp(`^(?:sp\.|sympy\.|combinat:-|combinat\[)?(%?[a-zA-Z]\w*|\\\[\w+\])`)
	letters     = lazy.Regexp(`^[a-zA-Z]+`)
	upright     = lazy.Regexp(`^\\(?:mathrm|operatorname\*?|mathit|text|textrm|mathop)\s*\{\s*([a-zA-Z][a-zA-Z0-9]*)\s*\}|^\{\\rm\s+([a-zA-Z]+)\}`)
	// layout is what changes only the look of a formula.
	layout = lazy.Regexp(`^(?:\\(?:(?:left|right)\.|(?:left|right|[bB]igg?[lrm]?|displaystyle|textstyle|limits|nolimits|allowbreak|nonumber|notag)\b|` +
		`penalty\d+|(?:begin|end)\{(?:equation|align|gather|multline|displaymath|aligned|split)\*?\}|(?:label|tag)\{[^{}]*\}|limits|[!()\[\]\\])|[$&])`)
	space = lazy.Regexp(`^(?:\\(?:q?quad\b|[,;: ])|~)`)
)

func styleOf(text string) style {
	return style{
		latex:       latexCommand().MatchString(text) || bracedScript().MatchString(text) && !strings.Contains(text, "*"),
		mathematica: mathematicaCall().MatchString(text) && !latexCommand().MatchString(text),
	}
}

// spellings maps signs to the one that the parser knows. A longer sign is tried before a shorter one.
var spellings = map[string]string{
	"**": "^", "==": "=", ":=": "=", "..": "..", ">=": ">=", "<=": "<=", "!!": "!!", "->": "->", "@@": "@@",
	"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "≥": ">=", "≤": "<=", "′": "'", "’": "'", "″": "''",
	"∑": `\sum`, "Σ": `\sum`, "∏": `\prod`, "∫": `\int`, "√": `\sqrt`, "⌊": `\lfloor`, "⌋": `\rfloor`, "⌈": `\lceil`, "⌉": `\rceil`,
	`\cdot`: "*", `\times`: "*", `\ast`: "*", `\div`: "/", `\ge`: ">=", `\geq`: ">=", `\geqslant`: ">=", `\le`: "<=", `\leq`: "<=", `\leqslant`: "<=",
	`\dfrac`: `\frac`, `\tfrac`: `\frac`, `\cfrac`: `\frac`, `\dbinom`: `\binom`, `\tbinom`: `\binom`, `\prime`: "'",
	`\lvert`: "|", `\rvert`: "|", `\vert`: "|", `\{`: "(", `\}`: ")", `\lbrack`: "[", `\rbrack`: "]",
}

type scanner struct {
	style
	text   string
	next   token // the place and the spacing of the next token
	tokens []token
}

// scan returns the tokens, without a closing mark, and then one of the kind end.
func scan(text string, s style) ([]token, error) {
	sc := scanner{style: s, text: text, next: token{column: 1}}
	for sc.text != "" {
		if err := sc.step(); err != nil {
			return nil, err
		}
	}
	tokens := sc.tokens
	for n := len(tokens); n > 0 && tokens[n-1].is(";", ".", "$", ",", ":"); n-- {
		tokens = tokens[:n-1]
	}
	return append(tokens, sc.next), nil
}

func (s *scanner) skip(size int) {
	s.next.column += utf8.RuneCountInString(s.text[:size])
	s.text = s.text[size:]
}

func (s *scanner) emit(k kind, text string, size int) {
	s.next.kind, s.next.text = k, text
	s.tokens = append(s.tokens, s.next)
	s.next = token{column: s.next.column}
	s.skip(size)
}

func (s *scanner) step() error {
	r, size := utf8.DecodeRuneInString(s.text)
	numbers := plainNumber
	if s.latex {
		if numbers = latexNumber; s.latexStep() {
			return nil
		}
	}
	if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
		s.next.spaced = true
		s.skip(size)
	} else if m := numbers().FindString(s.text); m != "" {
		s.emit(number, strings.Replace(m, "*^", "e", 1), len(m))
	} else if m := plainName().FindStringSubmatch(s.text); m != nil {
		s.name(m[0], m[1])
	} else if ours, ok := spellings[s.text[:min(2, len(s.text))]]; ok {
		s.emit(sign, ours, min(2, len(s.text)))
	} else if ours, ok := spellings[string(r)]; ok {
		s.emit(sign, ours, size)
	} else if strings.ContainsRune("+-*/^!()[]{},;=<>_'|$.:\"", r) {
		s.emit(sign, strings.Replace(string(r), `"`, "''", 1), size)
	} else {
		return s.symbol(r, size)
	}
	return nil
}

func (s *scanner) name(whole, text string) {
	size, rest := len(whole), s.text[len(whole):]
	switch {
	case strings.HasPrefix(whole, "combinat[") && strings.HasPrefix(rest, "]"):
		size++
	case text[0] == '\\':
		text = strings.ToLower(text[2 : len(text)-1])
		if capital, ok := strings.CutPrefix(text, "capital"); ok && capital != "" {
			text = strings.ToUpper(capital[:1]) + capital[1:]
		}
	case strings.HasSuffix(text, "_") && strings.IndexAny(rest, "{(") == 0:
		text, size = text[:len(text)-1], size-1
	case len(text) > 2 && text[1] == '_' && (strings.Contains(s.text, text[:2]+"(") || strings.Contains(s.text, text[:2]+"{") || s.indexed(text[:1])):
		text, size = text[:1], size-len(text)+1 // a_n beside a_(n-1)
	case len(text) > 2 && text[1] == '_' && strings.HasPrefix(rest, "(") && families[family{text[:1], 0, 1}] != "":
		text, size = text[:1], size-len(text)+1 // J_0(x)
	}
	s.emit(name, text, size)
}

// indexed reports whether a letter has had a subscript.
func (s *scanner) indexed(letter string) bool {
	for i := 1; i < len(s.tokens); i++ {
		if s.tokens[i].is("_") && s.tokens[i-1].named(letter) {
			return true
		}
	}
	return false
}

// symbol reads a Greek letter or a superscript as package expr does.
func (s *scanner) symbol(r rune, size int) error {
	const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	if power := s.text[:len(s.text)-len(strings.TrimLeft(s.text, superscripts))]; power != "" {
		if e, err := expr.Parse("x" + power); err == nil && e.Kind() == expr.KindPower {
			s.emit(sign, "^", 0)
			s.emit(sign, "(", 0)
			s.emit(number, e.Args()[1].String(), 0)
			s.emit(sign, ")", len(power))
			return nil
		}
	}
	e, err := expr.Parse(string(r))
	if err != nil || e.Kind() != expr.KindSymbol {
		return fault.At(s.next.column, "unexpected %q", string(r))
	}
	s.next.command = true
	s.emit(name, e.Name(), size)
	return nil
}

// latexStep reads what only LaTeX has, and reports whether there was any.
func (s *scanner) latexStep() bool {
	if m := space().FindString(s.text); m != "" {
		s.next.spaced, s.next.apart = true, true
		s.skip(len(m))
	} else if m := layout().FindString(s.text); m != "" {
		s.skip(len(m))
	} else if m := upright().FindStringSubmatch(s.text); m != nil {
		word := m[1] + m[2]
		if s.next.command = len(word) > 1; word == "i" {
			word = "I"
		}
		s.emit(name, word, len(m[0]))
	} else if word := letters().FindString(s.text); word != "" {
		if !isFunction(word) && !isWord(word) || len(word) < 3 && word != "ln" {
			word = word[:1]
		}
		s.emit(name, word, len(word))
	} else if word := letters().FindString(s.text[1:]); s.text[0] == '\\' && word != "" {
		s.command(`\` + word)
	} else {
		return false
	}
	return true
}

func (s *scanner) command(text string) {
	if ours, ok := spellings[text]; ok {
		s.emit(sign, ours, len(text))
	} else if slices.Contains([]string{`\sum`, `\prod`, `\int`, `\sqrt`, `\binom`, `\choose`, `\brack`}, text) {
		s.emit(sign, text, len(text))
	} else if word := strings.TrimPrefix(text[1:], "var"); isGreek(word) || isFunction(word) || slices.Contains([]string{"infty", "ell", "partial"}, word) {
		s.next.command = true
		s.emit(name, word, len(text))
	} else {
		s.emit(sign, text, len(text)) // the parser knows a few of these
	}
}

// isWord reports whether a name joins the clauses of a statement.
func isWord(text string) bool {
	return text == "for" || text == "where" || text == "with" || text == "and"
}

// isGreek reports whether a word names a Greek letter.
func isGreek(word string) bool { return greek()[strings.ToLower(word)] }

var greek = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for r := 'α'; r <= 'ω'; r++ {
		if e, err := expr.Parse(string(r)); err == nil {
			names[e.Name()] = true
		}
	}
	return names
})
