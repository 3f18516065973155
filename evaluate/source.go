package evaluate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/termwise"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/odegen"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

// A source evaluates the definition, with no derived operator.
type source struct {
	*Function
	program  *direct.Program
	compiled int // formulas in the program
	// effort is the work that a proof of a sum or an integral may take. It becomes 0 once one has failed, unless
	// proofs are required.
	effort   direct.Budget
	required bool
}

// Amounts of work. A glance is some hundredths of a second, a moment some tenths, and patience ends only after many minutes.
const (
	glance   direct.Budget = 4e6
	moment   direct.Budget = 4e7
	patience direct.Budget = 30 * direct.DefaultBudget
)

// A monomial of a basis gives the number of derivatives and of shifts in each argument.
type monomial struct{ orders, shifts map[string]int }

func basisOf(s odegen.System) ([]monomial, error) {
	var basis []monomial
	for _, text := range s.Basis {
		e, err := expr.Parse(text)
		if err != nil {
			return nil, err
		}
		r, err := expr.ToRat(e)
		if err != nil {
			return nil, err
		}
		m := monomial{map[string]int{}, map[string]int{}}
		for _, v := range s.Variables {
			g := ore.Generator{Var: v, Shift: slices.Contains(s.Shifts, v)}
			if n := r.Num().Degree(g.String()); n > 0 && g.Discrete() {
				m.shifts[v] = n
			} else if n > 0 {
				m.orders[v] = n
			}
		}
		basis = append(basis, m)
	}
	return basis, nil
}

// at returns the body with numbers for all names but some.
func (f *Function) at(p domain.Point, but ...string) expr.Expr {
	return substFree(f.body, p.Exprs(), but)
}

// programFor returns the program to which some formulas are to be added.
func (s *source) programFor(formulas int) *direct.Program {
	const most = 200 // a program keeps its nodes of quadrature, but also every formula
	if s.program == nil || s.compiled > most {
		s.program, s.compiled = direct.NewProgram(s.callable), 0
	}
	s.compiled += formulas
	return s.program
}

// compile returns monomials applied to the function, for evaluation at the point.
func (s *source) compile(p domain.Point, basis []monomial) ([]direct.Formula, error) {
	program := s.programFor(len(basis))
	var variables []string
	for _, m := range basis {
		variables = lists.AppendNew(variables, slices.Collect(maps.Keys(m.orders))...)
	}
	var formulas []direct.Formula
	for _, m := range basis {
		shifted := maps.Clone(p)
		for v, n := range m.shifts {
			shifted[v] = new(big.Rat).Add(p[v], big.NewRat(int64(n), 1))
		}
		e := s.at(shifted, variables...)
		if termwise.Needs(e).At(shifted) == domain.False {
			return nil, fault.Input("invlaplace is not defined at a negative time")
		}
		if termwise.HasImpulse(e) {
			return nil, fault.Input("a transform F(s) does not tend to 0, so its inverse has an impulse at 0; for the integral from 0 to x with that impulse, write invlaplace(F(s)/s, s, x)")
		}
		facts := termwise.Facts{Near: shifted}
		f, err := program.Compile(facts.Invert(facts.Inward(e)), m.orders)
		if err != nil {
			return nil, err
		}
		formulas = append(formulas, f)
	}
	return formulas, nil
}

func closed(formulas []direct.Formula) bool {
	return !slices.ContainsFunc(formulas, func(f direct.Formula) bool { return !f.Closed() })
}

var errNotReal = errors.New(`the value is not real; "staircase eval" gives complex ones`)

// prove returns enclosures, if the effort allowed gives them.
func (s *source) prove(ctx context.Context, p domain.Point, formulas []direct.Formula, digits int) (values []direct.Value, err error) {
	if s.effort == 0 {
		return nil, ErrNotProven
	}
	for _, f := range formulas {
		v, err := s.program.Refine(ctx, f, p, direct.Aim{Digits: digits, Budget: 1 + s.effort/direct.Budget(len(formulas)), Proven: true})
		if err != nil || v.Im.Sign() != 0 {
			if !s.required {
				s.effort = 0
			}
			return nil, cmp.Or(err, errNotReal)
		}
		values = append(values, v)
	}
	return values, nil
}

