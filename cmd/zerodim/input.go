package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// read returns the system of the command line, and shows the parser's notes.
func (a *app) read(ctx context.Context, files []string) (*poly.System, error) {
	// On stdin the user may be typing, or the command before may show its own progress.
	if len(files) > 0 && files[0] != "-" {
		a.console.start("reading")
	}
	// Opening or reading a pipe may block for ever.
	input, err := unlessCancelled(ctx, func() (*parse.Input, error) { return a.parse(ctx, files) })
	if err != nil {
		return nil, err
	}
	for _, note := range input.Notes {
		a.console.note(note)
	}
	a.console.start("working")
	return input.System, nil
}

func (a *app) parse(ctx context.Context, files []string) (*parse.Input, error) {
	source, r := "stdin", io.Reader(a.stdin)
	switch {
	case len(a.expressions) > 0:
		source, r = "-e", strings.NewReader(joined(a.expressions))
	case len(files) > 0 && files[0] != "-":
		f, err := os.Open(files[0])
		if errors.Is(err, fs.ErrNotExist) && strings.ContainsAny(files[0], "=^*+") {
			return nil, usagef("there is no file %q; equations go after -e", files[0])
		} else if err != nil {
			return nil, usageError{err}
		}
		defer f.Close()
		source, r = files[0], f
	}
	input, err := parse.Read(ctx, r, &parse.Options{Variables: a.variables, Order: a.order})
	if err != nil {
		return nil, located(source, err)
	}
	return input, nil
}

// joined returns the values of -e as one text, each on a line of its own, so that
// the place of a fault is that in the value.
func joined(expressions []string) string {
	all := strings.Join(expressions, " ")
	if strings.ContainsAny(all, "#%\r\n") || strings.Contains(all, "//") {
		// A semicolon at the end would be lost in a comment, or change how lines wrap.
		return strings.Join(expressions, "\n;")
	}
	return strings.Join(expressions, ";\n")
}

// coefficients is a set of fields that a subcommand takes besides Q.
type coefficients int

const (
	rationalOnly coefficients = 0
	gaussian     coefficients = 1
	finite       coefficients = 2
)

func (c coefficients) check(subcommand string, system *poly.System) error {
	if p := system.Ring.Characteristic(); p != 0 && c&finite == 0 {
		return usagef("the system is over GF(%d), and %s needs characteristic 0; basis, info, reduce, linsolve, triangular and radical take GF(p)", p, subcommand)
	}
	if !system.IsReal() && c&gaussian == 0 {
		return usagef("%s needs rational coefficients, and only solve takes complex ones; write the imaginary unit as I, "+
			"make it a variable with --vars %s, and add the equation I^2 + 1 = 0",
			subcommand, strings.Join(append(system.Ring.Variables(), "I"), ","))
	}
	return nil
}
