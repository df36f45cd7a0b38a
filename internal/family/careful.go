package family

import (
	"context"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/model"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/solver"
)

// at returns the model of an instance.
func (p *plan) at(values []Value) *model.Model {
	re, im := make([]*big.Rat, len(values)), make([]*big.Rat, len(values))
	for k, v := range values {
		re[k], im[k] = v.exact()
	}
	return p.model.At(re, im)
}

// certify returns an instance, and the distinct simple roots that it has at some points.
func (p *plan) certify(ctx context.Context, values []Value, points [][]complex128, accuracy int) (*model.Model, []*certify.Root, error) {
	instance := p.at(values)
	system, err := certify.NewSystemOver(ctx, instance.System)
	if err != nil {
		return nil, nil, err
	}
	set := certify.NewSet(system)
	set.Accuracy = accuracy
	_, err = set.Admit(ctx, points)
	return instance, set.Roots(), err
}

// Finish sets the answer of a row that the last call of Solve has left for the careful way, or
// else changes its way to Afresh.
func (e *Engine) Finish(ctx context.Context, row *Row) error {
	s := &e.searches[slices.IndexFunc(e.searches, func(s search) bool { return s.row == row })]
	row.Way = Afresh
	instance, roots, err := e.certify(ctx, row.Values, slices.Collect(slices.Chunk(slices.Clone(s.points), s.n)), e.opts.Accuracy)
	if err != nil || len(roots) != e.count {
		return err
	}
	answer, err := solver.Known(ctx, instance.System, roots, e.opts.Options)
	if err != nil {
		return err
	}
	if stands, err := e.model.StandsFor(ctx, answer.Roots); !stands {
		return err
	}
	e.label(answer)
	err = instance.Select(ctx, answer, instance.Conditions, e.opts.Options)
	row.Way, row.Answer = Careful, *answer
	return err
}
