package direct

import (
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/ore/expr"
)

// Definition is a function of the caller's. Names in its body other than the arguments are free.
type Definition struct {
	Name      string
	Arguments []string
	Body      expr.Expr
}

// ContourName is the name of the call that [Contour] makes.
const ContourName = "contour"

// Contour returns the integral of a term in t over the circle |t| = radius, counterclockwise and with
// its factor 2πi. It is the call contour(integral(term,t,radius,radius)): the inner call only binds t,
// so that substitution and the list of free names are right.
func Contour(term expr.Expr, t string, radius expr.Expr) expr.Expr {
	return expr.Call(ContourName, expr.Call("integral", term, expr.Sym(t), radius, radius))
}

// Program holds compiled formulas, which share their common parts. It is not safe for concurrent use.
type Program struct {
	graph
	definitions map[string]Definition
	names       []string
	steps       int   // of compilation
	clock       int64 // of the stamps of nodes
	stencils    map[stencil][]num
	gammas      gammaCache
	zeros       map[string]*function // by the polynomial
	factorials  []*big.Int
	harmonics   []knownHarmonic
	euler       ball // at the highest precision so far
	abscissas   map[abscissaKey]abscissa
	rules       map[[2]int][]abscissa // of Gauss, by size and precision
	expansions  map[expansionKey]knownExpansion
	shortRules  map[*abscissa][][2]short // by the first node of a rule
	kernels     map[kernelKey]kernelValue
	calls       map[callKey]num
	memory      *Memory
	// library is the program in which the definitions of special functions are defined, with their
	// arguments as free names.
	library *Program
	defined map[*special.Function]*node
	err     error
}

// Formula is a formula of a [Program].
type Formula struct{ root *node }

// Closed reports whether the formula has no infinite sum, and only integrands that may turn out to be
// polynomials, or orthogonal polynomials with a classical weight.
func (f Formula) Closed() bool { return !f.root.inexact }

// NewProgram returns an empty program whose formulas may call the definitions.
func NewProgram(definitions []Definition) *Program {
	p := &Program{definitions: map[string]Definition{}, stencils: map[stencil][]num{}, gammas: gammaCache{}, abscissas: map[abscissaKey]abscissa{}, rules: map[[2]int][]abscissa{}}
	p.defined, p.expansions = map[*special.Function]*node{}, map[expansionKey]knownExpansion{}
	p.graph = graph{nodes: map[nodeKey]*node{}, numbers: map[numberKey]*node{}, derivatives: map[[2]int]*node{}}
	for _, d := range definitions {
		p.definitions[d.Name] = d
	}
	return p
}

// Names returns the free names of the formulas compiled so far.
func (p *Program) Names() []string { return slices.Clone(p.names) }

// The limits of compilation.
const (
	maxOrder = 1000
	maxSteps = 1 << 21
	maxCalls = 200
)

// Compile adds the partial derivative of a formula that has the given order in each name.
func (p *Program) Compile(e expr.Expr, orders map[string]int) (Formula, error) {
	p.err, p.steps = nil, 0
	n := p.compile(e, scope{})
	for _, name := range slices.Sorted(maps.Keys(orders)) {
		if orders[name] != 0 {
			n = p.derivative(n, p.slotOf(name), orders[name])
		}
	}
	return Formula{n}, p.err
}

// scope says what the names that are not free stand for.
type scope struct {
	*binding
	depth int // the first bound slot not in use
	calls int
	// builtin hides the caller's functions from the formulas of a record.
	builtin bool
}

type binding struct {
	name  string
	value *node
	outer *binding
}

func (s scope) with(name string, value *node) scope {
	s.binding = &binding{name, value, s.binding}
	return s
}

func (p *Program) refuse(err error) *node {
	if p.err == nil {
		p.err = err
	}
	return p.whole(0)
}

// step counts a step of compilation, and reports whether to go on.
func (p *Program) step() bool {
	if p.steps++; p.steps > maxSteps {
		p.refuse(cannotTell("the formula is too long once its definitions and derivatives are written out"))
	}
	return p.err == nil
}

func (p *Program) slotOf(name string) int {
	if !slices.Contains(p.names, name) {
		p.names = append(p.names, name)
	}
	return boundSlots + slices.Index(p.names, name)
}

func (p *Program) compileAll(list []expr.Expr, s scope) []*node {
	return lists.Map(list, func(e expr.Expr) *node { return p.compile(e, s) })
}

func (p *Program) compile(e expr.Expr, s scope) *node {
	if !p.step() {
		return p.whole(0)
	}
	switch e.Kind() {
	case expr.KindNumber:
		return p.number(fraction(e.Value()))
	case expr.KindSymbol:
		return p.symbol(e.Name(), s)
	case expr.KindSum:
		return p.add(p.compileAll(e.Args(), s)...)
	case expr.KindProduct:
		return p.mul(p.compileAll(e.Args(), s)...)
	case expr.KindPower:
		args := p.compileAll(e.Args(), s)
		return p.pow(args[0], args[1])
	}
	args := e.Args()
	if d, ok := p.definitions[e.Name()]; ok && !s.builtin {
		return p.expand(d, p.compileAll(args, s), s)
	}
	switch fn := functionNamed(e.Name()); {
	case e.IsBinder():
		return p.binder(e.Name(), args, s)
	case e.Name() == ContourName && len(args) == 1 && args[0].Name() == "integral":
		return p.binder(ContourName, args[0].Args(), s)
	case e.Name() == zeroName:
		return p.zero(args, s)
	case e.Name() == "derivative" && len(args) > 0:
		return p.partial(args[0], args[1:], s)
	case fn != nil && len(args) == len(fn.Arguments):
		return p.apply(fn, p.compileAll(args, s), s)
	}
	return p.refuse(fault.Input("%s with %d arguments is not a known function", e.Name(), len(args)))
}

