package numeric_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// One step of Newton's method, with gonum.
func ExampleEvaluator() {
	system, err := parse.System("x^2 + y^2 = 4, x*y = 1", nil)
	if err != nil {
		log.Fatal(err)
	}
	e, err := numeric.NewEvaluator(context.Background(), system)
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{2, 0.5}
	values, _ := e.Values(x) // x is finite and has the right length
	jacobian, _ := e.Jacobian(x)
	var step mat.VecDense
	if err := step.SolveVec(jacobian, values); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", x[0]-step.AtVec(0), x[1]-step.AtVec(1))
	// Output:
	// 1.9333 0.5167
}

func evaluator(t *testing.T, text string) *numeric.Evaluator {
	system, err := parse.System(text, nil)
	require.NoError(t, err)
	e, err := numeric.NewEvaluator(t.Context(), system)
	require.NoError(t, err)
	return e
}

func TestEvaluatorAgreesWithFormulas(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		a := rng.IntN(100)
		e := evaluator(t, fmt.Sprintf("x^3*y/7 + %d*I*y, x - y^2, 5*x", a))
		x, y, c := complex(rng.NormFloat64(), rng.NormFloat64()), complex(rng.NormFloat64(), rng.NormFloat64()), complex(0, float64(a))
		values, err := e.ComplexValues([]complex128{x, y})
		require.NoError(t, err)
		jacobian, err := e.ComplexJacobian([]complex128{x, y})
		require.NoError(t, err)
		for i, want := range [][3]complex128{{x*x*x*y/7 + c*y, 3 * x * x * y / 7, x*x*x/7 + c}, {x - y*y, 1, -2 * y}, {5 * x, 5, 0}} {
			for j, got := range []complex128{values[i], jacobian.At(i, 0), jacobian.At(i, 1)} {
				require.LessOrEqual(t, cmplx.Abs(got-want[j]), 1e-13*cmplx.Abs(want[j]))
			}
		}
	}
}

func TestEvaluatorOutlastsCancellation(t *testing.T) {
	e, x := evaluator(t, "(x - 1)^20, x^2 - 2, (x - y)/3"), 1+0x1p-40
	values, err := e.Values([]float64{x, x})
	require.NoError(t, err)
	require.InEpsilon(t, 0x1p-800, values.AtVec(0), 1e-15)
	require.Zero(t, values.AtVec(2))
	jacobian, err := e.Jacobian([]float64{x, x})
	require.NoError(t, err)
	require.InEpsilon(t, 20*0x1p-760, jacobian.At(0, 0), 1e-15)
	require.InEpsilon(t, -1.0/3, jacobian.At(2, 1), 1e-15)

	values, err = e.Values([]float64{math.Sqrt2, 0})
	require.NoError(t, err)
	q := new(big.Rat).SetFloat64(math.Sqrt2)
	residual, _ := q.Sub(q.Mul(q, q), big.NewRat(2, 1)).Float64()
	require.InEpsilon(t, residual, values.AtVec(1), 1e-15)
}

func TestEvaluatorRefusals(t *testing.T) {
	for _, x := range [][]float64{nil, {1, 2}, {math.NaN()}, {math.Inf(1)}} {
		_, err := evaluator(t, "x - 1").Jacobian(x)
		require.ErrorIs(t, err, numeric.ErrPoint)
	}
	_, err := evaluator(t, "x - I").Values([]float64{1})
	require.ErrorContains(t, err, "complex")
	_, err = evaluator(t, "x^100000 - y^100000").Values([]float64{3, 3})
	require.ErrorIs(t, err, numeric.ErrPoint)
}
