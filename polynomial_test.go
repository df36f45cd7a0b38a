package zerodim_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim"
)

func rootsOf[T zerodim.Number](t *testing.T, coeffs ...T) string {
	result, err := zerodim.SolvePolynomial(t.Context(), coeffs, &zerodim.Options{Digits: 3})
	require.NoError(t, err)
	return fmt.Sprint(result.Status, " ", result.Degree, " ", result.Roots)
}

func TestSolvePolynomialTakesEveryNumber(t *testing.T) {
	const want = "finite 2 [(-1.414) (1.414)]"
	require.Equal(t, want, rootsOf(t, -2, 0, 1))
	require.Equal(t, want, rootsOf(t, -0.5, 0, 0.25, 0))
	require.Equal(t, want, rootsOf(t, -2i, 0, 1i))
	require.Equal(t, want, rootsOf(t, big.NewInt(-2), nil, big.NewInt(1)))
	require.Equal(t, want, rootsOf(t, big.NewRat(-2, 3), nil, big.NewRat(1, 3)))
	require.Equal(t, want, rootsOf(t, big.NewFloat(-2), nil, big.NewFloat(1)))
	require.Equal(t, want, rootsOf(t, zerodim.Float(-2), zerodim.Value{}, zerodim.Exact(big.NewRat(1, 1), nil)))

	require.Equal(t, "finite 2 [(1.000i)]", rootsOf(t, -1, -2i, 1))
	require.Equal(t, "finite 1 [(3602879701896397/36028797018963968)]", rootsOf(t, -0.1, 1))
	require.Equal(t, "empty 0 []", rootsOf(t, 5))
	require.Equal(t, "infinite 0 []", rootsOf(t, 0, 0))
	require.Equal(t, "infinite 0 []", rootsOf[float64](t))

	_, err := zerodim.SolvePolynomial(t.Context(), []float64{1, math.NaN()}, nil)
	require.ErrorIs(t, err, zerodim.ErrInput)
	require.ErrorContains(t, err, "x^1")
	for _, x := range []*big.Float{big.NewFloat(math.Inf(1)), new(big.Float).SetMantExp(big.NewFloat(1), 1<<30)} {
		_, err = zerodim.SolvePolynomial(t.Context(), []*big.Float{x}, nil)
		require.ErrorIs(t, err, zerodim.ErrInput)
	}
}
