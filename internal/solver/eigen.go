package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/internal/numeric/start"
)

// eigen reads roots from the eigenvectors of the multiplication matrices. Its first turn
// gets the matrices by repeating the basis computation in float64, where rounding errors may
// ruin them. Other methods then take over, unless the user asked for this one: in that case a
// second turn computes the matrices exactly and rounds them.
type eigen struct{ turns int }

const (
	eigenDegree = 256  // beyond this, eigenvectors lose roots, and are used only on request
	liftHeight  = 2500 // the most bits in exact matrices that are worth lifting
)

func (*eigen) String() string { return "eigenvectors" }
func (*eigen) name() Name     { return Eigen }

func (e *eigen) cost(s *state) work {
	a, asked := s.algebra, s.First == Eigen
	d := a.dimension()
	switch cost := 8*a.replayWork() + work(1e5+30*d*d*d); { // the replay has no vector kernel
	case !s.missing() || s.system.Field.Len() > 0:
	case e.turns == 0 && (asked || s.First == Auto && d <= eigenDegree && s.found() < s.Degree/2):
		return cost
	case e.turns == 1 && asked && s.found() < s.Degree/2 && a.height() <= liftHeight:
		return cost + work(a.height())*a.replayWork()
	}
	return never
}

func (e *eigen) turn(ctx context.Context, s *state) error {
	if err := s.algebra.needPattern(ctx); err != nil {
		return err
	}
	compute := quotient.Float
	if e.turns++; e.turns == 2 {
		compute = roundedMatrices
	}
	matrices, err := compute(ctx, s.algebra.basis, s.algebra.pattern)
	if matrices == nil {
		return err
	}
	rng, form := rand.New(rand.NewPCG(s.Seed, 1)), make([]float64, len(matrices))
	for v := range form {
		form[v] = math.Copysign(0.5+rng.Float64(), rng.Float64()-0.5)
	}
	largest, first, err := start.Eigenpoints(ctx, matrices, form)
	for _, points := range [][][]complex128{largest, first} {
		if err == nil && s.missing() {
			err = s.simple.Add(ctx, s.algebra.ownPoints(points))
		}
	}
	return err
}

// roundedMatrices is quotient.Float by way of the exact matrices. It returns nil if they
// are too large for float64.
func roundedMatrices(ctx context.Context, basis *completion.Basis, pattern *completion.Quotient) ([]*mat.Dense, error) {
	exact, err := quotient.NewExact(ctx, basis, pattern)
	if err != nil {
		return nil, err
	}
	matrices := make([]*mat.Dense, exact.NumVars())
	for v := range matrices {
		m, err := exact.Dense(ctx, basis.Ring.Var(v))
		if err != nil {
			return nil, run.Err(ctx)
		}
		matrices[v] = mat.DenseCopyOf(m.T())
	}
	return matrices, nil
}
