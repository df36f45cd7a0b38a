package main

import (
	"bufio"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func (a *app) eliminate() *cobra.Command {
	c := &cobra.Command{
		Use:   "eliminate",
		Short: "Find the equations that hold among some of the variables",
		Long: `Compute the reduced Gröbner basis of all consequences of the equations that have only
the variables after --keep, over Q or GF(p) and in any dimension.`,
		Example: `  zerodim eliminate --keep x,y -e 'x = t^2, y = t^3'
  zerodim eliminate --keep x,y --saturate '1 + t^2' -e '(1 + t^2)*x = 1 - t^2, (1 + t^2)*y = 2t'`,
	}
	var keep names
	var opts janet.Options
	c.Flags().Var(&keep, "keep", "the variables to keep, as in x,y")
	_ = c.MarkFlagRequired("keep") // the flag exists
	a.completionFlags(c, &opts.Arithmetic)
	return a.subcommand(c, finite, a.saturating(c, &opts, func(ctx context.Context, system *poly.System) (printer, error) {
		for _, name := range keep {
			if variables := system.Ring.Variables(); !slices.Contains(variables, name) {
				return nil, usagef("--keep names %q, and the variables are %s", name, strings.Join(variables, ", "))
			}
		}
		basis, err := janet.Eliminate(ctx, system.Ring, system.Equations, keep, &opts)
		if err != nil {
			return nil, err
		}
		polys, err := texts(ctx, basis.Polynomials())
		if a.format == jsonFormat {
			return ringJSON(basis.Ring(), object{{"order", a.order.String()}, {"basis", polys}}), err
		}
		return func(w *bufio.Writer) {
			fmt.Fprintf(w, "# Elimination ideal in %s, %s order: %s\n", describe(basis.Ring()), a.order, counted(len(polys), "element"))
			w.WriteString(declaration(basis.Ring(), basis.Polynomials()))
			writeSystem(w, polys)
		}, err
	}))
}

// saturating gives c the flag --saturate, and returns a task that heeds it first.
func (a *app) saturating(c *cobra.Command, opts *janet.Options, work task) task {
	factors := c.Flags().StringArray("saturate", nil, "first remove the components on which `POLY` vanishes")
	return func(ctx context.Context, system *poly.System) (printer, error) {
		graded := system.Ring.WithOrder(poly.Grevlex)
		in := func(ring *poly.Ring, polys []*poly.Poly) (moved []*poly.Poly) {
			for _, p := range polys {
				moved = append(moved, p.In(ring))
			}
			return moved
		}
		for _, text := range *factors {
			f, err := parse.Poly(graded, text)
			if err != nil {
				return nil, located("--saturate", err)
			}
			basis, err := janet.Saturate(ctx, graded, in(graded, system.Equations), f, &janet.Options{Arithmetic: opts.Arithmetic})
			if err != nil {
				return nil, err
			}
			system = &poly.System{Ring: system.Ring, Equations: in(system.Ring, basis.Polynomials())}
		}
		return work(ctx, system)
	}
}
