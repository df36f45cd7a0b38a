package zerodim

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/quotient"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// eigen adds the roots that eigenvectors of the multiplication matrices lead to.
func (s *solver) eigen(ctx context.Context) error {
	s.take(Eigen)
	if err := s.buildQuotient(ctx); err != nil {
		return err
	}
	matrices, err := quotient.Float(ctx, s.basis, s.quotient)
	if err == nil {
		err = s.addEigenpoints(ctx, matrices)
	}
	if err != nil || s.Method != Eigen || s.simple.Len() >= s.degree/2 || s.height() > liftHeight {
		return err
	}
	// The replay in float64 has lost its accuracy. Paths would now be quicker, but
	// eigenvectors were asked for, so the matrices are rounded from exact ones.
	basis, err := janet.GroebnerBasis(ctx, s.rational.Ring, s.rational.Equations, &janet.Options{Seed: s.Seed})
	if err != nil {
		return err
	}
	quotient, err := basis.Quotient(ctx)
	if err != nil {
		return err
	}
	for v := range matrices {
		m, err := quotient.Dense(ctx, basis.Ring().Var(v))
		if err != nil { // too large for float64, which leaves the other methods
			return run.Err(ctx)
		}
		matrices[v] = mat.DenseCopyOf(m.T())
	}
	return s.addEigenpoints(ctx, matrices)
}

// height estimates the bits in a coefficient of the basis over Q.
func (s *solver) height() int {
	longest := 0
	for _, p := range s.rational.Equations {
		coeffs, _ := p.Integers()
		longest = max(longest, univariate.Poly(coeffs).BitLen())
	}
	return longest * s.degree * s.sheets * s.sheets
}

func (s *solver) addEigenpoints(ctx context.Context, matrices []*mat.Dense) error {
	rng, form := rand.New(rand.NewPCG(s.Seed, 1)), make([]float64, len(matrices))
	for v := range form {
		form[v] = math.Copysign(0.5+rng.Float64(), rng.Float64()-0.5)
	}
	largest, first, err := numeric.Eigenpoints(ctx, matrices, form)
	for _, points := range [][][]complex128{largest, first} {
		if err != nil || s.simple.Len() == s.degree {
			break
		}
		for i := 0; s.sheets == 2 && i < len(points); i++ {
			points[i] = upperSheet(points[i])
		}
		err = s.simple.Add(ctx, points)
	}
	return err
}

// upperSheet takes x or its conjugate, whichever ends in I = +i, without that end.
func upperSheet(x []complex128) []complex128 {
	n := len(x) - 1
	for v := 0; v < n && imag(x[n]) < 0; v++ {
		x[v] = cmplx.Conj(x[v])
	}
	return x[:n]
}
