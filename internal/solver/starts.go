package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// Certify runs Newton's method from each start. It returns the distinct simple roots that this
// reaches, settled, and for each start the number of its root, or else −1 and the reason.
func Certify(ctx context.Context, system field.System, starts [][]ball.Complex, opts Options) (roots []*certify.Root, numbers []int, failures []error, err error) {
	square, err := certify.NewSystemOver(ctx, system.Distinct())
	if err != nil {
		return nil, nil, nil, err
	}
	reached, failures, err := certifyEach(ctx, len(starts), func(ctx context.Context, i int) (*certify.Root, error) {
		return square.CertifyFrom(ctx, starts[i])
	})
	if err != nil {
		return nil, nil, nil, err
	}
	first, err := certify.FirstEqual(ctx, reached)
	if err != nil {
		return nil, nil, nil, err
	}
	// Each root is settled alone, so that it does not depend on the other starts.
	run.Stage(ctx, "refining", 0, len(starts))
	settled, unsettled, err := certifyEach(ctx, len(starts), func(ctx context.Context, i int) (*certify.Root, error) {
		if first[i] != i {
			return nil, failures[i]
		}
		one, err := certify.Settle(ctx, system, reached[i:i+1], remainders(opts))
		if err != nil {
			return nil, err
		}
		return one[0], nil
	})
	if err != nil {
		return nil, nil, nil, err
	}
	numbers = slices.Repeat([]int{-1}, len(starts))
	for i, j := range first {
		if settled[i] != nil {
			numbers[i], roots = len(roots), append(roots, settled[i])
		} else if j >= 0 {
			numbers[i], failures[i] = numbers[j], unsettled[j]
		}
	}
	return roots, numbers, failures, nil
}

// certifyEach runs n attempts in parallel. Those that merely find no root do not stop the others.
func certifyEach(ctx context.Context, n int, attempt func(ctx context.Context, i int) (*certify.Root, error)) (roots []*certify.Root, failures []error, err error) {
	roots, failures = make([]*certify.Root, n), make([]error, n)
	inner := ctx
	if n > 1 {
		inner = run.Serial(run.Quiet(ctx))
	}
	err = run.For(ctx, n, func(_, i int) error {
		if roots[i], failures[i] = attempt(inner, i); errors.Is(failures[i], certify.ErrNotCertified) || errors.Is(failures[i], certify.ErrPoint) {
			return nil
		}
		return failures[i]
	})
	return roots, failures, err
}

// tryStarts adds the simple roots that Options.Starts lead to, which then need no paths.
func (s *state) tryStarts(ctx context.Context) error {
	if len(s.Starts) == 0 || s.simple == nil || len(s.Starts[0]) != s.system.Unknowns() || s.isUnivariate() {
		return nil
	}
	return s.logged(ctx, "given points", func() error {
		points := make([][]complex128, len(s.Starts))
		for i, start := range s.Starts {
			for v := range start {
				points[i] = append(points[i], start[v].Complex128())
			}
		}
		err := s.simple.Add(ctx, points)
		if err == nil && s.found() < len(points) { // float64 was too short for some
			var roots []*certify.Root
			roots, _, err = certifyEach(ctx, len(points), func(ctx context.Context, i int) (*certify.Root, error) {
				return s.simple.System().CertifyFrom(ctx, s.Starts[i])
			})
			s.simple.Insert(ctx, roots)
		}
		if float64(s.found()) == s.bound() {
			s.tracked = s.tightest() // its paths could find nothing more
		}
		return err
	})
}
