package numeric

import (
	"context"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// workspace is the scratch memory of one goroutine.
type workspace struct {
	ctx context.Context
	ball.Arith
	nodes    []ball.Complex
	factors  []*ball.Complex
	residual []ball.Complex
	values   []complex128
	bounds   []bound
}

// poll reports cancellation, at precisions where single operations take long.
func (w *workspace) poll() error {
	if w.Prec < 1024 {
		return nil
	}
	return run.Err(w.ctx)
}

// forEach runs jobs in parallel, each with its goroutine's workspace.
func forEach(ctx context.Context, n int, job func(w *workspace, i int) error) error {
	spaces := make([]*workspace, run.Threads(ctx))
	return run.For(ctx, n, func(worker, i int) error {
		if spaces[worker] == nil {
			spaces[worker] = &workspace{ctx: ctx}
		}
		return job(spaces[worker], i)
	})
}
