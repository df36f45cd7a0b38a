package numeric

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// Evaluator gives the values and the Jacobian of m polynomials in n variables at points in float64.
//
// It works in ball arithmetic, at up to 16,384 bits, until each entry is right to the last bit or
// two of its modulus. So the residual near a root is the true one, and not rounding noise.
//
// It is safe for concurrent use. Make one with [NewEvaluator]: the methods of any other fail.
type Evaluator struct {
	values, jacobian *eval.Program // the Jacobian row by row
	real             bool
}

// NewEvaluator prepares the left-hand sides of a system over Q or Q(i). It need not be square.
func NewEvaluator(ctx context.Context, system *poly.System) (*Evaluator, error) {
	if err := system.Err(); err != nil {
		return nil, err
	}
	ring := system.Ring
	if p := ring.Characteristic(); p != 0 {
		return nil, fmt.Errorf("a system over GF(%d) has no complex values", p)
	}
	if len(system.Equations) == 0 || ring.NumVars() == 0 {
		return nil, errors.New("a Jacobian needs an equation and a variable")
	}
	if err := run.Reserve(ctx, 512*int64(len(system.Equations))*int64(ring.NumVars())); err != nil {
		return nil, err
	}
	var derivatives []poly.Complex
	zero := ring.Zero()
	for _, f := range system.Complex() {
		for v := range ring.NumVars() {
			g := poly.Complex{Re: zero, Im: zero} // as most are in a large system
			if f.Re.DegreeIn(v) > 0 || f.Im.DegreeIn(v) > 0 {
				g = poly.Complex{Re: f.Re.Derivative(v), Im: f.Im.Derivative(v)}
			}
			derivatives = append(derivatives, g)
		}
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
	// A program keeps its system, so it gets a copy.
	values, err := eval.NewProgramOver(ctx, field.Over(poly.NewComplexSystem(system.Complex()...)))
	if err != nil {
		return nil, err
	}
	jacobian, err := eval.NewProgramOver(ctx, field.Over(poly.NewComplexSystem(derivatives...)))
	if err != nil {
		return nil, err
	}
	return &Evaluator{values, jacobian, system.IsReal()}, nil
}

var errNoEvaluator = errors.New("numeric: an Evaluator must be made by NewEvaluator")

func (e *Evaluator) isZero() bool { return e == nil || e.values == nil }

// Values returns the m values of a real system at a real point.
func (e *Evaluator) Values(x []float64) (*mat.VecDense, error) {
	y, err := e.atReal(x, false)
	if err != nil {
		return nil, err
	}
	return mat.NewVecDense(len(y), y), nil
}

// Jacobian returns the m×n Jacobian of a real system at a real point.
func (e *Evaluator) Jacobian(x []float64) (*mat.Dense, error) {
	y, err := e.atReal(x, true)
	if err != nil {
		return nil, err
	}
	return mat.NewDense(len(y)/len(x), len(x), y), nil
}

// ComplexValues returns the m values at a complex point.
func (e *Evaluator) ComplexValues(x []complex128) ([]complex128, error) { return e.at(x, false) }

// ComplexJacobian returns the m×n Jacobian at a complex point.
func (e *Evaluator) ComplexJacobian(x []complex128) (*mat.CDense, error) {
	y, err := e.at(x, true)
	if err != nil {
		return nil, err
	}
	return mat.NewCDense(len(y)/len(x), len(x), y), nil
}

func (e *Evaluator) atReal(x []float64, jacobian bool) ([]float64, error) {
	if !e.isZero() && !e.real {
		return nil, errors.New("the system has complex coefficients: use ComplexValues and ComplexJacobian")
	}
	z := make([]complex128, len(x))
	for v := range x {
		z[v] = complex(x[v], 0)
	}
	z, err := e.at(z, jacobian)
	y := make([]float64, len(z))
	for i := range z {
		y[i] = real(z[i])
	}
	return y, err
}

func (e *Evaluator) at(x []complex128, jacobian bool) ([]complex128, error) {
	const mostBits = 1 << 14
	if e.isZero() {
		return nil, errNoEvaluator
	}
	program := e.values
	if jacobian {
		program = e.jacobian
	}
	if len(x) != program.Vars() || slices.ContainsFunc(x, func(z complex128) bool { return cmplx.IsNaN(z) || cmplx.IsInf(z) }) {
		return nil, fmt.Errorf("%w: it must have %d finite coordinates", ErrPoint, program.Vars())
	}
	w, point, balls := &eval.Workspace{Ctx: context.Background()}, certify.Balls(x), make([]ball.Complex, program.Len())
	for w.Prec = 128; ; w.Prec *= 2 {
		if err := program.Enclose(w, balls, point); err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(balls, tooWide) {
			break
		} else if w.Prec == mostBits {
			return nil, fmt.Errorf("%w: more than %d bits cancel there", ErrPoint, mostBits)
		}
	}
	y := make([]complex128, len(balls))
	for i := range balls {
		if !balls[i].Lower().IsZero() {
			y[i] = balls[i].Complex128()
		}
	}
	return y, nil
}

// tooWide reports whether float64 could tell the points of a ball apart.
func tooWide(z ball.Complex) bool { return z.Size().Shift(-56).Max(ball.Pow2(-1080)).Less(z.Radius()) }
