package rur

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/cgo"
	"github.com/zerodim-go/zerodim/internal/completion"
	"github.com/zerodim-go/zerodim/internal/modp"
	"github.com/zerodim-go/zerodim/internal/run"
	"github.com/zerodim-go/zerodim/linalg"
)

// algebra is the quotient algebra modulo one prime. A linear functional on it
// is the vector of its values on the standard monomials.
type algebra struct {
	*completion.Quotient
	field  modp.Field
	kernel cgo.Kernel
	image  *linalg.Modular
	trace  []uint32
}

// operator is multiplication by a linear form t, acting on functionals: it takes
// w to b ↦ w(t·b).
type operator struct {
	*algebra
	shifts  []shift  // the products that are standard monomials
	columns []int    // the b with a product that is not
	dense   []uint32 // their normal forms, a row for each standard monomial
}

type shift struct {
	to, from int
	factor   uint32
}

func newAlgebra(ctx context.Context, q *completion.Quotient, p uint32, image *linalg.Modular) (*algebra, error) {
	a := &algebra{Quotient: q, field: modp.New(p), kernel: run.Kernel(ctx), image: image}
	size, n := len(q.Standard), len(q.Product)
	if err := run.Reserve(ctx, 12*int64(len(q.Border))*int64(size)); err != nil {
		return nil, err
	}
	// Tr(b) = Σ_k e_k(b_k·b), where e_k reads coordinate k. The standard monomials
	// form a tree in which each is a variable times its parent, and Horner's rule
	// on that tree gives the sum with one product for each. The last variables
	// make the cheapest edges.
	type edge struct{ parent, variable int }
	edges := make([]edge, size)
	for v, products := range q.Product {
		for k, j := range products {
			if j >= 0 {
				edges[j] = edge{k, v}
			}
		}
	}
	variables, sums := make([]*operator, n), make([][]uint32, size)
	for k := size - 1; ; k-- {
		if sums[k] == nil {
			sums[k] = make([]uint32, size)
		}
		if sums[k][k] = a.field.Add(sums[k][k], 1); k == 0 {
			a.trace = sums[0]
			return a, nil
		}
		e := edges[k]
		if variables[e.variable] == nil {
			variables[e.variable] = a.operator(unitForm(n, e.variable))
		}
		sums[e.parent], sums[k] = variables[e.variable].addTo(sums[e.parent], sums[k]), nil
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
	}
}

func unitForm(n, v int) []int64 {
	form := make([]int64, n)
	form[v] = 1
	return form
}

func (a *algebra) operator(form []int64) *operator {
	op := &operator{algebra: a}
	for k := range a.Standard {
		for v, c := range form {
			if j := a.Product[v][k]; c != 0 && j >= 0 {
				op.shifts = append(op.shifts, shift{k, j, a.field.Int(c)})
			} else if c != 0 && (len(op.columns) == 0 || op.columns[len(op.columns)-1] != k) {
				op.columns = append(op.columns, k)
			}
		}
	}
	width := len(op.columns)
	op.dense = make([]uint32, width*len(a.Standard))
	column := make([]uint32, len(a.Standard))
	for i, k := range op.columns {
		clear(column)
		for v, c := range form {
			if j := a.Product[v][k]; c != 0 && j < 0 {
				rule, factor := a.Border[^j], a.field.Int(-c)
				for t, residue := range a.image.Residues(rule.Poly)[1:] {
					column[rule.Tail[t]] = a.field.MulAdd(factor, residue, column[rule.Tail[t]])
				}
			}
		}
		for j, c := range column {
			op.dense[j*width+i] = c
		}
	}
	return op
}

// addTo adds the image of w to sum, which may be nil for 0, and returns it.
func (op *operator) addTo(sum, w []uint32) []uint32 {
	if sum == nil {
		sum = make([]uint32, len(w))
	}
	acc := make([]uint64, len(op.columns))
	op.kernel.Combine(op.field.P, acc, op.dense, w)
	for i, k := range op.columns {
		sum[k] = op.field.Add(sum[k], op.field.Reduce(acc[i]))
	}
	for _, s := range op.shifts {
		sum[s.to] = op.field.MulAdd(s.factor, w[s.from], sum[s.to])
	}
	return sum
}

// variable returns w(x_v).
func (a *algebra) variable(w []uint32, v int) uint32 {
	j := a.Product[v][0]
	if j >= 0 {
		return w[j]
	}
	var value uint32
	rule := a.Border[^j]
	for t, residue := range a.image.Residues(rule.Poly)[1:] {
		value = a.field.MulAdd(residue, w[rule.Tail[t]], value)
	}
	return a.field.Neg(value)
}

// moments returns the characteristic polynomial of the form t, and for each
// variable x the sequence Tr(x·t^k), k < D.
func (a *algebra) moments(ctx context.Context, form []int64) (char []uint32, traces [][]uint32, err error) {
	size, op, w := len(a.Standard), a.operator(form), a.trace
	traces = make([][]uint32, len(form))
	// Newton's identities: k·c_k = −Σ_{j<k} c_j·Tr(t^(k−j)), for χ = Σ c_k·T^(D−k).
	sums, char := make([]uint32, size+1), make([]uint32, size+1)
	char[0] = 1
	for k := 1; k <= size; k++ {
		for v := range traces {
			traces[v] = append(traces[v], a.variable(w, v))
		}
		w = op.addTo(nil, w)
		sums[k] = w[0]
		var total uint64
		for j, c := range char[:k] {
			total += uint64(a.field.Mul(c, sums[k-j]))
		}
		char[k] = a.field.Mul(a.field.Reduce(total), a.field.Inv(a.field.Int(-int64(k))))
		if err := run.Err(ctx); err != nil {
			return nil, nil, err
		}
	}
	slices.Reverse(char)
	return char, traces, nil
}
