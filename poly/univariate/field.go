package univariate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/lift"
	"github.com/zerodim-go/zerodim/internal/base/run"
)

var (
	// ErrReducible reports a polynomial that defines no extension field.
	ErrReducible = errors.New("univariate: not irreducible")
	// ErrNotInField reports an element with more coordinates than its field.
	ErrNotInField = errors.New("univariate: element outside the field")
)

// Field is a number field, built as a tower Q(α1)(α2)…(αn) in which each αi is
// a root of an irreducible polynomial of degree di over the field before it.
// The zero value is Q; Extend and Factor make the others. A Field does not
// change, and is safe for concurrent use. A nil *Field describes itself as Q,
// but is an error to compute in.
type Field struct {
	base    *Field
	minimal []Element // of the last generator, monic
	degree  int
}

// Element is a member of a number field, as rational coordinates Num[i]/Den.
// Coordinate e1 + d1·(e2 + d2·(e3 + …)) belongs to α1^e1·α2^e2·…, for ei < di.
// Missing coordinates are 0, so an element of a field is also one of each of
// its extensions. A nil or zero Den stands for 1, and the zero value is 0.
type Element RatPoly

// Rational returns x as an element of any field.
func Rational(x *bigint.Rat) Element { return Element(NewRat(orZero(x).Big())) }

// IsZero reports whether a is 0.
func (a Element) IsZero() bool { return a.Num.Degree() < 0 }

// Equal reports whether a and b are the same element.
func (a Element) Equal(b Element) bool { return RatPoly(a).Equal(RatPoly(b)) }

// Add returns a + b.
func (a Element) Add(b Element) Element { return Element(RatPoly(a).Add(RatPoly(b))) }

// Sub returns a − b.
func (a Element) Sub(b Element) Element { return Element(RatPoly(a).Sub(RatPoly(b))) }

func (k *Field) orQ() *Field {
	if k == nil {
		return new(Field)
	}
	return k
}

// Degree returns the dimension of k over Q.
func (k *Field) Degree() int { return max(k.orQ().degree, 1) }

// Base returns the field that k extends, or nil for Q.
func (k *Field) Base() *Field { return k.orQ().base }

// Minimal returns the monic minimal polynomial over Base of the last generator,
// or nil for Q.
func (k *Field) Minimal() []Element { return slices.Clone(k.orQ().minimal) }

// Generator returns the last generator of k, or 1 for Q.
func (k *Field) Generator() Element {
	switch {
	case k.Base() == nil:
		return Element{Num: New(1)}
	case len(k.minimal) == 2:
		return Element{}.Sub(k.minimal[0])
	}
	return Element{Num: append(make(Poly, k.base.Degree()), New(1)...)}
}

// Extend returns the field k[x]/f. The error is ErrReducible unless f is
// irreducible over k.
func (k *Field) Extend(ctx context.Context, f []Element) (*Field, error) {
	factors, err := k.Factor(ctx, f)
	if err != nil {
		return nil, err
	}
	if len(factors) != 1 || factors[0].Multiplicity > 1 {
		return nil, ErrReducible
	}
	return factors[0].Field, nil
}

// adjoin returns k[x]/f for a monic f. It is a field if f is irreducible.
func (k *Field) adjoin(f []Element) *Field {
	return &Field{base: k, minimal: f, degree: k.Degree() * (len(f) - 1)}
}

func (k *Field) check(elements ...Element) error {
	if k == nil {
		return errors.New("univariate: nil field")
	}
	for _, a := range elements {
		if n := a.Num.Degree() + 1; n > k.Degree() {
			return fmt.Errorf("%w: %d coordinates in a field of degree %d", ErrNotInField, n, k.Degree())
		}
	}
	return nil
}

// Coeffs returns a as a polynomial over Base in the last generator. For Q it
// returns a as a constant.
func (k *Field) Coeffs(a Element) []Element {
	return chunks(a, k.Base().Degree())
}

func chunks(a Element, size int) (f []Element) {
	for num := range slices.Chunk(a.Num.trim(), size) {
		f = append(f, Element(lowest(num, RatPoly(a).den())))
	}
	return f
}

// join is the inverse of chunks.
func join(f []Element, size int) Element {
	den := bigint.NewInt(1)
	for _, c := range f {
		den.LCM(den, RatPoly(c).den())
	}
	num := make(Poly, len(f)*size)
	for i, c := range f {
		copy(num[i*size:], RatPoly(c).over(den).trim())
	}
	return Element(lowest(num, den))
}

