package direct

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/ore/expr"
)

// arguments has room for those of any function with a kernel or a limit.
type arguments [4]num

// function is a record with the means to evaluate it. Without a value, its definition stands for it.
type function struct {
	*special.Function
	value func(*evaluator, arguments) num
	// many stands in for value where the number of arguments varies.
	many func(*evaluator, *special.Function, []num) num
	// derivative stands in for the record's, where it has no apparent pole. Its modulus reflects a negative degree.
	derivative string
	// cancels says that value may lose many bits, which are then added.
	cancels bool
	// short and bessel give the value in double-doubles, if one is set.
	short  func(short) short
	bessel besselKind
	// reciprocal is one over a function with poles, and is 0 at them.
	reciprocal *function
	// expansion returns the function as a polynomial in an argument that is one, if it is.
	expansion func(*evaluator, arguments, polynomial) (polynomial, bool)
}

// Landmarks are the [special.Traits] of a call, in its arguments.
type Landmarks struct {
	// Singular lists what vanishes at a branch point or a pole in the last argument.
	Singular, Steps, Indices, Degrees []expr.Expr
	// Phases holds the argument of a function that oscillates, and Exponents that of one that is steep.
	Phases, Exponents []expr.Expr
}

// LandmarksOf returns where a call of a special function changes its behaviour.
func LandmarksOf(call expr.Expr) (l Landmarks) {
	fn, args := builtin.Of(call), call.Args()
	fill := func(texts ...string) []expr.Expr {
		return lists.Map(lists.Without(texts, ""), func(text string) expr.Expr { return builtin.Fill(text, call) })
	}
	l = Landmarks{Singular: fill(singularities(fn)...), Steps: fill(fn.Steps...), Indices: fill(fn.Index), Degrees: fill(fn.Degree)}
	if fn.Wave {
		l.Phases = args[len(args)-1:]
	}
	if fn.Steep {
		l.Exponents = args[len(args)-1:]
	}
	return l
}

// singularities returns the formulas that vanish where a function is singular.
func singularities(f *special.Function) (texts []string) {
	for _, p := range f.Points {
		switch x := f.Arguments[len(f.Arguments)-1]; p.Kind {
		case special.CutRight:
			texts = append(texts, strconv.Itoa(p.At)+"-"+x)
		case special.CutLeft, special.Pole, special.Kink:
			texts = append(texts, strconv.Itoa(-p.At)+"+"+x)
		case special.OfEquation:
		}
	}
	return texts
}

func unary(f func(*evaluator, num) num) func(*evaluator, arguments) num {
	return func(ev *evaluator, a arguments) num { return f(ev, a[0]) }
}

func dyadic(f func(*evaluator, num, num) num) func(*evaluator, arguments) num {
	return func(ev *evaluator, a arguments) num { return f(ev, a[0], a[1]) }
}

// defined returns a function by its definition.
func (ev *evaluator) defined(f *special.Function, args ...num) num {
	if ev.program.library == nil {
		ev.program.library = NewProgram(nil)
	}
	p := ev.program.library
	if p.defined[f] == nil {
		p.defined[f] = p.template(f, f.Definition, lists.Map(f.Arguments, func(name string) *node { return p.variable(p.slotOf(name)) }))
	}
	inner := evaluator{mode: ev.mode, ctx: ev.ctx, err: cmp.Or(ev.err, p.err), left: ev.left, poll: ev.poll, program: p}
	inner.slots = make([]num, boundSlots+len(p.names))
	for i, name := range f.Arguments {
		inner.slots[p.slotOf(name)] = args[i]
	}
	inner.forget()
	x := inner.eval(p.defined[f])
	ev.err, ev.left, ev.estimated = inner.err, inner.left, ev.estimated || inner.estimated
	return x
}

// byDefinition evaluates a definition, and takes its limit where the parameter that may need one is an integer.
func (ev *evaluator) byDefinition(name string, args ...num) num {
	f := special.Named(name)
	critical := slices.Index(f.Arguments, f.Limit)
	if critical < 0 {
		return ev.defined(f, args...)
	}
	inputs := lists.Map(lists.Count(0, len(args)), func(i int) *num { return &args[i] })
	return ev.limit(args[critical], func(shift num) num {
		moved := slices.Clone(args)
		moved[critical] = ev.add(args[critical], shift)
		return ev.defined(f, moved...)
	}, inputs...)
}

var (
	functions = map[string]*function{}
	hypers    sync.Map // record → *function
	// endless is qpochhammer(a,q,inf).
	endless = new(function)
)

// functionNamed returns a built-in function, or nil.
func functionNamed(name string) *function {
	f := special.Named(name)
	if functions[name] != nil || f == nil {
		return functions[name]
	}
	fn, _ := hypers.LoadOrStore(f, &function{Function: f, many: (*evaluator).hyper})
	return fn.(*function)
}

func triadic(f func(*evaluator, num, num, num) num) func(*evaluator, arguments) num {
	return func(ev *evaluator, a arguments) num { return f(ev, a[0], a[1], a[2]) }
}

