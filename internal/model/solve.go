package model

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/elementary"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/internal/solver"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// Solve returns the roots of the problem, in its own unknowns. A positive dimension is that of
// the complex roots of the model, whatever real conditions there are.
func (m *Model) Solve(ctx context.Context, opts solver.Options) (*solver.Answer, error) {
	if m.void {
		return &solver.Answer{Dimension: -1, Proved: true}, nil
	}
	answer, open, err := m.solveSystem(ctx, opts)
	if err != nil {
		return nil, err
	}
	return answer, m.Select(ctx, answer, open, opts)
}

// solveSystem also returns the conditions that the roots have yet to meet. An unknown for a
// condition costs the shortcut of a bound, so it is added only where that fails.
func (m *Model) solveSystem(ctx context.Context, opts solver.Options) (answer *solver.Answer, open []Condition, err error) {
	system, open := m.System, m.Conditions
	has := func(r poly.Relation) bool {
		return slices.ContainsFunc(open, func(c Condition) bool { return c.Relation == r })
	}
	for {
		try := opts
		try.BoundOnly, try.Isolated = has(poly.NonZero), opts.Isolated && !has(poly.Positive)
		switch answer, err = solver.Solve(ctx, system, try); {
		case errors.Is(err, solver.ErrNoBound):
			system = without(system, open, poly.NonZero)
			open = slices.DeleteFunc(slices.Clone(open), func(c Condition) bool { return c.Relation == poly.NonZero })
		case err == nil && answer.Dimension > 0 && has(poly.Positive): // the curves may lie on the edges
			system, open = without(system, open, poly.Positive), slices.Clone(open)
			for i := range open {
				open[i].Relation = poly.NonNegative
			}
		default:
			return answer, open, err
		}
	}
}

// without leaves out the roots at which a condition of some relation has the value 0. Short
// polynomials share an unknown.
func without(system field.System, conditions []Condition, r poly.Relation) field.System {
	const mostDegree, mostTerms = 4, 64
	var merged []Condition
	for _, c := range conditions {
		switch last := len(merged) - 1; {
		case c.Relation != r:
		case last >= 0 && system.Field.Len() == 0 && c.Imaginary.IsZero() && merged[last].Imaginary.IsZero() &&
			merged[last].Poly.Degree()+c.Poly.Degree() <= mostDegree && merged[last].Poly.Len()*c.Poly.Len() <= mostTerms:
			merged[last].Poly = merged[last].Poly.Mul(c.Poly)
		default:
			merged = append(merged, c)
		}
	}
	for _, c := range merged {
		system = system.Without(c.Poly, c.Imaginary)
	}
	return system
}

// Select keeps those roots of the model that are roots of the problem and meet some
// conditions, and maps them back.
func (m *Model) Select(ctx context.Context, answer *solver.Answer, conditions []Condition, opts solver.Options) error {
	if len(answer.Roots) == 0 || len(conditions) == 0 && !m.Real && answer.System.Unknowns() == m.unknowns {
		return nil
	}
	roots, n := answer.Roots, m.unknowns+len(m.angles)
	keep := make([]bool, len(roots))
	err := eval.ForEach(ctx, len(roots), func(_ *eval.Workspace, i int) (err error) {
		if !m.Real || roots[i].IsReal() || !answer.System.IsReal() {
			keep[i], err = onBranches(ctx, m.branches, roots[i])
		}
		return err
	})
	if err != nil {
		return err
	}
	// On their branches, the added unknowns are functions of the others.
	points, err := solver.Project(ctx, answer.System, roots, keep, n, opts)
	for i := 0; m.Real && i < len(points); i++ {
		keep[i] = keep[i] && points[i].IsReal()
	}
	for k := 0; k < len(conditions) && err == nil; k++ {
		c, ring := conditions[k], answer.System.Ring
		signs, decided, failure := solver.Signs(ctx, answer.System, roots, keep, c.Poly.In(ring), c.Imaginary.In(ring), opts)
		for i := range decided {
			if keep[i] = keep[i] && Holds(c.Relation, signs[i]); decided[i] != roots[i] && decided[i].IsReal() {
				points[i] = decided[i].Project(n)
			}
		}
		err = failure
	}
	if err != nil {
		return err
	}
	multiplicities := answer.Multiplicities
	answer.Roots, answer.Multiplicities, answer.Degree = nil, nil, 0
	for i, point := range points {
		if keep[i] {
			if point != roots[i] { // it may be a witness
				point.Clearance = roots[i].Clearance
			}
			answer.Roots, answer.Multiplicities = append(answer.Roots, point), append(answer.Multiplicities, multiplicities[i])
			answer.Degree += multiplicities[i]
		}
	}
	if answer.Degree == 0 && answer.Dimension == 0 && !answer.Guessed {
		answer.Dimension = -1
	}
	for i := 0; len(m.angles) > 0 && i < len(answer.Roots) && err == nil; i++ {
		answer.Roots[i], err = m.withAngles(ctx, answer.Roots[i])
	}
	return err
}

