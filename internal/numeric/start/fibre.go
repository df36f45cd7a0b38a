package start

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
)

// fibre is a system with the monomials of F and constant terms, and its known roots.
type fibre struct {
	*certify.Cloud
	generic   []eval.Poly  // nil if the coefficients are those of F
	constants []complex128 // added to each equation
}

func (s *Search) equationsOf(f *fibre) []eval.Poly {
	if f.generic == nil {
		return s.target.equations
	}
	return f.generic
}

// newFibre returns a system with a random root. Its constant terms differ from those of
// F, or if generic, all its coefficients. At the root, monomials of the highest degree have
// about the given size.
func (s *Search) newFibre(generic bool, size float64) *fibre {
	target := s.target
	f := &fibre{Cloud: new(certify.Cloud), constants: make([]complex128, target.n)}
	for i := 0; generic && i < target.n; i++ {
		terms := make(eval.Poly, len(target.equations[i]))
		for k, t := range target.equations[i] {
			terms[k] = term(t.Monomial, unit(s.rng.Float64()))
		}
		f.generic = append(f.generic, terms)
	}
	// The root is z = exp(logarithms), near enough to the unit circle for its powers to stay in range.
	x, logarithms := make([]complex128, target.n), make([]complex128, target.n)
	degree := float64(slices.Max(target.degrees))
	spread := min(0.5, 3/degree)
	for v := range x {
		logarithms[v] = complex((s.rng.Float64()-0.5)*spread+math.Log(size)/degree, 2*math.Pi*s.rng.Float64())
		x[v] = lanes.Times(cmplx.Exp(logarithms[v]), target.scale[v])
	}
	for i, terms := range s.equationsOf(f) {
		for _, t := range terms {
			var logarithm complex128
			for v := range min(target.n, t.Monomial.Len()) {
				logarithm += lanes.Times(logarithms[v], float64(t.Monomial.Exponent(v)))
			}
			f.constants[i] -= t.Coeff.Complex128() * cmplx.Exp(logarithm)
		}
	}
	f.Add(x)
	return f
}

// segment returns the homotopy (1 − t)·to + t·from between the coefficients of two
// fibres. Its parameters are the constants. So fibres that
// differ in those alone share one homotopy, which is as cheap as F.
func (s *Search) segment(from, to *fibre) *homotopy {
	f, exact := s.target, ball.Arith{Prec: eval.MaxBits}
	t := eval.Monomial(append(make([]int, f.t()), 1))
	h := &homotopy{parameters: f.n}
	for i, terms := range s.equationsOf(to) {
		equation := slices.Clone(terms)
		for k := 0; k < len(terms) && (from.generic != nil || to.generic != nil); k++ {
			m, _ := terms[k].Monomial.Mul(t) // the degree of a system is far below the limit
			change := exact.Sub(new(ball.Complex), s.equationsOf(from)[i][k].Coeff, terms[k].Coeff)
			equation = append(equation, eval.Term{Monomial: m, Coeff: change})
		}
		h.equations = append(h.equations, append(equation, term(f.power(f.n, i, f.t()+1+i), 1)))
	}
	return h
}

// setConstants sets the parameters of a segment.
func setConstants(parameters []complex128, from, to *fibre) {
	for i, c := range to.constants {
		parameters[i], parameters[len(to.constants)+i] = c, from.constants[i]-c
	}
}
