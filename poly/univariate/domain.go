package univariate

import (
	"context"

	"github.com/zerodim-go/zerodim/bigint"
)

// Domain is the arithmetic of an integral domain with elements of type T, as
// far as Subresultants needs it. No method may change its operands.
type Domain[T any] interface {
	Zero() T
	One() T
	IsZero(a T) bool
	Sub(a, b T) T
	Mul(a, b T) T
	// DivExact returns a/b, where b ≠ 0 divides a.
	DivExact(ctx context.Context, a, b T) (T, error)
}

// Integers returns the domain of the integers.
func Integers() Domain[*bigint.Int] { return integers{} }

// Polys returns the domain of the polynomials over the integers.
func Polys() Domain[Poly] { return polys{} }

// Polys returns the domain of the polynomials over GF(p).
func (k GF) Polys() Domain[[]uint32] { return gfPolys{k} }

type integers struct{}

func (integers) Zero() *bigint.Int                { return new(bigint.Int) }
func (integers) One() *bigint.Int                 { return bigint.NewInt(1) }
func (integers) IsZero(a *bigint.Int) bool        { return a == nil || a.Sign() == 0 }
func (integers) Sub(a, b *bigint.Int) *bigint.Int { return new(bigint.Int).Sub(orZero(a), orZero(b)) }
func (integers) Mul(a, b *bigint.Int) *bigint.Int { return new(bigint.Int).Mul(orZero(a), orZero(b)) }
func (integers) DivExact(_ context.Context, a, b *bigint.Int) (*bigint.Int, error) {
	if orZero(b).Sign() == 0 {
		return nil, ErrZero
	}
	return new(bigint.Int).DivExact(orZero(a), b), nil
}

type polys struct{}

func (polys) Zero() Poly         { return nil }
func (polys) One() Poly          { return New(1) }
func (polys) IsZero(a Poly) bool { return a.Degree() < 0 }
func (polys) Sub(a, b Poly) Poly { return a.Sub(b) }
func (polys) Mul(a, b Poly) Poly { return a.Mul(b) }
func (polys) DivExact(ctx context.Context, a, b Poly) (Poly, error) {
	return a.DivExact(ctx, b)
}

type gfPolys struct{ GF }

func (gfPolys) Zero() []uint32           { return nil }
func (gfPolys) One() []uint32            { return []uint32{1} }
func (k gfPolys) IsZero(a []uint32) bool { return len(k.normal(a)) == 0 }
func (k gfPolys) DivExact(_ context.Context, a, b []uint32) ([]uint32, error) {
	q, _, err := k.DivRem(a, b)
	return q, err
}
