package numeric

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// term is a monomial with an exact coefficient.
type term struct {
	monomial poly.Monomial
	coeff    *ball.Complex
}

// program evaluates several polynomials at one point. Each monomial is a node:
// node 0 is 1, the variables follow, and every later node is the product of two
// earlier ones.
type program struct {
	vars     int
	products [][2]int32
	sums     []sum
	index    map[poly.Monomial]int32
}

// sum is one polynomial of a program.
type sum struct {
	nodes  []int32
	coeffs []*ball.Complex
	floats []complex128 // coeffs, rounded
	sizes  []float64    // bounds on coeffs and on 2^49 times the error of floats
}

// monomial returns the monomial of exponents that are known to be in range.
func monomial(exponents []int) poly.Monomial {
	m, _ := poly.NewMonomial(exponents...)
	return m
}

func newProgram(ctx context.Context, vars int, polys [][]term) (*program, error) {
	p := &program{vars: vars, sums: make([]sum, len(polys)), index: map[poly.Monomial]int32{}}
	for i, terms := range polys {
		s := &p.sums[i]
		n := len(terms)
		*s = sum{make([]int32, n), make([]*ball.Complex, n), make([]complex128, n), make([]float64, n)}
		for k, t := range slices.Backward(terms) { // low degrees first, for others to build on
			if err := run.Err(ctx); err != nil {
				return nil, err
			}
			s.nodes[k], s.coeffs[k] = p.node(t.monomial), t.coeff
			s.floats[k], s.sizes[k] = t.coeff.Complex128(), t.coeff.Size().Float64()
		}
	}
	return p, nil
}

func (p *program) nodes() int { return 1 + p.vars + len(p.products) }

// node returns the node of m, which it makes from a node that lacks one
// variable if there is one, and otherwise from two halves.
func (p *program) node(m poly.Monomial) int32 {
	if m.Degree() <= 1 {
		return int32(m.Len())
	}
	if node, ok := p.index[m]; ok {
		return node
	}
	e := m.Exponents(m.Len())
	var factor poly.Monomial
	for v := range e {
		if e[v] > 0 {
			e[v]--
			factor = monomial(e)
			e[v]++
			if _, ok := p.index[factor]; ok || factor.Degree() == 1 {
				break
			}
			factor = poly.Monomial{}
		}
	}
	if factor.Degree() == 0 {
		carry := 0
		for v := range e {
			e[v], carry = (e[v]+carry)/2, (e[v]+carry)%2
		}
		factor = monomial(e)
	}
	rest, _ := m.Div(factor)
	product := [2]int32{p.node(factor), p.node(rest)}
	p.index[m] = int32(p.nodes())
	p.products = append(p.products, product)
	return p.index[m]
}

// monomials returns the value of every node at x, in the space of buffer.
func (p *program) monomials(buffer, x []complex128) []complex128 {
	values := slices.Grow(buffer[:0], p.nodes())[:p.nodes()]
	values[0] = 1
	copy(values[1:], x)
	products := values[1+p.vars:]
	for k, factors := range p.products {
		products[k] = values[factors[0]] * values[factors[1]]
	}
	return values
}

// evalFloat sets out to the values at x, with no error bound.
func (p *program) evalFloat(w *workspace, out, x []complex128) {
	w.values = p.monomials(w.values, x)
	values := w.values
	for i := range p.sums {
		s := &p.sums[i]
		var total complex128
		for k, node := range s.nodes {
			total += s.floats[k] * values[node]
		}
		out[i] = total
	}
}

// Bounds for float64 arithmetic. A complex product or sum, or a ball's midpoint
// read as a complex128, errs by less than epsilon times the size of its
// operands, plus tiny for underflow. Overflow gives Inf or NaN, which no test
// accepts.
const (
	epsilon = 0x1p-50
	tiny    = 0x1p-900
)

// slack outweighs the roundings in a sum of n products of bounds.
func slack(n int) float64 { return 1 + float64(n+8)*epsilon }

// encloseFloat sets mid and rad to discs that hold the values on the balls x.
func (p *program) encloseFloat(w *workspace, mid []complex128, rad []float64, x []ball.Complex) {
	// Each node has a bound on its computed value and one on its error.
	w.bounds = slices.Grow(w.bounds[:0], p.nodes())[:p.nodes()]
	bounds, centre := w.bounds, make([]complex128, len(x))
	bounds[0] = bound{1, 0}
	for v := range x {
		centre[v] = x[v].Complex128()
		size := x[v].Size().Float64() * slack(0)
		bounds[1+v] = bound{size, (x[v].Radius().Float64()+epsilon*size)*slack(0) + tiny}
	}
	for k, factors := range p.products {
		a, b := bounds[factors[0]], bounds[factors[1]]
		size := a.size*b.size*slack(0) + tiny
		bounds[1+p.vars+k] = bound{size, (a.size*b.err+a.err*(b.size+b.err)+epsilon*size)*slack(0) + tiny}
	}
	p.evalFloat(w, mid, centre)
	for i := range p.sums {
		s := &p.sums[i]
		var size, err float64
		for k, node := range s.nodes {
			size += s.sizes[k] * bounds[node].size
			err += s.sizes[k] * bounds[node].err
		}
		// An addition errs by an eighth of epsilon in each part.
		n := len(s.nodes)
		rad[i] = (err+(3+float64(n)/4)*epsilon*size)*slack(n) + float64(n)*tiny
	}
}

type bound struct{ size, err float64 }

// enclose sets out to balls that hold the values on the balls x.
func (p *program) enclose(w *workspace, out, x []ball.Complex) error {
	if len(w.nodes) < p.nodes() {
		w.nodes = make([]ball.Complex, p.nodes())
	}
	if err := run.Reserve(w.ctx, int64(p.nodes())*int64(w.Prec)/4); err != nil {
		return err
	}
	w.nodes[0].SetComplex128(1)
	for v := range x {
		w.Round(&w.nodes[1+v], &x[v])
	}
	for k, factors := range p.products {
		w.Mul(&w.nodes[1+p.vars+k], &w.nodes[factors[0]], &w.nodes[factors[1]])
		if err := w.poll(); err != nil {
			return err
		}
	}
	for i := range p.sums {
		s := &p.sums[i]
		w.factors = w.factors[:0]
		for _, node := range s.nodes {
			w.factors = append(w.factors, &w.nodes[node])
		}
		w.Dot(&out[i], s.coeffs, w.factors)
		if err := w.poll(); err != nil {
			return err
		}
	}
	return nil
}
