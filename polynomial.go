package zerodim

import (
	"context"
	"fmt"

	"github.com/zerodim-go/zerodim/poly"
)

// SolvePolynomial is [Solve] for the one equation coeffs[0] + coeffs[1]·x + coeffs[2]·x² + … = 0.
// The constant comes first. If all coefficients are 0, the status is Infinite.
func SolvePolynomial[T Number](ctx context.Context, coeffs []T, opts *Options) (*Result, error) {
	ring, _ := poly.NewRing(poly.Grevlex, "x") // it is a name
	var re, im []poly.Term
	for k, c := range coeffs {
		a, b, err := partsOf(c)
		if err != nil {
			return nil, fmt.Errorf("the coefficient of x^%d: %w", k, err)
		}
		power, err := poly.NewMonomial(k)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrInput, err)
		}
		re, im = append(re, poly.Term{Coeff: a, Monomial: power}), append(im, poly.Term{Coeff: b, Monomial: power})
	}
	return Solve(ctx, poly.NewComplexSystem(poly.Complex{Re: ring.FromTerms(re...), Im: ring.FromTerms(im...)}), opts)
}
