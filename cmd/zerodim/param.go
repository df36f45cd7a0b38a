package main

import (
	"bufio"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/univariate"
	"github.com/zerodim-go/zerodim/triangular"
)

func (a *app) param() *cobra.Command {
	c := &cobra.Command{
		Use:   "param",
		Short: "Give the roots exactly, in terms of one parameter",
		Long: `Give finitely many roots exactly. For each multiplicity there is a polynomial in a
parameter, and at its roots each variable is a numerator over a common denominator.
The parameter is z, or another letter if that names a variable.`,
		Example: `  zerodim param -e 'x^2 = 2, y^2 = 3'
  zerodim param --format json system.ms`,
	}
	a.limitRoots(c)
	return a.subcommand(c, rationalOnly, func(ctx context.Context, system *poly.System) (printer, error) {
		r, err := triangular.Parametrize(ctx, system.Ring, system.Equations, a.triangularOptions())
		if err != nil {
			return nil, err
		}
		variables, ring := system.Ring.Variables(), withParameter(system.Ring)
		z := ring.Variables()[len(variables)]
		form, every, roots := ring.Zero(), ring.Var(len(variables)), 0
		for v, c := range r.Form {
			form = form.Add(ring.Var(v).Scale(big.NewRat(c, 1)))
			every = every.Add(ring.Var(v))
		}
		lists := make([][]string, len(r.Components))
		for i, c := range r.Components {
			polys := append([]univariate.Poly{c.Polynomial, c.Denominator}, c.Numerators...)
			if lists[i], err = render(ctx, polys, func(f univariate.Poly) string { return f.Text(z) }); err != nil {
				return nil, err
			}
			roots += c.Polynomial.Degree()
		}
		if a.format == jsonFormat {
			parts := make([]object, len(lists))
			for i, list := range lists {
				parts[i] = object{{"polynomial", list[0]}, {"denominator", list[1]}, {"numerators", list[2:]}, {"multiplicity", r.Components[i].Multiplicity}}
			}
			return ringJSON(system.Ring, object{{"parameter", z}, {"form", form.String()}, {"components", parts}}), nil
		}
		return func(w *bufio.Writer) {
			if len(lists) == 0 {
				w.WriteString("# No roots\n")
				writeNoRoots(w, system.Ring)
				return
			}
			about := counted(roots, "distinct root")
			if len(lists) == 1 {
				about = rootsOfMultiplicity(roots, r.Components[0].Multiplicity)
			}
			fmt.Fprintf(w, "# %s, in the parameter %s = %s\n", about, z, form)
			for i, c := range r.Components {
				writePart(w, "Component", i, len(lists), rootsOfMultiplicity(c.Polynomial.Degree(), c.Multiplicity))
				equations, factor := []string{lists[i][0] + " = 0"}, lists[i][1]+"*"
				if factor == "1*" {
					factor = ""
				} else if strings.Contains(factor, " ") {
					factor = "(" + lists[i][1] + ")*"
				}
				for v, name := range variables {
					equations = append(equations, factor+name+" = "+lists[i][2+v])
				}
				w.WriteString(declaration(ring, []*poly.Poly{every})) // each variable occurs, and none alone
				writeSystem(w, equations)
			}
		}, nil
	})
}

// withParameter returns the ring with a new last variable. If it can be, that is a
// letter with which no variable starts, so that a reader cannot confuse them.
func withParameter(ring *poly.Ring) *poly.Ring {
	for _, letter := range []string{"z", "t", "w", "s", "u"} {
		if !slices.ContainsFunc(ring.Variables(), func(name string) bool { return strings.HasPrefix(name, letter) }) {
			return ring.Extend(letter)
		}
	}
	return ring.Extend("z")
}
