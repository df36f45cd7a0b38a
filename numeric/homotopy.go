package numeric

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/zerodim-go/zerodim/numeric/ball"
)

// homotopy is the family of homogeneous systems
//
//	H_i(z) = a·F_i(z) + b_i·z_i^d_i + c_i·z_n^d_i,
//
// where F is the system, scaled and homogenized by z_n, and d_i are its degrees.
// It holds F itself, the start system of total degree, and F with other constant
// terms. A member may also give every term of F another coefficient.
type homotopy struct {
	n         int
	scale     []float64 // x_i = scale_i·z_i/z_n
	equations [][]term
	program   *program
	degrees   []float64
	powers    [][2]int32 // the nodes of z_i^d_i and z_n^d_i
	factors   [][]factor // for each equation, by term and then by variable
}

// factor is a variable in a term.
type factor struct {
	term, variable int32
	exponent       float64
}

// member is a system of the family.
type member struct {
	a      complex128
	b, c   []complex128
	coeffs [][]complex128 // nil for those of F
}

func newHomotopy(ctx context.Context, s *System) (*homotopy, error) {
	n := s.n
	h := &homotopy{n: n, scale: make([]float64, n), factors: make([][]factor, n)}
	shifts := s.equilibrate()
	for v, shift := range shifts {
		h.scale[v] = math.Ldexp(1, shift)
	}
	equations := make([][]term, n)
	for i, terms := range s.equations {
		degree := s.degree(i)
		var largest ball.Mag
		for k, t := range terms {
			e, c := t.monomial.Exponents(n+1), new(ball.Complex).Set(t.coeff)
			for v, shift := range shifts {
				c.Shift(e[v] * shift)
			}
			e[n] = degree - t.monomial.Degree()
			for v, exponent := range e {
				if exponent > 0 {
					h.factors[i] = append(h.factors[i], factor{int32(k), int32(v), float64(exponent)})
				}
			}
			largest = largest.Max(c.Size())
			equations[i] = append(equations[i], term{monomial(e), c})
		}
		for _, t := range equations[i] {
			t.coeff.Shift(-int(math.Round(largest.Log2())))
		}
		h.degrees = append(h.degrees, float64(degree))
	}
	var err error
	h.equations = equations
	if h.program, err = newProgram(ctx, n+1, equations); err != nil {
		return nil, err
	}
	e := make([]int, n+1)
	power := func(v, degree int) int32 {
		clear(e)
		e[v] = degree
		return h.program.node(monomial(e))
	}
	for i, degree := range h.degrees {
		h.powers = append(h.powers, [2]int32{power(i, int(degree)), power(n, int(degree))})
	}
	return h, nil
}

// equilibrate returns a power of two for each variable that brings the terms of
// each equation near one size, by least squares on the logarithms. Paths then
// stay in range and start about as far out as they end.
func (s *System) equilibrate() []int {
	n := s.n
	rows := augment(make([]complex128, n*n), n, 1)
	for v, row := range rows {
		row[v] = 0.01 // a direction that changes nothing stays at 0
	}
	mean := make([]float64, n+1)
	for _, terms := range s.equations {
		clear(mean)
		for _, t := range terms {
			size := -t.coeff.Size().Log2()
			mean[n] += size
			for v := range t.monomial.Len() {
				if e := float64(t.monomial.Exponent(v)); e > 0 {
					mean[v] += e
					rows[v][n] += complex(e*size, 0)
					for u := range t.monomial.Len() {
						rows[v][u] += complex(e*float64(t.monomial.Exponent(u)), 0)
					}
				}
			}
		}
		for v, row := range rows {
			for u := 0; u <= n && mean[v] > 0; u++ {
				row[u] -= complex(mean[v]*mean[u]/float64(len(terms)), 0)
			}
		}
	}
	shifts := make([]int, n)
	if solveFloat(rows) {
		for v, row := range rows {
			shifts[v] = int(max(-300, min(real(row[n]), 300)))
		}
	}
	return shifts
}

// target returns F as a member.
func (h *homotopy) target() member {
	return member{a: 1, b: make([]complex128, h.n), c: make([]complex128, h.n)}
}

// times returns the member with the same roots and coefficients γ times those of
// m. As the start of a segment it gives another way to the same end.
func (m member) times(gamma complex128) member {
	out := member{m.a * gamma, make([]complex128, len(m.b)), make([]complex128, len(m.c)), m.coeffs}
	for i := range m.b {
		out.b[i], out.c[i] = m.b[i]*gamma, m.c[i]*gamma
	}
	return out
}

// coefficients returns those that m gives to the terms of equation i.
func (h *homotopy) coefficients(m member, i int) []complex128 {
	if m.coeffs == nil {
		return h.program.sums[i].floats
	}
	return m.coeffs[i]
}

// unit returns the point at a fraction of the way round the unit circle.
func unit(turn float64) complex128 { return cmplx.Rect(1, 2*math.Pi*turn) }

// projective returns the point z of an affine point x.
func (h *homotopy) projective(x []complex128) []complex128 {
	z := make([]complex128, h.n+1)
	for i := range x {
		z[i] = x[i] / complex(h.scale[i], 0)
	}
	z[h.n] = 1
	return z
}

// affine returns the point x of z, or nil if that is at infinity.
func (h *homotopy) affine(z []complex128) []complex128 {
	x := make([]complex128, h.n)
	for i := range x {
		x[i] = z[i] / z[h.n] * complex(h.scale[i], 0)
	}
	if !finite(x) {
		return nil
	}
	return x
}