// refine evaluates formulas together, so that they share their parts. It raises the precision until they have the bits asked for: each its own if it is not
// 0 and each is set, and otherwise those of the largest.
func (s *source) refine(ctx context.Context, p domain.Point, formulas []direct.Formula, bits uint, each bool) ([]direct.Value, error) {
	if !closed(formulas) {
		if values, err := s.prove(ctx, p, formulas, int(float64(bits)*math.Log10(2))+1); err == nil {
			return values, nil
		}
	}
	budget := patience
	// A value that stays about 0 with this many more bits, in absolute terms too, is left at that.
	zero := 300 + float64(bits)
	if closed(formulas) {
		zero = 4000 + float64(bits)
	}
	goal, before := float64(bits), math.Inf(1)
	for extra := 32.0; ; {
		values, err := s.program.At(ctx, p, uint(max(goal+extra, direct.Coarse+1)), &budget, formulas...)
		if err != nil {
			return nil, err
		}
		known, noise, lacking := math.Inf(-1), math.Inf(-1), 0.0
		for _, v := range values {
			if noise = max(noise, v.ErrorLog2()); v.Re.Sign() != 0 {
				known = max(known, v.Log2())
			}
			if v.Im.Sign() != 0 {
				return nil, errNotReal
			}
		}
		for _, v := range values {
			size := known
			if each && v.Re.Sign() != 0 {
				size = v.Log2()
			}
			if v.Rat == nil && !math.IsInf(v.ErrorLog2(), -1) {
				lacking = max(lacking, goal+v.ErrorLog2()-size)
			}
		}
		switch lost := !(lacking < goal-4); {
		case lacking <= 0, math.IsInf(known, -1) && extra > zero && noise < -zero:
			return values, nil
		case extra > 1<<17+4*goal, noise > before-4 && !math.IsInf(noise, 1):
			return nil, fmt.Errorf("%w: more precision does not narrow %v", bigseries.ErrTooWide, values[0])
		case lost && !math.IsInf(noise, 1):
			extra = max(2*extra+goal, extra+noise+32)
		case lost:
			extra = 2*extra + goal
		default:
			extra = max(extra+lacking+16, extra*5/4)
		}
		before = noise
	}
}

// proves reports whether a value is an enclosure of the definition's. That of a series whose terms were
// transformed one by one is not.
func (s *source) proves(v direct.Value) bool {
	return v.Proven && !(termwise.Has(s.body) && tree.Contains(s.body, func(e expr.Expr) bool {
		return e.IsBinder() && e.Name() == "sum" && (e.Args()[2].Has("inf") || e.Args()[3].Has("inf"))
	}))
}

func (s *source) value(ctx context.Context, p domain.Point, digits int) (Value, error) {
	formulas, err := s.compile(p, []monomial{{}})
	if err != nil {
		return Value{}, err
	}
	values, err := s.prove(ctx, p, formulas, digits)
	if err != nil {
		var v direct.Value
		v, err = s.program.Refine(ctx, formulas[0], p, direct.Aim{Digits: digits, Budget: patience})
		if values = []direct.Value{v}; err != nil && !errors.Is(err, direct.ErrZero) {
			return Value{}, err
		}
	}
	if values[0].Im.Sign() != 0 {
		return Value{}, errNotReal
	}
	return Value{Ball: values[0].Re, Exact: values[0].Rat, Proven: s.proves(values[0])}, nil
}

func (s *source) vector(ctx context.Context, p domain.Point, basis []monomial, bits uint, each bool) (vector []bigseries.Ball, proven bool, err error) {
	formulas, err := s.compile(p, basis)
	if err != nil {
		return nil, false, err
	}
	values, err := s.refine(ctx, p, formulas, bits, each)
	return lists.Map(values, func(v direct.Value) bigseries.Ball { return v.Re }), !slices.ContainsFunc(values, func(v direct.Value) bool { return !s.proves(v) }), err
}

// rough returns the value from one evaluation with little work. It may have no right digit.
func (s *source) rough(ctx context.Context, p domain.Point, prec uint, budget direct.Budget) (direct.Value, error) {
	formulas, err := s.compile(p, []monomial{{}})
	if err != nil {
		return direct.Value{}, err
	}
	values, err := s.program.At(ctx, p, prec, &budget, formulas...)
	if err != nil {
		return direct.Value{}, err
	}
	return values[0], nil
}

// isEvident reports whether a glance at the definition gives some digits that are not 0.
func (s *source) isEvident(ctx context.Context, p domain.Point) bool {
	v, err := s.rough(ctx, p, direct.Machine, glance)
	return err == nil && v.Re.Sign() != 0 && v.Re.Accuracy() > 8
}

func isValueless(err error) bool {
	return direct.IsValueless(err) || errors.Is(err, errNotReal)
}

// confirm compares the end of a walk with the definition. It reports whether a glance at that
// gave some digits, and fails if a closer look bears out a difference.
func (s *source) confirm(ctx context.Context, p domain.Point, walked bigseries.Ball) (compared bool, err error) {
	differs := func(v direct.Value, err error) bool {
		slack := bigseries.FromFloat(v.Re.Rad()).Ldexp(6).Add(v.Re.Bound().Ldexp(-20))
		return isValueless(err) || err == nil && (!v.Re.Widen(slack).Overlaps(walked) || v.Im.Sign() != 0)
	}
	v, err := s.rough(ctx, p, direct.Machine, glance)
	if !differs(v, err) {
		return err == nil && v.Re.Accuracy() > 8, ctx.Err()
	}
	switch v, err = s.rough(ctx, p, 128, 100*glance); {
	case !differs(v, err):
		return err == nil, ctx.Err()
	case err != nil:
		return true, err
	}
	return true, fault.Mark(fault.ErrDefect, fmt.Errorf("%s is withheld, because the walk gives %v and the definition %v; this is a defect of the program, so please report it",
		s.place(p), walked.WithPrec(64), v))
}
