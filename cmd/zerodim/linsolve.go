package main

import (
	"bufio"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/janet/module"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func (a *app) linsolve() *cobra.Command {
	c := &cobra.Command{
		Use:   "linsolve --unknowns NAMES",
		Short: "Find all polynomial solutions of a linear system",
		Long: `Solve equations that are linear in the unknowns, with coefficients that are
polynomials in the other variables. Every polynomial solution is the particular one
plus a combination of the generators, with polynomial coefficients.`,
		Example: `  zerodim linsolve --unknowns u,v -e 'x*u + y*v = x^2 + y^2'
  zerodim linsolve --unknowns u,v,w --format json system.txt`,
	}
	var unknowns names
	var opts module.Options
	c.Flags().Var(&unknowns, "unknowns", "the unknown polynomials, as in u,v,w")
	_ = c.MarkFlagRequired("unknowns") // the flag exists
	a.completionFlags(c, &opts.Arithmetic)
	return a.subcommand(c, finite, func(ctx context.Context, system *poly.System) (printer, error) {
		for i, name := range unknowns {
			// The ring has u₁ as u1, and u_{1} as u_1.
			if p, err := parse.Poly(system.Ring, name); err == nil {
				unknowns[i] = p.String()
			}
		}
		linear, err := module.NewSystem(system.Ring, system.Equations, unknowns)
		if err != nil {
			return nil, usageError{err}
		}
		opts.Seed = a.options.Seed
		solution, err := module.Solve(ctx, linear, &opts)
		if err != nil {
			return nil, err
		}
		vectors, err := nestedTexts(ctx, append([]module.Vector{solution.Particular}, solution.Generators...))
		if err != nil {
			return nil, err
		}
		if a.format == jsonFormat {
			var particular any
			if solution.Particular != nil {
				particular = vectors[0]
			}
			return ringJSON(linear.Ring, object{{"unknowns", []string(unknowns)}, {"particular", particular}, {"generators", vectors[1:]}}), nil
		}
		return func(w *bufio.Writer) {
			switch ring := describe(linear.Ring); {
			case solution.Particular == nil:
				fmt.Fprintf(w, "# No solution in %s\n", ring)
				return
			case len(solution.Generators) == 0:
				fmt.Fprintf(w, "# The only solution in %s\n", ring)
			default:
				fmt.Fprintf(w, "# A particular solution in %s; add any polynomial multiples of %s\n", ring, counted(len(vectors)-1, "generator"))
			}
			for i, vector := range vectors {
				if i > 0 {
					fmt.Fprintf(w, "\nGenerator %d:\n", i)
				}
				for k, p := range vector {
					fmt.Fprintf(w, "%s = %s\n", unknowns[k], p)
				}
			}
		}, nil
	})
}