// Eval returns the value at the last generator of a polynomial f over Base,
// which is the inverse of Coeffs. Used level by level, it takes any polynomial
// in the generators into k.
func (k *Field) Eval(ctx context.Context, f []Element) (Element, error) {
	if err := k.check(); err != nil {
		return Element{}, err
	} else if k.base == nil {
		return Element{}, errors.New("univariate: Q has no base field")
	}
	if err := k.base.check(f...); err != nil {
		return Element{}, err
	}
	if k.base.Degree() == 1 {
		return k.reduceSimple(ctx, RatPoly(join(f, 1)))
	}
	f, d := slices.Clone(f), len(k.minimal)-1
	for ; len(f) > d; f = f[:len(f)-1] {
		minus := Element{}.Sub(f[len(f)-1])
		if err := k.base.addMultiple(ctx, f[len(f)-1-d:], minus, k.minimal[:d]); err != nil {
			return Element{}, err
		}
	}
	return join(f, k.base.Degree()), nil
}

// reduceSimple is Eval for a base of degree 1.
func (k *Field) reduceSimple(ctx context.Context, f RatPoly) (Element, error) {
	_, r, err := f.DivRem(ctx, RatPoly(join(k.minimal, 1)))
	return Element(r), err
}

// addMultiple adds c·g to f in place.
func (k *Field) addMultiple(ctx context.Context, f []Element, c Element, g []Element) error {
	for i := range g {
		term, err := k.Mul(ctx, c, g[i])
		if err != nil {
			return err
		}
		f[i] = f[i].Add(term)
	}
	return nil
}

// Mul returns a·b.
func (k *Field) Mul(ctx context.Context, a, b Element) (Element, error) {
	if err := k.check(a, b); err != nil {
		return Element{}, err
	}
	switch {
	case a.Num.Degree() < 1 || b.Num.Degree() < 1:
		return Element(RatPoly(a).Mul(RatPoly(b))), run.Err(ctx)
	case k.base.Degree() == 1:
		return k.reduceSimple(ctx, RatPoly(a).Mul(RatPoly(b)))
	}
	f, g := k.Coeffs(a), k.Coeffs(b)
	product := make([]Element, len(f)+len(g)-1)
	for i, c := range f {
		if err := k.base.addMultiple(ctx, product[i:], c, g); err != nil {
			return Element{}, err
		}
	}
	return k.Eval(ctx, product)
}

// Inverse returns 1/a, or ErrZero if a is 0.
func (k *Field) Inverse(ctx context.Context, a Element) (Element, error) {
	if err := k.check(a); err != nil {
		return Element{}, err
	}
	switch a.Num.Degree() {
	case -1:
		return Element{}, ErrZero
	case 0:
		return Element(lowest(Poly{*RatPoly(a).den()}, &a.Num[0])), nil
	}
	n := k.Degree()
	lifted, err := k.lift(ctx, func(ctx context.Context, t *tower) ([][]uint32, error) {
		image, err := t.reduce(a, n)
		if err != nil {
			return nil, err
		}
		multiples, err := t.multiples(ctx, image)
		if err != nil {
			return nil, err
		}
		equations := make([][]uint32, n) // Σ c_e·(monomial e)·a − 1 = 0, by coordinates
		for i := range equations {
			equations[i] = make([]uint32, n+1)
			for e := range n {
				equations[i][e] = multiples[e*n+i]
			}
		}
		equations[0][n] = t.field.Neg(1)
		inverse, err := t.solve(ctx, equations)
		return [][]uint32{inverse}, err
	})
	if err != nil {
		return Element{}, err
	}
	return lifted[0], nil
}

// lift returns the vectors whose images come from the images of k.
func (k *Field) lift(ctx context.Context, image func(context.Context, *tower) ([][]uint32, error)) ([]Element, error) {
	vectors, err := lift.Rationals(run.Quiet(ctx), lift.NewPrimes(ctx), func(ctx context.Context, p uint32) ([][]uint32, error) {
		t, err := k.modulo(ctx, gf(p))
		if err != nil {
			return nil, err
		}
		return image(ctx, t)
	})
	elements := make([]Element, len(vectors))
	for i := range vectors {
		elements[i] = Element{Poly(vectors[i].Num).trim(), &vectors[i].Den}
	}
	return elements, err
}

// Text returns a as a polynomial in the generators, which take the given names
// in order. Those left over are called a1, a2, … by their position.
func (k *Field) Text(a Element, names ...string) string {
	if err := k.check(a); err != nil {
		return "<" + err.Error() + ">"
	}
	var degrees []int
	for ; k.base != nil; k = k.base {
		degrees = slices.Insert(degrees, 0, len(k.minimal)-1)
	}
	return RatPoly(a).text(func(index int) string {
		var powers []string
		for i, d := range degrees {
			name := "a" + strconv.Itoa(i+1)
			if i < len(names) {
				name = names[i]
			}
			if index%d > 0 {
				powers = append(powers, powerText(name, index%d))
			}
			index /= d
		}
		return strings.Join(powers, "*")
	})
}