// A function needs no kernel: these are the primitives, and what is faster than a definition.
func init() {
	kernels := map[string]function{
		"exp": {value: unary((*evaluator).exp), short: short.exp}, "log": {value: unary((*evaluator).log), short: short.log},
		"sin": {value: unary((*evaluator).sin), short: short.sin}, "cos": {value: unary((*evaluator).cos), short: short.cos},
		"atan": {value: unary((*evaluator).atan)}, "erf": {value: unary((*evaluator).erf), cancels: true},
		"sinh": {value: func(ev *evaluator, a arguments) num { sinh, _ := ev.sinhCosh(a[0]); return sinh }},
		"cosh": {value: func(ev *evaluator, a arguments) num { _, cosh := ev.sinhCosh(a[0]); return cosh }},

		"gamma":      {value: unary((*evaluator).gamma), reciprocal: &function{value: unary((*evaluator).overGamma)}},
		"pochhammer": {value: dyadic((*evaluator).pochhammer), reciprocal: &function{value: dyadic((*evaluator).overPochhammer)}},
		"binomial":   {value: dyadic((*evaluator).binomial)},
		"gammainc":   {value: dyadic((*evaluator).lowerGamma), cancels: true},
		"expint":     {value: dyadic((*evaluator).expInt), cancels: true},
		"besselj":    {value: dyadic((*evaluator).besselJ), cancels: true, bessel: besselOfJ},
		"besseli":    {value: dyadic((*evaluator).besselI), cancels: true, bessel: besselOfI},
		"besselk":    {value: dyadic((*evaluator).besselK), cancels: true, bessel: besselOfK},

		special.QPochhammer: {value: triadic((*evaluator).qPochhammer), reciprocal: &function{value: triadic((*evaluator).overQPochhammer)}},
		special.QBinomial:   {value: triadic((*evaluator).qBinomial)},

		"hyp0f1": {value: dyadic((*evaluator).hyp0f1), cancels: true},
		"hyp1f1": {
			value: triadic((*evaluator).hyp1f1), cancels: true,
			expansion: func(ev *evaluator, a arguments, x polynomial) (polynomial, bool) {
				return ev.expandHypergeometric(a[:1], a[1], x)
			},
		},
		"hyp2f1": {
			value: func(ev *evaluator, a arguments) num { return ev.hyp2f1(a[0], a[1], a[2], a[3]) }, cancels: true,
			expansion: func(ev *evaluator, a arguments, x polynomial) (polynomial, bool) {
				return ev.expandHypergeometric(a[:2], a[2], x)
			},
		},

		"legendrep": {
			value: dyadic((*evaluator).legendre), expansion: (*evaluator).expandLegendre, cancels: true,
			derivative: "(abs(n+1/2)+1/2)/2*jacobip(abs(n+1/2)-3/2,1,1,x)",
		},
		"hermiteh": {value: dyadic((*evaluator).hermite), expansion: (*evaluator).expandHermite, cancels: true},
		"laguerrel": {
			value:     triadic((*evaluator).laguerre),
			expansion: (*evaluator).expandLaguerre, cancels: true,
		},
		"jacobip": {
			value:     func(ev *evaluator, a arguments) num { return ev.jacobi(a[0], a[1], a[2], a[3]) },
			expansion: (*evaluator).expandJacobi, cancels: true,
		},
		"chebyshevt": {value: dyadic((*evaluator).chebyshevT), expansion: (*evaluator).expandChebyshevT, cancels: true},
		"chebyshevu": {
			value: dyadic((*evaluator).chebyshevU), expansion: (*evaluator).expandChebyshevU, cancels: true,
			derivative: "2*(n+1)/abs(n+1)*gegenbauerc(abs(n+1)-2,2,x)",
		},
		"gegenbauerc": {value: triadic((*evaluator).gegenbauer), expansion: (*evaluator).expandGegenbauer, cancels: true},
		"legendreq":   {value: dyadic((*evaluator).legendreQ), cancels: true},

		"abs": {value: unary((*evaluator).abs)}, "floor": {value: unary((*evaluator).wholePart)},
		"asinh": {value: unary((*evaluator).asinh)}, "atanh": {value: unary((*evaluator).atanh)},
		"fibonacci": {value: unary((*evaluator).fibonacci)}, "lucas": {value: unary((*evaluator).lucas)},

		"erfc":       {value: unary((*evaluator).erfc), cancels: true},
		"gammaupper": {value: dyadic((*evaluator).upperGamma), cancels: true},
		"ei":         {value: unary((*evaluator).ei), cancels: true},
		"si":         {value: unary((*evaluator).si), cancels: true},
		"ci":         {value: unary((*evaluator).ci), cancels: true},
		"hyperu":     {value: triadic((*evaluator).hyperU), cancels: true},
		"marcumq":    {value: triadic((*evaluator).marcumQ), cancels: true},
		"elliptick":  {value: unary((*evaluator).ellipticK), cancels: true},
		"elliptice":  {value: unary((*evaluator).ellipticE), cancels: true},

		"airyai": airy("airyai", false, false), "airyaiprime": airy("airyaiprime", false, true),
		"airybi": airy("airybi", true, false), "airybiprime": airy("airybiprime", true, true),

		"zeta":       {value: unary((*evaluator).zeta), cancels: true},
		"polylog":    {value: dyadic((*evaluator).polylog), cancels: true},
		"digamma":    {value: unary((*evaluator).digamma), cancels: true},
		"harmonic":   {value: func(ev *evaluator, a arguments) num { return ev.harmonic(a[0], one) }, cancels: true},
		"harmonic/2": {value: func(ev *evaluator, a arguments) num { return ev.harmonic(a[1], a[0]) }, cancels: true},
	}
	*endless = function{Function: &special.Function{Arguments: []string{"a", "q"}}, value: dyadic((*evaluator).endlessProduct)}
	for _, f := range special.All() {
		fn := kernels[f.Name]
		if fn.Function = f; fn.value == nil && f.Limit != "" {
			fn.value = func(ev *evaluator, a arguments) num { return ev.byDefinition(f.Name, a[:len(f.Arguments)]...) }
			fn.cancels = true
		}
		if fn.reciprocal != nil {
			fn.reciprocal.Function = &special.Function{Arguments: f.Arguments, Traits: special.Traits{Steps: f.Steps}}
		}
		functions[f.Name] = &fn
	}
}