func (p *Program) symbol(name string, s scope) *node {
	for b := s.binding; b != nil; b = b.outer {
		if b.name == name {
			return b.value
		}
	}
	switch name {
	case "pi":
		return p.make(shape{op: opPi})
	case "inf":
		return p.make(shape{op: opInfinity})
	}
	return p.variable(p.slotOf(name))
}

func (p *Program) apply(fn *function, args []*node, s scope) *node {
	if fn.Name == special.QPochhammer && args[2].infinite() > 0 {
		return p.make(shape{op: opCall, fn: endless}, args[:2]...)
	}
	if fn.value == nil && fn.many == nil {
		s.builtin = true
		return p.expand(Definition{fn.Name, fn.Arguments, builtin.Formula(fn.Definition)}, args, s)
	}
	return p.make(shape{op: opCall, fn: fn}, args...)
}

// template compiles a formula of a record. What it binds takes slots above those of the arguments.
func (p *Program) template(f *special.Function, text string, args []*node) *node {
	s := scope{builtin: true}
	for _, a := range args {
		s.depth = max(s.depth, (a.level+1)%(boundSlots+1))
	}
	return p.expand(Definition{f.Name, f.Arguments, builtin.Formula(text)}, args, s)
}

func (p *Program) expand(d Definition, args []*node, s scope) *node {
	switch {
	case len(args) != len(d.Arguments):
		return p.refuse(fault.Input("%s takes %d arguments", d.Name, len(d.Arguments)))
	case s.calls > maxCalls:
		return p.refuse(fault.Input("%s is defined by itself", d.Name))
	}
	inner := scope{depth: s.depth, calls: s.calls + 1, builtin: s.builtin}
	for i, name := range d.Arguments {
		inner = inner.with(name, args[i])
	}
	return p.compile(d.Body, inner)
}

var errDepth = cannotTell("sums, integrals and derivatives are nested too deeply")

// partial compiles derivative(call, orders...).
func (p *Program) partial(call expr.Expr, orders []expr.Expr, s scope) *node {
	d, ok := p.definitions[call.Name()]
	if !ok || call.Kind() != expr.KindCall || len(orders) != len(call.Args()) {
		return p.refuse(fault.Input("derivative needs a defined function, and an order for each of its arguments"))
	}
	if s.depth+len(orders) > boundSlots {
		return p.refuse(errDepth)
	}
	values, variables, inner := p.compileAll(call.Args(), s), make([]*node, len(orders)), s
	for i := range variables {
		variables[i] = p.variable(inner.depth)
		inner.depth++
	}
	n := p.expand(d, variables, inner)
	for i, order := range p.compileAll(orders, s) {
		k, ok := order.value.natural()
		if !ok || order.op != opNumber {
			return p.refuse(fault.Input("the order of a derivative must be a whole number"))
		}
		n = p.derivative(n, variables[i].slot, k)
	}
	for i, v := range slices.Backward(variables) {
		n = p.let(v.slot, values[i], n)
	}
	return n
}

func (p *Program) binder(kind string, args []expr.Expr, s scope) *node {
	want := 4
	if kind == "laplace" || kind == "invlaplace" {
		want = 3
	}
	switch {
	case len(args) != want || args[1].Kind() != expr.KindSymbol:
		return p.refuse(fault.Input("%s takes %d arguments, of which the second is a name", kind, want))
	case s.depth == boundSlots:
		return p.refuse(errDepth)
	}
	name, t, outer := args[1].Name(), p.variable(s.depth), p.compileAll(args[2:], s)
	body := func(value *node) *node {
		inner := s.with(name, value)
		inner.depth++
		return p.compile(args[0], inner)
	}
	integral := shape{op: opIntegral, slot: t.slot}
	switch kind {
	case "sum":
		return p.bind(shape{op: opSum, slot: t.slot}, name, body(t), outer[0], outer[1])
	case special.Product:
		return p.product(name, t, body(t), outer[0], outer[1])
	case special.Diff:
		return p.diffAt(t, body(t), outer[0], outer[1])
	case "laplace":
		return p.bind(integral, name, p.mul(body(t), p.call("exp", p.mul(p.whole(-1), outer[0], t))), p.whole(0), p.symbol("inf", scope{}))
	case "invlaplace":
		return p.bind(shape{op: opInvLaplace, slot: t.slot}, name, body(t), outer[0])
	case ContourName:
		i, pi := p.pow(p.whole(-1), p.number(half)), p.symbol("pi", scope{})
		point := p.mul(outer[0], p.call("exp", p.mul(i, t)))
		integral.periodic = true
		return p.bind(integral, name, p.mul(body(point), i, point), p.mul(p.whole(-1), pi), pi)
	}
	return p.bind(integral, name, body(t), outer[0], outer[1])
}

// Sum returns the sum of formulas of the program.
func (p *Program) Sum(terms ...Formula) Formula {
	return Formula{p.add(lists.Map(terms, func(f Formula) *node { return f.root })...)}
}

// Product returns the product of two formulas of the program.
func (p *Program) Product(a, b Formula) Formula { return Formula{p.mul(a.root, b.root)} }
