package bigint

import (
	"context"
	"errors"
)

// ErrNoFraction reports that a residue is not that of a small fraction.
var ErrNoFraction = errors.New("bigint: no small fraction has this residue")

// Reconstruct finds a fraction from its residue x modulo m > 0. It returns num
// and den > 0 with num ≡ den·x (mod m) and |num|·den·2^slack < m, or
// ErrNoFraction. It succeeds whenever such a pair exists with three bits to
// spare. Numerator and denominator may differ in size, as in Monagan's
// "Maximal Quotient Rational Reconstruction", and the time is quasi-linear.
//
// The slack is what tells a fraction from noise: a residue yields a chance
// result with probability about log2(m)/2^slack.
//
// The pair is in lowest terms unless x is wrong modulo a divisor d of m. Then
// both carry the factor d, and their quotient is still right (Böhm, Decker,
// Fieker and Pfister, "The Use of Bad Primes in Rational Reconstruction").
func Reconstruct(ctx context.Context, x, m *Int, slack int) (num, den *Int, err error) {
	if x == nil || m == nil || m.Sign() <= 0 {
		return nil, nil, errors.New("bigint: reconstruction needs a residue and a positive modulus")
	}
	e := euclid{columns: make([][2]Int, 2), gap: max(slack, 0)}
	a, num := e.pair()
	den = e.columns[1][1].SetInt64(1)
	a.Set(m)
	num.Mod(x, m)
	if err := e.reduce(ctx, 0); err != nil {
		return nil, nil, err
	}
	if !e.atGap() {
		return nil, nil, ErrNoFraction
	}
	if den.Sign() < 0 {
		num.Neg(num)
		den.Neg(den)
	}
	return num, den, nil
}
