package univariate

import (
	"context"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

// trialPrimes is the most primes whose factor degrees are compared.
const trialPrimes = 4

// Factor returns the irreducible factors of f over the rationals, as primitive
// polynomials whose powers multiply to f.Primitive(), by rising degree and then
// by coefficients. The error is ErrZero if f is 0.
//
// Factors modulo a prime are lifted by Hensel's lemma and recombined by van
// Hoeij's lattice method, so the time is polynomial however many there are.
func (f Poly) Factor(ctx context.Context) ([]Power[Poly], error) {
	return factor(ctx, f, 1)
}

// factor is Factor where the degree of every factor is a multiple of unit.
func factor(ctx context.Context, f Poly, unit int) ([]Power[Poly], error) {
	parts, err := f.Squarefree(ctx)
	if err != nil {
		return nil, err
	}
	var factors []Power[Poly]
	for _, part := range parts {
		if part.Poly[0].Sign() == 0 {
			factors = append(factors, Power[Poly]{New(0, 1), part.Multiplicity})
			part.Poly = part.Poly[1:]
		}
		irreducibles, err := factorSquarefree(ctx, part.Poly, unit)
		if err != nil {
			return nil, err
		}
		for _, g := range irreducibles {
			factors = append(factors, Power[Poly]{g, part.Multiplicity})
		}
	}
	slices.SortFunc(factors, func(x, y Power[Poly]) int { return x.Poly.compare(y.Poly) })
	return factors, nil
}

// factorSquarefree factors a primitive squarefree f with f(0) ≠ 0.
func factorSquarefree(ctx context.Context, f Poly, unit int) ([]Poly, error) {
	n := f.Degree()
	if n == 0 {
		return nil, nil
	}
	// Bit d is set while a proper factor of degree d is possible. Its degree is
	// a sum of degrees of factors modulo every prime.
	possible := new(big.Int)
	for d := unit; d < n; d += unit {
		possible.SetBit(possible, d, 1)
	}
	var best *splitting
	primes := lift.NewPrimes(ctx)
	for trials := 0; trials < trialPrimes && possible.Sign() != 0; {
		batch := []uint32{primes.Next(), primes.Next()}
		splittings := make([]*splitting, len(batch))
		err := run.For(ctx, len(batch), func(_, i int) (err error) {
			splittings[i], err = splitModulo(ctx, f, gf(batch[i]))
			return err
		})
		if err != nil {
			return nil, err
		}
		for _, s := range splittings {
			if s == nil {
				continue
			}
			trials++
			possible.And(possible, subsetSums(s.degrees()))
			if best == nil || len(s.degrees()) < len(best.degrees()) {
				best = s
			}
		}
	}
	if possible.Sign() == 0 {
		return []Poly{f}, nil
	}
	local, err := best.irreducibles(ctx)
	if err != nil {
		return nil, err
	}
	// The largest local factor is the dearest to lift, and the true factor that
	// holds it comes last, by division.
	h, err := newHensel(ctx, f, best.GF, local[:len(local)-1])
	if err != nil {
		return nil, err
	}
	return recombine(ctx, h, possible)
}

// splitModulo returns the distinct-degree factorization of f modulo a prime, or
// nil if f gains a repeated root there, or a root at zero or infinity.
func splitModulo(ctx context.Context, f Poly, k GF) (*splitting, error) {
	image := k.Monic(k.Reduce(f))
	if len(image) < len(f) || image[0] == 0 {
		return nil, nil
	}
	if repeated, err := k.GCD(ctx, image, k.Derivative(image)); len(repeated) != 1 {
		return nil, err
	}
	return k.splitByDegree(ctx, image)
}

// subsetSums returns the set of the sums of some of the terms, as bits.
func subsetSums(terms []int) *big.Int {
	sums, shifted := big.NewInt(1), new(big.Int)
	for _, d := range terms {
		sums.Or(sums, shifted.Lsh(sums, uint(d)))
	}
	return sums
}
