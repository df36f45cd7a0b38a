package numeric

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

// Parametrized returns every point of a parametrization, at whatever precision
// that takes. The points are roots of a system if the parametrization passes its
// Verify method.
func Parametrized(ctx context.Context, p triangular.Parametrization) ([]*Root, error) {
	f := p.Polynomial.Primitive()
	if f.Degree() < 1 {
		return nil, errors.New("the polynomial of the parametrization is constant")
	}
	for _, g := range []univariate.Poly{f.Derivative(), p.Denominator} {
		if common, err := f.GCD(ctx, g); err != nil {
			return nil, err
		} else if common.Degree() > 0 {
			return nil, errors.New("the polynomial of the parametrization is not prime to its derivative and the denominator")
		}
	}
	if f.Degree() == 1 {
		z := new(bigint.Rat).SetFrac(new(bigint.Int).Neg(&f[0]), &f[1])
		exact := make([]*big.Rat, len(p.Numerators))
		for i, numerator := range p.Numerators {
			exact[i] = new(bigint.Rat).Quo(numerator.Eval(z), p.Denominator.Eval(z)).Big()
		}
		return []*Root{pin(nil, exact)}, nil
	}
	polys := [][]term{univariateTerms(p.Denominator)}
	for _, numerator := range p.Numerators {
		polys = append(polys, univariateTerms(numerator))
	}
	coordinates, err := newProgram(ctx, 1, polys)
	if err != nil {
		return nil, err
	}
	parameters, err := polynomialRoots(ctx, f)
	var roots []*Root
	for _, z := range parameters {
		root := &Root{source: &image{parameter: z, coordinates: coordinates}, real: z.real}
		if roots = append(roots, root); !z.real {
			roots = append(roots, root.conjugate())
		}
	}
	return roots, err
}

func univariateTerms(f univariate.Poly) []term {
	var terms []term
	for k := len(f) - 1; k >= 0; k-- {
		if f[k].Sign() != 0 {
			terms = append(terms, term{monomial([]int{k}), new(ball.Complex).SetInt(f[k].Big(), nil)})
		}
	}
	return terms
}

// polynomialRoots returns the real roots of a squarefree polynomial and those
// above the real axis, each proved to differ from the others.
func polynomialRoots(ctx context.Context, f univariate.Poly) ([]*Root, error) {
	var known []*Root
	if f[0].Sign() == 0 {
		known, f = []*Root{pin(nil, []*big.Rat{new(big.Rat)})}, f[1:]
	}
	system, err := newSystem(ctx, [][]term{univariateTerms(f)}, true)
	if err != nil {
		return nil, err
	}
	s := newSecular(f)
	for bits := 32; bits <= 128; bits *= 2 {
		if err := s.isolate(ctx, bits); err != nil {
			return nil, err
		}
		certificates := make([]*certificate, len(s.nodes))
		err := forEach(ctx, len(s.nodes), func(w *workspace, i int) (err error) {
			// The conjugate of a root that is not real is a neighbour at twice its height.
			n := &s.nodes[i]
			x := []ball.Complex{*new(ball.Complex).Set(&n.b)}
			w.Prec = n.prec
			height := wideOf(w.Sub(new(ball.Complex), &n.b, new(ball.Complex).Real(&n.b)))
			real := height.below(0.125, n.gap)
			if real {
				x[0].Real(&x[0])
			} else if imag(height.z) < 0 {
				return nil
			}
			if _, err := system.newton(w, x, n.prec+32); err != nil {
				return err
			}
			certificates[i], err = system.certifyRising(w, x, real, n.prec, 8*n.prec)
			return err
		})
		if err != nil {
			return nil, err
		}
		var seen boxes
		roots, count, w := known, 0, &workspace{ctx: ctx}
		for _, c := range certificates {
			if c != nil && (c.real || c.enclosure[0].ImagSign() > 0) && len(seen.meeting(w, c.enclosure)) == 0 {
				seen.add(c.enclosure)
				roots = append(roots, &Root{source: c, real: c.real})
				if count++; !c.real {
					count++
				}
			}
		}
		if count == f.Degree() {
			return roots, nil
		}
	}
	return nil, errors.New("internal error: isolated roots of a polynomial failed certification")
}

