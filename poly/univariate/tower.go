package univariate

import (
	"context"
	"math/bits"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

// tower is the image of a Field modulo a prime, as a vector space on which the
// generators act. Levels of degree 1 change nothing and are left out.
type tower struct {
	GF
	levels []level
}

// level is the step from dimension below to dimension size by a generator α of
// degree d. A vector of the whole tower is a list of blocks of that size, and α
// acts on each block alone.
type level struct {
	below, size int
	overflow    []uint32 // row e is α^d times monomial e of the field below
}

// modulo returns the image of k, or lift.ErrUnlucky if it has none.
func (k *Field) modulo(ctx context.Context, prime GF) (*tower, error) {
	if k.base == nil {
		return &tower{GF: prime}, nil
	}
	t, err := k.base.modulo(ctx, prime)
	if err != nil || len(k.minimal) == 2 {
		return t, err
	}
	l := level{below: t.dimension(), size: k.degree}
	power := make([]uint32, 0, l.size)
	for _, c := range k.minimal[:len(k.minimal)-1] {
		image, err := t.reduce(c, l.below)
		if err != nil {
			return nil, err
		}
		for _, x := range image {
			power = append(power, t.field.Neg(x))
		}
	}
	l.overflow, err = t.multiples(ctx, power)
	t.levels = append(t.levels, l)
	return t, err
}

func (t *tower) dimension() int {
	if len(t.levels) == 0 {
		return 1
	}
	return t.levels[len(t.levels)-1].size
}

// reduce returns the n coordinates of a, or lift.ErrUnlucky.
func (t *tower) reduce(a Element, n int) ([]uint32, error) {
	residues, err := lift.Residues(a.Num.trim(), RatPoly(a).den(), t.field.P)
	if err != nil {
		return nil, err
	}
	return append(residues, make([]uint32, n-len(residues))...), nil
}

// multiples returns the matrix whose row e is v times monomial e.
func (t *tower) multiples(ctx context.Context, v []uint32) ([]uint32, error) {
	if err := run.Reserve(ctx, 4*int64(t.dimension())*int64(len(v))); err != nil {
		return nil, err
	}
	matrix := append(make([]uint32, 0, t.dimension()*len(v)), v...)
	for _, l := range t.levels {
		for e := l.below; e < l.size; e++ {
			if err := run.Err(ctx); err != nil {
				return nil, err
			}
			matrix = append(matrix, t.times(l, matrix[(e-l.below)*len(v):][:len(v)])...)
		}
	}
	return matrix, nil
}

// times returns v times the generator of a level.
func (t *tower) times(l level, v []uint32) []uint32 {
	acc, kept := make([]uint64, len(v)), l.size-l.below
	for at := 0; at < len(v); at += l.size {
		for i, c := range v[at:][:kept] {
			acc[at+l.below+i] = uint64(c)
		}
		t.combine(acc[at:][:l.size], l.overflow, v[at+kept:][:l.below])
	}
	return t.read(acc)
}

// pullBack returns the linear form a ↦ form(z·a), where z is the sum of the
// generators with the given weights. A form is the list of its values on the
// monomials.
func (t *tower) pullBack(weights, form []uint32) []uint32 {
	f, result := t.field, make([]uint32, len(form))
	for i, l := range t.levels {
		kept := l.size - l.below
		for at := 0; at < len(form) && weights[i] != 0; at += l.size {
			in, out := form[at:][:l.size], result[at:][:l.size]
			for j, c := range in[l.below:] {
				out[j] = f.MulAdd(weights[i], c, out[j])
			}
			for e := range l.below {
				out[kept+e] = f.MulAdd(weights[i], t.dot(l.overflow[e*l.size:], in), out[kept+e])
			}
		}
	}
	return result
}

// dot returns Σ a[i]·b[i] over the length of b.
func (k GF) dot(a, b []uint32) uint32 {
	var hi, lo uint64
	for i, c := range a[:len(b)] {
		var carry uint64
		lo, carry = bits.Add64(lo, uint64(c)*uint64(b[i]), 0)
		hi += carry
	}
	upper := k.field.Reduce(hi<<32 | lo>>32)
	return k.field.Reduce(uint64(upper)<<32 | lo&(1<<32-1))
}

// solve returns the c such that (c, 1) is orthogonal to each of n equations in
// n + 1 terms, or lift.ErrUnlucky if they are singular.
func (k GF) solve(ctx context.Context, equations [][]uint32) ([]uint32, error) {
	f, n := k.field, len(equations)
	pivots := make([][]uint32, n) // pivots[j] starts at column j, with 1
	var factor [1]uint32
next:
	for _, equation := range equations {
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
		acc := accumulators(equation, n+1)
		for j, pivot := range pivots {
			switch c := f.Reduce(acc[j]); {
			case c == 0:
			case pivot != nil:
				factor[0] = f.Neg(c)
				k.combine(acc[j:], pivot, factor[:])
			default:
				pivots[j] = k.read(acc[j:])
				inverse := f.Inv(c)
				for i, x := range pivots[j] {
					pivots[j][i] = f.Mul(x, inverse)
				}
				continue next
			}
		}
		return nil, lift.ErrUnlucky
	}
	solution := append(make([]uint32, n), 1)
	for j, pivot := range slices.Backward(pivots) {
		solution[j] = f.Neg(k.dot(pivot[1:], solution[j+1:]))
	}
	return solution[:n], nil
}
