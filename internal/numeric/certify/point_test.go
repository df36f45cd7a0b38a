package certify

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// The roots are 1, 1 ± d and 1 ± d·i, which no float64 tells apart.
func TestCertifyFromPicksOneOfACluster(t *testing.T) {
	w := &eval.Workspace{Ctx: t.Context()}
	for _, digits := range []int64{20, 100, 700} {
		s := prepared(t, fmt.Sprintf("(x - 1)*((x - 1)^4 - 10^-%d), y - x^2", 4*digits))
		d := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil))
		for _, unit := range []complex128{0, 1, -1, 1i, -1i} {
			w.Prec = 4*int(digits) + 64
			offset := w.SetRat(new(ball.Complex), d)
			near := func(unit complex128) []ball.Complex {
				x := balls(unit, 1)
				w.Add(&x[0], &x[1], w.Mul(&x[0], &x[0], offset))
				return x
			}
			want, start := near(unit), near(unit+0.01-0.02i)
			w.Mul(&want[1], &want[0], &want[0])
			before := start[0].Radius()

			root, err := s.CertifyFrom(t.Context(), start)
			require.NoError(t, err, "%d digits, %v", digits, unit)
			require.Equal(t, imag(unit) == 0, root.IsReal())
			got, err := root.Enclose(t.Context(), w.Prec)
			require.NoError(t, err)
			require.False(t, disjoint(w, got, want), "%d digits, %v", digits, unit)
			require.Equal(t, before, start[0].Radius(), "the start was changed")
		}
	}
}

func TestCertifyFromRefusals(t *testing.T) {
	s, huge := prepared(t, "(x^2 - 2)^2"), balls(1)
	huge[0].Shift(1 << 30)
	for _, start := range [][]ball.Complex{nil, balls(1, 2), huge} {
		_, err := s.CertifyFrom(t.Context(), start)
		require.ErrorIs(t, err, ErrPoint)
	}
	for _, x := range []complex128{0, 1, math.Sqrt2} {
		_, err := s.CertifyFrom(t.Context(), balls(x))
		require.ErrorIs(t, err, ErrNotCertified)
	}
}
