package solver

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/internal/exact/field"
	"github.com/zerodim-go/zerodim/internal/numeric/certify"
	"github.com/zerodim-go/zerodim/internal/numeric/eval"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
)

// An enclosure can show that a value is not 0, or not real, but never that it is. For that, a
// witness is needed: a root of the system with "the value is 0" as one more equation. The witness
// then replaces the root whose enclosure it lies in. So the root that is listed has the property
// by construction, even if a wrong count had hidden another root in that enclosure.

// doubtBits is the accuracy at which a doubt is worth a search for witnesses.
const doubtBits = 512

// decide settles a question at each root i for which asked[i] is set. It calls clears at rising
// accuracy, until that reports that an enclosure has answered it. If some roots are still in doubt
// at doubtBits, it calls find for the witnesses, once. It returns the roots, some of them replaced.
func decide(ctx context.Context, roots []*certify.Root, asked []bool, clears func(w *eval.Workspace, i, bits int) (bool, error),
	find func() ([]*certify.Root, error)) ([]*certify.Root, error) {
	roots, doubtful := slices.Clone(roots), slices.Clone(asked)
	for bits := doubtBits / 8; slices.Contains(doubtful, true); bits *= 2 {
		err := eval.ForEach(ctx, len(roots), func(w *eval.Workspace, i int) error {
			if !doubtful[i] {
				return nil
			}
			cleared, err := clears(w, i, bits)
			doubtful[i] = !cleared
			return err
		})
		if err != nil {
			return nil, err
		}
		if bits != doubtBits || !slices.Contains(doubtful, true) {
			continue
		}
		found, err := find()
		var numbers []int
		if err == nil {
			numbers, err = certify.Identify(ctx, roots, found)
		}
		if err != nil {
			return nil, err
		}
		for k, i := range numbers {
			if i >= 0 && doubtful[i] && (found[k].IsReal() || !roots[i].IsReal()) {
				roots[i], doubtful[i] = found[k], false
			}
		}
	}
	return roots, nil
}

// witnesses returns the roots of a system that has more equations than a finite one.
func witnesses(ctx context.Context, system field.System, opts Options) ([]*certify.Root, error) {
	answer, err := Solve(run.Quiet(ctx), system, Options{First: Auto, Seed: opts.Seed, MaxRoots: opts.MaxRoots})
	if err != nil {
		return nil, err
	} else if answer.Dimension > 0 {
		return nil, fmt.Errorf("%w: a root lies on an edge, and the system has infinitely many others there", certify.ErrNotCertified)
	}
	return answer.Roots, nil
}

// Project returns the first n coordinates of all roots of a system. Where asked[i] is set, the
// other coordinates of root i must be functions of those n, and it is decided exactly whether the
// n are real. In a complex system they can be, though the whole root is not.
func Project(ctx context.Context, system field.System, roots []*certify.Root, asked []bool, n int, opts Options) ([]*certify.Root, error) {
	if n == system.Unknowns() {
		return slices.Clone(roots), nil
	}
	points, err := certify.Project(ctx, roots, n)
	if err != nil || system.IsReal() {
		return points, err
	}
	var doubtful []*certify.Root // roots that are not asked for may project to one point, which no enclosure could part
	var places []int
	for i, point := range points {
		if asked[i] {
			doubtful, places = append(doubtful, point), append(places, i)
		}
	}
	doubtful, err = decide(ctx, doubtful, slices.Repeat([]bool{true}, len(places)), func(_ *eval.Workspace, i, bits int) (bool, error) {
		x, err := doubtful[i].Enclose(ctx, bits)
		return doubtful[i].IsReal() || slices.ContainsFunc(x, func(z ball.Complex) bool { return z.ImagSign() != 0 }), err
	}, func() ([]*certify.Root, error) {
		found, err := witnesses(ctx, realified(system, n), opts)
		if err != nil {
			return nil, err
		}
		return certify.Project(ctx, slices.DeleteFunc(found, func(r *certify.Root) bool { return !r.IsReal() }), n)
	})
	for k, point := range doubtful {
		points[places[k]] = point
	}
	return points, err
}

// realified returns a real system whose real roots are the roots of another at which the first
// n unknowns are real. Each later unknown becomes its real and its imaginary part.
func realified(system field.System, n int) field.System {
	m, wide := system.Unknowns(), system.Ring
	for range m - n + 1 {
		wide = wide.Extend("im")
	}
	names, k := wide.Variables(), system.Ring.NumVars()
	unit, values := wide.Var(len(names)-1), make([]*poly.Poly, k)
	for v := range values {
		if values[v] = wide.Var(v); n <= v && v < m {
			values[v] = values[v].Add(wide.Var(k + v - n).Mul(unit))
		}
	}
	ring, _ := poly.NewRing(poly.Grevlex, slices.Concat(names[:m], names[k:len(names)-1], names[m:k])...) // they are the names of a ring
	parts := &poly.System{Ring: ring}
	for i, f := range system.Equations {
		re, im := field.Parts(f.Substitute(wide, values...).Add(system.Imaginary[i].Substitute(wide, values...).Mul(unit)), len(names)-1)
		parts.Equations = append(parts.Equations, re.In(ring), im.In(ring))
	}
	return field.System{System: parts, Field: system.Field}
}

// Signs takes all roots of a system, settled, and returns the sign of the polynomial re + i·im at
// each root i for which asked[i] is set. A value that is not real gets −1 or +1, which says only
// that it is not 0. It also returns the roots, some of them replaced by witnesses.
func Signs(ctx context.Context, system field.System, roots []*certify.Root, asked []bool, re, im *poly.Poly, opts Options) ([]int, []*certify.Root, error) {
	g := system.Empty().With(re, im)
	program, err := eval.NewProgramOver(ctx, g)
	if err != nil {
		return nil, nil, err
	}
	signs := make([]int, len(roots))
	decided, err := decide(ctx, roots, asked, func(w *eval.Workspace, i, bits int) (bool, error) {
		var value [1]ball.Complex
		x, err := roots[i].Enclose(ctx, bits)
		if w.Prec = bits + 16; err == nil {
			err = program.Enclose(w, value[:], x)
		}
		if err != nil {
			return false, err
		}
		if value[0].Lower().IsZero() {
			exact := roots[i].Exacts(system.Unknowns())
			return slices.ContainsFunc(exact, func(q *big.Rat) bool { return q != nil }) && len(g.Substitute(exact).Distinct().Equations) == 0, nil
		}
		centre, _ := value[0].Mid()
		signs[i] = cmp.Or(centre.Sign(), 1)
		return true, nil
	}, func() ([]*certify.Root, error) {
		return witnesses(ctx, system.With(re, im), opts)
	})
	return signs, decided, err
}
