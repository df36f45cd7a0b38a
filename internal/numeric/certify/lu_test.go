package certify

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// impatient is a context that ends after so many looks at it.
type impatient struct {
	context.Context
	cancel context.CancelFunc
	looks  int
}

func endingAfter(t *testing.T, looks int) *impatient {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return &impatient{ctx, cancel, looks}
}

func (c *impatient) Err() error {
	if c.looks--; c.looks < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// chain returns a sparse system in n unknowns, and a root of it.
func chain(t *testing.T, n int) (*System, []ball.Complex) {
	equations := make([]string, n)
	for i := range equations {
		equations[i] = fmt.Sprintf("3*x%d^2 + x%d - 4", i, (i+1)%n)
	}
	return prepared(t, strings.Join(equations, ", ")), balls(slices.Repeat([]complex128{1}, n)...)
}

// Work of order n³ must look for cancellation some n² times, however low the precision.
func TestMatrixWorkStopsAtLowPrecision(t *testing.T) {
	const n = 40
	s, x := chain(t, n)
	w := &eval.Workspace{Ctx: t.Context(), Arith: ball.Arith{Prec: 64}}
	y, err := s.invert(w, x)
	require.NoError(t, err)
	for name, work := range map[string]func() error{
		"step":    func() error { _, _, err := s.newtonStep(w, x, 64, 64); return err },
		"inverse": func() error { _, err := s.invert(w, x); return err },
		"defect":  func() error { _, err := y.defect(w, x); return err },
	} {
		w.Ctx = endingAfter(t, n*n/2)
		require.ErrorIs(t, work(), context.Canceled, name)
	}
}

func TestCertifyOfALargeSystemStopsAnywhere(t *testing.T) {
	s, x := chain(t, 128)
	x[0].SetComplex128(1.3)
	for looks := 0; ; looks = 2*looks + 1 {
		root, err := s.CertifyFrom(endingAfter(t, looks), x)
		if err == nil {
			require.True(t, root.IsReal())
			require.Greater(t, looks, s.N)
			return
		}
		require.ErrorIs(t, err, context.Canceled)
	}
}
