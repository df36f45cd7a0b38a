package triangular

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// functional is a linear map from a quotient algebra to Q. Coefficient k is its
// value on standard monomial k.
type functional = univariate.RatPoly

// traces is the trace of a quotient algebra over Q, computed exactly.
type traces struct {
	trace     functional
	variables []*multiplication
	form      *multiplication
}

// multiplication by f takes the functional w to b ↦ w(f·b).
type multiplication struct {
	columns []column // f times each standard monomial
	den     *bigint.Int
}

// column is Σ num[i]·scale/den · (standard monomial at[i]).
type column struct {
	at    []int
	num   []bigint.Int
	scale bigint.Int
}

func newTraces(ctx context.Context, q *janet.Quotient, form []int64) (_ *traces, err error) {
	ring, standard := q.Ring(), q.Monomials()
	index := make(map[poly.Monomial]int, len(standard))
	for k, m := range standard {
		index[m] = k
	}
	a, t := &traces{variables: make([]*multiplication, len(form))}, ring.Zero()
	for v, c := range form {
		t = t.Add(ring.Var(v).Mul(ring.Int64(c)))
		if a.variables[v], err = newMultiplication(ctx, q, index, ring.Var(v)); err != nil {
			return nil, err
		}
	}
	if a.form, err = newMultiplication(ctx, q, index, t); err != nil {
		return nil, err
	}
	// Tr(b) is the sum over k of coordinate k of b_k·b. Each standard monomial b_k
	// is a variable times an earlier one, which allows Horner's rule.
	sums := make([]functional, len(standard))
	for k := len(standard) - 1; ; k-- {
		sum := sums[k].Add(functional{Num: append(make(univariate.Poly, k), *bigint.NewInt(1))})
		if k == 0 {
			a.trace = sum
			return a, nil
		}
		v := standard[k].Len() - 1
		parent, _ := standard[k].Div(ring.Var(v).Monomial(0))
		if sum, err = a.variables[v].apply(ctx, sum); err != nil {
			return nil, err
		}
		sums[index[parent]], sums[k] = sums[index[parent]].Add(sum), functional{}
	}
}

func newMultiplication(ctx context.Context, q *janet.Quotient, index map[poly.Monomial]int, f *poly.Poly) (*multiplication, error) {
	products, err := q.Products(ctx, f)
	if err != nil {
		return nil, err
	}
	m := &multiplication{make([]column, len(products)), bigint.NewInt(1)}
	for _, p := range products {
		_, den := p.Integers()
		m.den.LCM(m.den, den)
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
	for k, p := range products {
		c := &m.columns[k]
		num, den := p.Integers()
		c.num = num
		c.scale.DivExact(m.den, den)
		for i := range num {
			c.at = append(c.at, index[p.Monomial(i)])
		}
	}
	return m, nil
}

// apply returns b ↦ w(f·b), not in lowest terms.
func (m *multiplication) apply(ctx context.Context, w functional) (functional, error) {
	image := functional{Num: make(univariate.Poly, len(m.columns)), Den: new(bigint.Int).Mul(m.den, w.Den)}
	return image, run.For(ctx, len(m.columns), func(_, k int) error {
		var sum, term bigint.Int
		c := &m.columns[k]
		for i, at := range c.at {
			if at < len(w.Num) {
				sum.Add(&sum, term.Mul(&c.num[i], &w.Num[at]))
			}
			if err := run.Err(ctx); err != nil {
				return err
			}
		}
		image.Num[k].Mul(&sum, &c.scale)
		return nil
	})
}

// compose returns b ↦ w(g(f)·b).
func (m *multiplication) compose(ctx context.Context, w functional, g univariate.Poly) (sum functional, err error) {
	sum.Den = bigint.NewInt(1)
	for k := g.Degree(); k >= 0; k-- {
		if sum, err = m.apply(ctx, sum); err != nil {
			return sum, err
		}
		sum = sum.Add(functional{Num: w.Num.Scale(&g[k]), Den: w.Den})
	}
	return sum, nil
}

// characteristic returns the primitive characteristic polynomial Σ c_k·z^(D−k) of
// the form t, by Newton's identities: k·c_k = −Σ_{j<k} c_j·Tr(t^(k−j)).
func (a *traces) characteristic(ctx context.Context) (_ univariate.Poly, err error) {
	size, w := len(a.form.columns), a.trace
	sums := functional{} // coefficient k is Tr(t^k)
	for k := 1; k <= size; k++ {
		if w, err = a.form.apply(ctx, w); err != nil {
			return nil, err
		}
		sums = sums.Add(functional{Num: append(make(univariate.Poly, k), w.Num[0]), Den: w.Den})
		w = w.Add(functional{}) // lowest terms
	}
	c := univariate.New(1) // up to a common factor
	for k := 1; k <= size; k++ {
		var sum, term bigint.Int
		for j := max(k+1-len(sums.Num), 0); j < k; j++ {
			sum.Sub(&sum, term.Mul(&c[j], &sums.Num[k-j]))
		}
		next := new(bigint.Rat).SetFrac(&sum, term.Mul(sums.Den, bigint.NewInt(int64(k))))
		for j := range c {
			c[j].Mul(&c[j], next.Denom())
		}
		c = append(c, *next.Num())
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
	slices.Reverse(c)
	return c.Primitive(), nil
}
