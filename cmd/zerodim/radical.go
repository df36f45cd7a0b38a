package main

import (
	"bufio"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/triangular"
)

func (a *app) radical() *cobra.Command {
	c := &cobra.Command{
		Use:   "radical",
		Short: "Compute the radical and the primary decomposition",
		Long: `Compute the radical of an ideal with finitely many roots, and its primary components
with their primes, all as reduced Gröbner bases. The text reads back as the radical,
whose roots are the same but simple.`,
		Example: `  zerodim radical -e '(x^2 - 2)^2*(x - 1), y^2 = x^2'
  zerodim radical --order lex --format json system.txt`,
	}
	a.orderFlag(c)
	a.limitRoots(c)
	return a.subcommand(c, finite, func(ctx context.Context, system *poly.System) (printer, error) {
		opts := a.triangularOptions()
		radical, components, err := triangular.RadicalAndComponents(ctx, system.Ring, system.Equations, opts)
		if err != nil {
			return nil, err
		}
		polys := [][]*poly.Poly{radical}
		for _, c := range components {
			polys = append(polys, c.Primary, c.Prime)
		}
		lists, err := nestedTexts(ctx, polys)
		if a.format == jsonFormat {
			parts := make([]object, len(components))
			for i, c := range components {
				parts[i] = object{{"primary", lists[2*i+1]}, {"prime", lists[2*i+2]}, {"roots", c.Roots}, {"multiplicity", c.Multiplicity}}
			}
			return ringJSON(system.Ring, object{{"order", a.order.String()}, {"radical", lists[0]}, {"components", parts}}), err
		}
		return func(w *bufio.Writer) {
			fmt.Fprintf(w, "# Radical in %s, %s order; %s\n", describe(system.Ring), a.order, counted(len(components), "primary component"))
			w.WriteString(declaration(system.Ring, radical))
			writeSystem(w, lists[0])
			for i, c := range components {
				fmt.Fprintf(w, "\n# Component %d, with %s\n", i+1, rootsOfMultiplicity(c.Roots, c.Multiplicity))
				primary, prime := lists[2*i+1], lists[2*i+2]
				if !slices.Equal(primary, prime) {
					writeComment(w, "primary", primary)
				}
				writeComment(w, "prime", prime)
			}
		}, err
	})
}

func rootsOfMultiplicity(roots, multiplicity int) string {
	if multiplicity == 1 {
		return counted(roots, "simple root")
	}
	return fmt.Sprintf("%s of multiplicity %d", counted(roots, "root"), multiplicity)
}

func writeComment(w *bufio.Writer, label string, polys []string) {
	for _, p := range polys {
		fmt.Fprintf(w, "#   %-9s%s\n", label, p)
		label = ""
	}
}
