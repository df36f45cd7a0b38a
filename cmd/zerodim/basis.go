package main

import (
	"bufio"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
)

// division is a value of --division. Nil asks for the reduced Gröbner basis.
type division struct{ janet.Division }

func (d division) String() string {
	if d.Division == nil {
		return "groebner"
	}
	return fmt.Sprint(d.Division)
}

func (d division) title() string {
	if d.Division == nil {
		return "Reduced Groebner"
	}
	return strings.ToUpper(d.String()[:1]) + d.String()[1:]
}

func (a *app) orderFlag(c *cobra.Command) {
	choose(c, &a.order, "order", "the monomial order", poly.Grevlex, poly.Grlex, poly.Lex)
}

// completionFlags adds --order and --arithmetic.
func (a *app) completionFlags(c *cobra.Command, arithmetic *janet.Arithmetic) {
	a.orderFlag(c)
	choose(c, arithmetic, "arithmetic", "integer involves no chance", janet.Modular, janet.Integer)
}

func (a *app) basis() *cobra.Command {
	c := &cobra.Command{
		Use:   "basis",
		Short: "Compute an involutive or Gröbner basis",
		Long: `Compute the minimal involutive basis of the ideal of the equations, or its reduced
Gröbner basis, over Q or GF(p) and in any dimension. The elements are monic, and
come by increasing leading monomial.`,
		Example: `  zerodim basis -e 'x^2*y - 1, x*y^2 - 1'
  zerodim basis --order lex --division groebner system.txt
  zerodim basis --arithmetic integer --format json system.ms`,
	}
	var d division
	var opts janet.Options
	choose(c, &d, "division", "the kind of basis", division{janet.Janet}, division{janet.Pommaret}, division{janet.Thomas}, division{})
	a.completionFlags(c, &opts.Arithmetic)
	return a.subcommand(c, finite, func(ctx context.Context, system *poly.System) (printer, error) {
		opts.Division, opts.Seed = d.Division, a.options.Seed
		complete := janet.InvolutiveBasis
		if d.Division == nil {
			complete = janet.GroebnerBasis
		}
		basis, err := complete(ctx, system.Ring, system.Equations, &opts)
		if err != nil {
			return nil, err
		}
		polys, err := texts(ctx, basis.Polynomials())
		if err != nil {
			return nil, err
		}
		variables := system.Ring.Variables()
		elements, remarks := make([]object, len(polys)), make([]string, len(polys))
		for i, p := range polys {
			var list []string
			for _, v := range basis.NonMultiplicative(i) {
				list = append(list, variables[v])
			}
			if elements[i] = (object{{"polynomial", p}, {"nonmultiplicative", list}}); list != nil {
				remarks[i] = "non-multiplicative: " + strings.Join(list, ", ")
			}
		}
		if a.format == jsonFormat {
			return ringJSON(system.Ring, object{{"order", a.order.String()}, {"division", d.String()}, {"basis", elements}}), nil
		}
		return func(w *bufio.Writer) {
			fmt.Fprintf(w, "# %s basis in %s, %s order: %s\n", d.title(), describe(system.Ring), a.order, counted(len(polys), "element"))
			w.WriteString(declaration(system.Ring, basis.Polynomials()))
			writeSystem(w, polys, remarks...)
		}, nil
	})
}
