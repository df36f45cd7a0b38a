package main

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

func (a *app) info() *cobra.Command {
	c := &cobra.Command{
		Use:   "info",
		Short: "Count the roots, and give the dimension and Hilbert series",
		Long: `Measure the set of roots without finding them: its dimension, its degree, the number
of distinct roots if that is finite, and the Hilbert series and polynomial. Over GF(p)
the roots are those in the algebraic closure.`,
		Example: `  zerodim info -e 'x^2 + y^2 = 1, x*z = y'
  zerodim info --format json system.ms`,
	}
	most := 5000 // beyond this the count takes far longer than the other facts
	c.Flags().Var(count{&most, 0, math.MaxInt32}, "max-roots", "count distinct roots only up to this degree")
	return a.subcommand(c, finite, a.saturating(c, new(janet.Options), func(ctx context.Context, system *poly.System) (printer, error) {
		hilbert, err := janet.HilbertSeries(ctx, system.Ring, system.Equations, &janet.Options{Seed: a.options.Seed})
		if err != nil {
			return nil, err
		}
		status, distinct := zerodim.Infinite, any(nil)
		switch hilbert.Dimension() {
		case -1:
			status, distinct = zerodim.Empty, 0
		case 0:
			status = zerodim.Finite
			if hilbert.Degree().Cmp(big.NewInt(int64(most))) > 0 {
				a.console.note(fmt.Sprintf("distinct roots are counted only up to degree %d; --max-roots raises that", most))
			} else if distinct, err = triangular.CountRoots(ctx, system.Ring, system.Equations, &triangular.Options{Seed: a.options.Seed, MaxRoots: most}); err != nil {
				return nil, err
			}
		}
		facts := object{
			{"status", string(status)}, {"dimension", hilbert.Dimension()}, {"degree", hilbert.Degree()}, {"distinct", distinct},
			{"hilbert_series", hilbert.String()}, {"hilbert_polynomial", hilbert.Polynomial().String()},
		}
		if a.format == jsonFormat {
			return ringJSON(system.Ring, facts), nil
		}
		return func(w *bufio.Writer) {
			fmt.Fprintf(w, "%-20s%s\n", "ring", describe(system.Ring))
			label := strings.NewReplacer("hilbert_", "Hilbert ", "distinct", "distinct roots").Replace
			for _, fact := range facts {
				if fact.value != nil {
					fmt.Fprintf(w, "%-20s%v\n", label(fact.key), fact.value)
				}
			}
		}, nil
	}))
}
