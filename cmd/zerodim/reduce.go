package main

import (
	"bufio"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func (a *app) reduce() *cobra.Command {
	c := &cobra.Command{
		Use:   "reduce --poly P",
		Short: "Reduce a polynomial, and test whether it is in the ideal",
		Long: `Compute the normal form of a polynomial modulo the ideal of the equations. It is 0
exactly if the polynomial is a member of the ideal.`,
		Example: `  zerodim reduce --poly 'x^4 - 4' -e 'x^2 = 2, y = x'
  zerodim reduce --poly 'x*y*z' --order lex system.txt`,
	}
	var given []string
	var opts janet.Options
	c.Flags().StringArrayVar(&given, "poly", nil, "the polynomial `P` to reduce")
	_ = c.MarkFlagRequired("poly") // the flag exists
	a.completionFlags(c, &opts.Arithmetic)
	return a.subcommand(c, finite, func(ctx context.Context, system *poly.System) (printer, error) {
		if len(given) > 1 {
			return nil, usagef("reduce takes one --poly, and got %d", len(given))
		}
		p, err := parse.Poly(system.Ring, given[0])
		if err != nil {
			return nil, located("--poly", err)
		}
		opts.Seed = a.options.Seed
		basis, err := janet.InvolutiveBasis(ctx, system.Ring, system.Equations, &opts)
		if err != nil {
			return nil, err
		}
		if p, err = basis.NormalForm(ctx, p); err != nil {
			return nil, err
		}
		form := p.String()
		if a.format == jsonFormat {
			return ringJSON(system.Ring, object{{"order", a.order.String()}, {"normal_form", form}, {"member", p.IsZero()}}), nil
		}
		verdict := "Not a member"
		if p.IsZero() {
			verdict = "A member"
		}
		return func(w *bufio.Writer) {
			fmt.Fprintf(w, "# %s of the ideal. Normal form in %s, %s order:\n%s\n", verdict, describe(system.Ring), a.order, form)
		}, nil
	})
}
