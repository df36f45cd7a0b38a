// Zerodim finds every complex root of a polynomial system, with its multiplicity
// and a proved error bound, and computes the exact algebra behind that.
//
// Usage:
//
//	zerodim solve -e 'x^2 + y^2 = 5, x*y = 2'
//	zerodim basis --order lex system.txt
//
// Run zerodim --help for the subcommands. The page docs/command.md is the manual.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/zerodim-go/zerodim/cgo"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// execute runs the command and returns its exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out := &output{ctx: ctx, w: stdout}
	a := &app{stdin: stdin, stdout: out, console: newConsole(stderr), width: terminalWidth(stdout)}
	root := a.root()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(out)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case out.err != nil:
		err = out.err
	case err != nil && !a.started:
		err = usagef("%w\nRun '%s --help' for usage.", err, command.CommandPath())
	}
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "zerodim:", err)
	return exitStatus(err)
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "zerodim",
		Short: "Find every complex root of a polynomial system",
		Long: `zerodim finds every complex root of a polynomial system, to any number of digits,
with its multiplicity and a proved error bound.

Input is a file, a pipe, or equations after -e. Plain equations, msolve files and
PHCpack files are told apart by content. The exit status is 0 for an answer, 2 for
bad usage or input, and 1 for anything else.`,
		Example: `  zerodim solve -e 'x^2 + y^2 = 5, x*y = 2'
  zerodim solve --digits 100 --real --format json system.txt
  zerodim basis --order lex --division groebner system.txt`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Flags().Bool("version", false, "print the version, backend and kernel")
	root.AddCommand(a.solve(), a.basis(), a.info(), a.reduce(), a.linsolve())
	return root
}

func version() string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	return fmt.Sprintf("%s (backend %s, kernel %s, %s %s/%s)", release, cgo.Backend, cgo.Vector(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
