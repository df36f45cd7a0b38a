package main

import (
	"bufio"
	"context"
	"encoding/csv"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/poly"
)

func (a *app) solve() *cobra.Command {
	c := &cobra.Command{
		Use:   "solve",
		Short: "Find every complex root, with multiplicities and error bounds",
		Long: `Find every complex root of a system. Each root is proved to lie within its error
bound. No roots and infinitely many roots are answers too.

The equations may have quotients, roots, pi, sines and cosines, and conditions such as
x != 0 or 0 < x <= 1 may stand among them. Over GF(p), the roots in the field are listed.`,
		Example: `  zerodim solve -e 'x^2 + y^2 = 5, x*y = 2'
  zerodim solve -e '5cos(u) + 3cos(u + v) = 6, 5sin(u) + 3sin(u + v) = sqrt(3), sin(v) > 0'
  zerodim solve --digits 100 --real system.txt
  zerodim solve --format csv --plot roots.png system.ms > roots.csv
  echo 'z^3 = 2 + I' | zerodim solve --format json`,
	}
	o := &a.options
	o.Digits = zerodim.DefaultDigits
	flags := c.Flags()
	flags.Var(count{&o.Digits, 1, zerodim.DefaultMaxDigits}, "digits", "correct digits of each coordinate")
	flags.BoolVar(&o.RealOnly, "real", false, "list only the real roots")
	choose(c, &o.Method, "method", "where to start", zerodim.Auto, zerodim.Eigen, zerodim.Homotopy, zerodim.Generic, zerodim.Parametrization)
	flags.BoolVar(&o.Prove, "prove", false, "prove that no root is missing, which may take far longer")
	flags.BoolVar(&o.Heuristic, "heuristic", false, "compute no basis, and list the simple roots that paths find; some may be missing")
	flags.BoolVar(&o.Isolated, "isolated", false, "list the isolated roots where there are also curves or surfaces")
	var picture plotFile
	flags.Var(&picture, "plot", "also draw the roots, in a .svg or .png file")
	verbose := flags.Bool("verbose", false, "tell on stderr what each method tried and cost")
	a.limitRoots(c)
	return a.withInput(c, func(ctx context.Context, files []string) (printer, error) {
		problem, err := a.readProblem(ctx, files, nil)
		if err == nil {
			err = picture.check(len(problem.Unknowns()))
		}
		if err != nil {
			return nil, err
		}
		if p := problem.System.Ring.Characteristic(); p != 0 && (picture.name != "" || o.Heuristic || o.Isolated || o.RealOnly) {
			return nil, usagef("the system is over GF(%d), where --plot, --real, --isolated and --heuristic have no meaning", p)
		}
		if *verbose {
			o.Log = a.console.log
		}
		a.advice = func(p zerodim.Progress) string { return solveAdvice(p, problem, o) }
		hint := time.AfterFunc(longBasis, func() {
			if p := a.console.current(); p.Stage == "basis" && a.advice(p) != "" {
				a.console.note("the basis is taking long" + a.advice(p))
			}
		})
		result, err := zerodim.SolveProblem(ctx, problem, o)
		hint.Stop()
		if err == nil {
			err = picture.write(ctx, result, newAsked(problem, o))
		}
		if err != nil {
			return nil, err
		}
		switch a.format {
		case jsonFormat:
			return rootsJSON(result), nil
		case csvFormat:
			return rootsCSV(ctx, result, o.Isolated)
		}
		return rootsText(ctx, result, newAsked(problem, o), a.width)
	}, csvFormat)
}

// longBasis is the time after which a basis earns a hint.
const longBasis = 10 * time.Second

func solveAdvice(p zerodim.Progress, problem *poly.Problem, o *zerodim.Options) string {
	unknowns := len(problem.Unknowns())
	switch square := len(problem.System.Equations) == unknowns; {
	case p.Stage == "reading" || problem.System.Ring.Characteristic() != 0:
	case p.Stage == "refining" && o.Digits > 100:
		return "; fewer --digits take less time"
	case o.Prove:
		return "; without --prove it may be far quicker"
	case o.Method != zerodim.Auto:
		return "; --method auto may be quicker"
	case square && !o.Heuristic && !o.Isolated && p.Stage != "refining" && unknowns > 1:
		return "; --heuristic lists the simple roots that paths find, without a basis, but may miss some"
	}
	return ""
}

// rootsJSON prints what json.Marshal makes of a result, in less time.
func rootsJSON(result *zerodim.Result) printer { return resultJSON(result).print }

func resultJSON(result *zerodim.Result) object {
	route := make([]string, len(result.Route))
	for i, method := range result.Route {
		route[i] = string(method)
	}
	o := object{
		{"status", string(result.Status)}, {"variables", result.Variables}, {"dimension", result.Dimension},
		{"degree", result.Degree}, {"distinct", result.Distinct}, {"completeness", string(result.Completeness)},
		{"route", route}, {"roots", result.Roots},
	}
	if result.Relaxed {
		o = append(o, member{"relaxed", true})
	}
	if result.Characteristic != 0 {
		o = append(o, member{"characteristic", int(result.Characteristic)})
	}
	if result.Points != nil {
		o = append(o, member{"points", result.Points})
	}
	return o
}

// appendRoot appends the JSON of a root, whose digits are already text.
func appendRoot(b []byte, root zerodim.Root) []byte {
	b = strconv.AppendInt(append(b, `{"multiplicity":`...), int64(root.Multiplicity), 10)
	b = append(strconv.AppendBool(append(b, `,"real":`...), root.Real), `,"coordinates":[`...)
	for i, c := range root.Coordinates {
		if i > 0 {
			b = append(b, ',')
		}
		re, im, radius := c.Decimal()
		b = append(append(b, `{"re":"`...), re...)
		b = append(append(b, `","im":"`...), im...)
		b = append(append(b, `","radius":"`...), radius...)
		if exact := c.Exact(); exact != nil {
			b = append(append(b, `","exact":"`...), exact.RatString()...)
		}
		b = append(b, `"}`...)
	}
	return append(b, "]}"...)
}

// rootsCSV prints a row for each root. Infinitely many roots get a table of another
// shape, so that no program takes them for none, unless the isolated ones were asked for.
func rootsCSV(ctx context.Context, result *zerodim.Result, isolated bool) (printer, error) {
	header := []string{"multiplicity", "real"}
	for _, name := range result.Variables {
		header = append(header, name+"_re", name+"_im", name+"_radius")
	}
	rows, err := render(ctx, result.Roots, func(root zerodim.Root) []string {
		row := append(make([]string, 0, len(header)), strconv.Itoa(root.Multiplicity), strconv.FormatBool(root.Real))
		for _, c := range root.Coordinates {
			re, im, radius := c.Decimal()
			row = append(row, re, im, radius)
		}
		return row
	})
	table := append([][]string{header}, rows...)
	if result.Points != nil {
		table = append([][]string{result.Variables}, pointRows(result.Points)...)
	} else if result.Status == zerodim.Infinite && !isolated {
		table = [][]string{{"status", "dimension"}, {string(result.Status), strconv.Itoa(result.Dimension)}}
	}
	return func(w *bufio.Writer) { _ = csv.NewWriter(w).WriteAll(table) }, err // w keeps the error
}
