package family

import (
	"context"
	"math/big"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/model"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/decimal"
	"github.com/zerodim-go/zerodim/internal/numeric/track"
	"github.com/zerodim-go/zerodim/internal/solver"
	"github.com/zerodim-go/zerodim/poly"
)

// Way is how an instance is solved.
type Way int8

// The ways, as the package describes them.
const (
	Afresh Way = iota
	Careful
	Quick
)

// Row is an instance and its answer, in memory that it uses again.
type Row struct {
	Values []Value
	Way    Way

	// Answer is set unless the way is Afresh. On the quick way it has no roots: Roots has those
	// that are listed, in order, and the degree is the number of all.
	Answer solver.Answer
	Roots  []Root

	parts      []big.Rat // of the values
	parameters []lanes.Number
	floats     []complex128
	real       bool // the equations are

	numbers     decimal.Batch
	coordinates []decimal.Number
}

// Root is a simple root, rounded.
type Root struct {
	Real        bool
	Coordinates []decimal.Number
}

// Set makes r the instance at a copy of some values.
func (r *Row) Set(count int, value func(k int) Value) {
	r.Values, r.parts = r.Values[:0], grown(r.parts, 2*count)
	for k := range count {
		v := value(k)
		if v.Re != nil {
			v.Re = r.parts[2*k].Set(v.Re)
		}
		if v.Im != nil {
			v.Im = r.parts[2*k+1].Set(v.Im)
		}
		r.Values = append(r.Values, v)
	}
}

// Options control the answers of an engine.
type Options struct {
	solver.Options
	Digits   int
	RealOnly bool
	Careful  bool // the quick way is not to be taken
}

// Engine solves instances of one family. It is for one goroutine at a time, and its methods
// use several.
type Engine struct {
	*plan
	opts Options

	anchors  anchors
	tracker  *track.Tracker
	searches []search
	jobs     []job
	beginJob func(k int, p *track.Path)
	ends     [len(efforts)][]track.End
	memory   rerunMemory
	quick
}

// NewEngine returns an engine that has solved nothing.
func (f *Family) NewEngine() *Engine { return newEngine(f.plan) }

func newEngine(p *plan) *Engine {
	e := &Engine{plan: p}
	if p != nil {
		e.tracker, e.beginJob, e.prover = p.tracker.Fork(), e.begin, certify.NewInstances(p.system)
	}
	return e
}

// Solve sets the way and the answer of each row. If the family is heuristic, so must the
// options be. Rows whose way is Careful are finished by [Engine.Finish], before the next call.
func (e *Engine) Solve(ctx context.Context, rows []*Row, opts Options) error {
	for _, row := range rows {
		row.Way = Afresh
	}
	if e.opts = opts; e.plan == nil || opts.Prove && !e.proved || e.count > opts.MaxRoots || opts.First != solver.Auto && opts.First != solver.Homotopy {
		return nil
	}
	e.prover.Reset(ctx)
	if err := e.admit(ctx, rows); err != nil {
		return err
	}
	if err := e.findRoots(ctx, e.searches); err != nil {
		return err
	}
	for i := range e.searches {
		if s := &e.searches[i]; s.count >= e.count || s.isWorthPains(e.plan) {
			s.row.Way = Careful
		}
	}
	if opts.Careful || opts.Digits > maxQuickDigits {
		e.keepAnchors(Careful)
		return nil
	}
	err := e.solveQuickly()
	e.keepAnchors(Quick)
	return err
}

// keepAnchors keeps the rows of a way. Those that were not quick are mostly near special values.
func (e *Engine) keepAnchors(way Way) {
	for i := range e.searches {
		if s := &e.searches[i]; s.count == e.count && (s.row.Way == way || len(e.anchors.ring) == 0) {
			e.anchors.add(s)
		}
	}
}

// admit begins a search for each row that the plan stands for, and that has no curves.
func (e *Engine) admit(ctx context.Context, rows []*Row) error {
	e.searches = e.searches[:0]
	for _, row := range rows {
		if !e.enclose(row) || e.rerun != nil && !e.opts.Heuristic && !e.rerun.isFinite(ctx, &e.memory, row.Values) {
			continue
		}
		e.searches = grown(e.searches, len(e.searches)+1)
		s := &e.searches[len(e.searches)-1]
		*s = search{row: row, n: e.system.N, paths: s.paths, orbits: s.orbits[:0], points: s.points[:0]}
		if near := e.anchors.nearest(row.floats); near != nil {
			s.begin(near, nearArc)
		} else {
			s.begin(&e.base, baseArc)
		}
	}
	if e.guards == nil {
		return nil
	}
	e.origin = grown(e.origin, e.system.N)
	return e.prover.Evaluate(e.guards, len(e.searches), func(i int) (x, rest []lanes.Number) {
		return e.origin, e.searches[i].row.parameters
	}, func(i int, values []lanes.Number) {
		if holds, sure := meets(e.model.Guards, values); !holds || !sure {
			e.searches[i].over, e.searches[i].count = true, -e.count
		}
	})
}

// enclose sets the parameters of a row, and reports whether the plan can take them.
func (e *Engine) enclose(row *Row) bool {
	row.parameters, row.floats, row.real = row.parameters[:0], row.floats[:0], true
	for _, v := range row.Values {
		x, ok := v.enclose()
		if !ok || !v.isReal() && e.model.NeedsRealValues() {
			return false
		}
		row.parameters, row.floats, row.real = append(row.parameters, x), append(row.floats, x.Limbs[0]), row.real && v.isReal()
	}
	row.real = row.real && e.system.Real
	return true
}

// meets reports whether some values meet their conditions, and whether their balls leave no
// doubt of that. The values of inequalities must be real.
func meets(conditions []model.Condition, values []lanes.Number) (holds, sure bool) {
	sure = true
	for k, c := range conditions {
		z := values[k].Limbs[0]
		switch {
		case !(lanes.Abs1(z) > 2*values[k].Radius):
			sure = false
		case c.Relation != poly.NonZero && real(z) < 0:
			return false, true
		}
	}
	return true, sure
}

// label says how sure the count of an answer is, in the words of [solver.Solve].
func (e *Engine) label(answer *solver.Answer) {
	answer.Proved, answer.Guessed = e.product || e.proved && (e.opts.Prove || e.opts.Heuristic), e.opts.Heuristic && !e.proved
}
