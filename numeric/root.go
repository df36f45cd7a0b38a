package numeric

import (
	"context"
	"math/big"

	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/uniroots"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/triangular"
)

// Root is a root of a system that is proved to exist, and can be enclosed as
// tightly as wanted. It is safe for concurrent use. Nothing is proved of a nil or
// zero Root, and it has no enclosure.
type Root certify.Root

func (r *Root) inner() *certify.Root { return (*certify.Root)(r) }

func inner(roots []*Root) []*certify.Root {
	converted := make([]*certify.Root, len(roots))
	for i, r := range roots {
		converted[i] = r.inner()
	}
	return converted
}

func outer(roots []*certify.Root, err error) ([]*Root, error) {
	var converted []*Root
	for _, r := range roots {
		converted = append(converted, (*Root)(r))
	}
	return converted, err
}

// Enclose returns a ball for each coordinate, which the caller must not modify.
// Its radius is at most 2^−bits times its modulus; if it holds 0, times the
// modulus of the largest ball that does not.
func (r *Root) Enclose(ctx context.Context, bits int) ([]ball.Complex, error) {
	return r.inner().Enclose(ctx, bits)
}

// IsReal reports whether the root is proved to be real.
func (r *Root) IsReal() bool { return r != nil && r.inner().IsReal() }

// Exact returns coordinate i if it is proved to be rational, and otherwise nil.
func (r *Root) Exact(i int) *big.Rat {
	if r == nil {
		return nil
	}
	return r.inner().Exact(i)
}

// Enclose calls [Root.Enclose] on each root, in parallel.
func Enclose(ctx context.Context, roots []*Root, bits int) ([][]ball.Complex, error) {
	enclosures, err := certify.Enclose(ctx, inner(roots), bits)
	if err != nil {
		return nil, err
	}
	for i := range enclosures {
		enclosures[i] = enclosures.At(nil, i)
	}
	return enclosures, nil
}

// Parametrized returns every point of a parametrization, at whatever precision
// that takes. The points are roots of a system if the parametrization passes its
// Verify method.
func Parametrized(ctx context.Context, p triangular.Parametrization) ([]*Root, error) {
	return outer(uniroots.Parametrized(ctx, p))
}
