package main

import (
	"bufio"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

func (a *app) triangular() *cobra.Command {
	c := &cobra.Command{
		Use:   "triangular",
		Short: "Split the roots into triangular sets",
		Long: `Split finitely many roots into triangular sets, which have no multiple root and
share none. Each has one polynomial for each variable, from the least variable up.
With --split factor the sets are irreducible, and unique.`,
		Example: `  zerodim triangular -e 'x^2 + y^2 = 5, x*y = 2'
  zerodim triangular --split factor --vars z,y,x system.txt`,
	}
	var split, from string
	choose(c, &split, "split", "how far to split", "d5", "factor")
	choose(c, &from, "from", "the basis to start from", "lex", "grevlex")
	a.limitRoots(c)
	return a.subcommand(c, finite, func(ctx context.Context, system *poly.System) (printer, error) {
		opts := a.triangularOptions()
		if split == "factor" {
			opts.Split = triangular.Factor
		}
		if from == "grevlex" {
			opts.From = triangular.FromGrevlex
		}
		sets, err := triangular.Decompose(ctx, system.Ring, system.Equations, opts)
		if err != nil {
			return nil, err
		}
		polys, roots := make([][]*poly.Poly, len(sets)), 0
		for i, set := range sets {
			polys[i], roots = set.Polynomials(), roots+set.Degree()
		}
		lists, err := nestedTexts(ctx, polys)
		if a.format == jsonFormat {
			return ringJSON(system.Ring, object{{"sets", lists}}), err
		}
		return func(w *bufio.Writer) {
			fmt.Fprintf(w, "# %s in %s, with %s\n", counted(len(sets), "triangular set"), describe(system.Ring), counted(roots, "distinct root"))
			if len(sets) == 0 {
				writeNoRoots(w, system.Ring)
			}
			for i, set := range sets {
				writePart(w, "Set", i, len(sets), counted(set.Degree(), "root"))
				w.WriteString(declaration(system.Ring, polys[i]))
				writeSystem(w, lists[i])
			}
		}, err
	})
}

func (a *app) triangularOptions() *triangular.Options {
	return &triangular.Options{Seed: a.options.Seed, MaxRoots: a.options.MaxRoots}
}