// onBranches reports whether some branches all hold at a root.
func onBranches(ctx context.Context, branches []branch, root *certify.Root) (bool, error) {
	for _, b := range branches {
		if root.Exact(b.unknown) != nil && root.Exact(b.unknown).Sign() == 0 {
			continue
		}
		z, err := nonZero(ctx, root, b.unknown)
		if err != nil || !b.holds(z) {
			return false, err
		}
	}
	return true, nil
}

// nonZero returns a coordinate that is not 0, to 30 bits and times a power of two.
func nonZero(ctx context.Context, root *certify.Root, v int) (complex128, error) {
	for bits := 30; ; bits *= 2 {
		x, err := root.Enclose(ctx, bits)
		if err != nil {
			return 0, err
		} else if !x[v].Lower().IsZero() {
			z, _ := x[v].Frexp()
			return z, nil
		}
	}
}

// withAngles returns a real root with its angles in the place of their cosines and sines.
func (m *Model) withAngles(ctx context.Context, root *certify.Root) (*certify.Root, error) {
	exact, signs := root.Exacts(m.unknowns), make([]float64, len(m.angles))
	for k, v := range m.angles {
		// The sine has the sign of the angle. Where it is 0, the cosine tells 0 from π.
		sine, telling := root.Exact(m.unknowns+k), m.unknowns+k
		if sine != nil && sine.Sign() == 0 {
			telling = v
		}
		z, err := nonZero(ctx, root, telling)
		if err != nil {
			return nil, err
		}
		if exact[v], signs[k] = nil, math.Copysign(1, real(z)); telling == v {
			if signs[k] = 1; real(z) > 0 {
				exact[v] = new(big.Rat)
			}
		}
	}
	return root.Map(true, exact, func(w *eval.Workspace, x []ball.Complex) ([]ball.Complex, error) {
		point := slices.Clone(x[:m.unknowns])
		for k, v := range m.angles {
			if point[v] = (ball.Complex{}); exact[v] != nil {
				continue
			}
			z := new(ball.Complex).SetComplex128(complex(0, signs[k]))
			theta, err := elementary.Arg(w.Ctx, &w.Arith, w.Add(z, &x[v], w.Mul(z, z, &x[m.unknowns+k])))
			if theta == nil {
				return nil, err
			}
			w.Mul(&point[v], theta, z.SetComplex128(complex(signs[k], 0)))
		}
		return point, nil
	}), nil
}

// Points is Solve over GF(p).
func (m *Model) Points(ctx context.Context, opts solver.Options) (*solver.FieldAnswer, error) {
	if m.void {
		return &solver.FieldAnswer{Dimension: -1, Points: [][]uint32{}}, nil
	}
	answer, err := solver.Points(ctx, without(m.System, m.Conditions, poly.NonZero).System, opts)
	if err != nil {
		return nil, err
	}
	for i, point := range answer.Points {
		answer.Points[i] = point[:m.unknowns]
	}
	return answer, nil
}