// image is the source of a point of a parametrization.
type image struct {
	parameter   *Root
	coordinates *program // the denominator, then the numerators
	guard       int      // the bits lost to cancellation
	enclosure   []ball.Complex
}

func (m *image) enclose(w *workspace, bits int) ([]ball.Complex, error) {
	for bits = max(bits, 8); m.enclosure == nil || accuracy(m.enclosure) < bits; {
		if err := run.Err(w.ctx); err != nil {
			return nil, err
		}
		prec := bits + m.guard + 64
		z, err := m.parameter.enclose(w, prec)
		if err != nil {
			return nil, err
		}
		w.Prec = prec + 16
		values := make([]ball.Complex, len(m.coordinates.sums))
		if err := m.coordinates.enclose(w, values, z); err != nil {
			return nil, err
		}
		if !w.Inv(&values[0], &values[0]) {
			m.guard += prec
			continue
		}
		m.enclosure = values[1:]
		for i := range m.enclosure {
			w.Mul(&m.enclosure[i], &m.enclosure[i], &values[0])
		}
		m.guard += max(0, min(bits-accuracy(m.enclosure), prec))
	}
	return m.enclosure, nil
}

// mapRoots maps the roots that are not derived from another, in parallel,
// and gives each twin the conjugate of its partner's result. If keepTwins is
// false, the results need not be roots of a real system, and all are mapped.
func mapRoots(ctx context.Context, roots []*Root, keepTwins bool, f func(w *workspace, r *Root) (*Root, error)) ([]*Root, error) {
	out := make([]*Root, len(roots))
	err := forEach(ctx, len(roots), func(w *workspace, i int) (err error) {
		if !keepTwins || !derived(roots, i) {
			out[i], err = f(w, roots[i])
		}
		return err
	})
	for i := range roots {
		if err == nil && keepTwins && derived(roots, i) && out[i-1] != nil {
			out[i] = out[i-1].conjugate()
		}
	}
	return out, err
}

// Adopt proves that each of the points is a simple root of s, without reference
// to where they came from, and returns them as roots of s, which are also cheaper
// to refine. It returns nil if that fails at a few thousand bits.
func (s *System) Adopt(ctx context.Context, points []*Root) ([]*Root, error) {
	roots, err := mapRoots(ctx, points, s.real, func(w *workspace, point *Root) (*Root, error) {
		for bits := 64; bits <= 4096; bits *= 2 {
			x, err := point.enclose(w, bits)
			if err != nil || len(x) != s.n {
				return nil, err
			}
			// The region of uniqueness holds x, so the root is the same one.
			if c, err := s.certify(w, x, point.real && s.real, bits); c != nil || err != nil {
				return &Root{source: c, real: point.real}, err
			}
		}
		return nil, nil
	})
	if err != nil || slices.Contains(roots, nil) {
		return nil, err
	}
	return roots, nil
}

// Gaussian takes the roots of a system from [poly.System.Rational], whose last
// coordinate is ±i, and returns those of the original system.
func Gaussian(ctx context.Context, roots []*Root) ([]*Root, error) {
	kept, err := mapRoots(ctx, roots, false, func(w *workspace, r *Root) (*Root, error) {
		for bits := 64; ; bits *= 2 {
			x, err := r.enclose(w, bits)
			if err != nil {
				return nil, err
			}
			if len(x) == 0 || r.real {
				return nil, errors.New("the last coordinate is not the imaginary unit")
			}
			switch x[len(x)-1].ImagSign() {
			case 1:
				return &Root{source: projection{r}}, nil
			case -1:
				return nil, nil
			}
		}
	})
	return slices.DeleteFunc(kept, func(r *Root) bool { return r == nil }), err
}

// projection is the source of a root without its last coordinate.
type projection struct{ of *Root }

func (p projection) enclose(w *workspace, bits int) ([]ball.Complex, error) {
	for asked := bits; ; asked += max(asked/2, 32) {
		x, err := p.of.enclose(w, asked)
		if err != nil {
			return nil, err
		}
		if x = x[:len(x)-1]; accuracy(x) >= bits {
			return x, nil
		}
	}
}
