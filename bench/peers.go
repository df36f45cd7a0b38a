package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/zerodim-go/zerodim/poly"
)

// Msolve isolates the real roots with msolve, to the given decimal digits but no
// fewer than its default of 128 bits. Its count is the degree that it reports.
func Msolve(program string, threads, digits int) Solver {
	bits := max(128, int(math.Ceil(float64(digits)*math.Log2(10))))
	s := msolve(program, threads, "-v", "1", "-p", strconv.Itoa(bits))
	s.Count = func(_ context.Context, dir string, _ *poly.System) (Count, error) {
		switch answer, err := os.ReadFile(filepath.Join(dir, "answer")); {
		case err != nil:
			return Unknown, err
		case strings.HasPrefix(string(answer), "[-1]"):
			return 0, nil
		case strings.HasPrefix(string(answer), "[1,"):
			return Infinite, nil
		}
		return lastNumber(`degree of ideal\s+(\d+)`, dir, outputFile, errorFile)
	}
	return s
}

// MsolveBasis computes the reduced Gröbner basis with msolve -g 2.
func MsolveBasis(program string, threads int) Solver {
	s := msolve(program, threads, "-g", "2")
	s.Count = func(ctx context.Context, dir string, system *poly.System) (Count, error) {
		answer, err := os.ReadFile(filepath.Join(dir, "answer"))
		if err != nil {
			return Unknown, err
		}
		_, list, opened := strings.Cut(string(answer), "[")
		list, _, closed := strings.Cut(list, "]")
		if !opened || !closed {
			return Unknown, errNoCount
		}
		return countStandard(ctx, plainNames(system).Ring, strings.Split(list, ","))
	}
	return s
}

func msolve(program string, threads int, flags ...string) Solver {
	return Solver{
		Name: "msolve", Peer: true, Program: program,
		Args: append([]string{"-f", inputFile, "-o", "answer", "-t", strconv.Itoa(threads)}, flags...),
		Input: peerInput(func(system *poly.System) (string, error) {
			for i, f := range system.Equations {
				system.Equations[i] = f.Primitive()
			}
			return msolveText(system), nil
		}),
	}
}

// PHCpack runs the black-box solver phc -b, which works in float64 on square
// systems. Its count is the length of the list that it appends to its input.
func PHCpack(program string, threads int) Solver {
	args := []string{"-b", inputFile, "answer"}
	if threads > 1 {
		args = []string{"-b", "-t" + strconv.Itoa(threads), inputFile, "answer"}
	}
	return Solver{
		Name: "PHCpack", Peer: true, Program: program, Args: args,
		Input: peerInput(func(system *poly.System) (string, error) {
			if len(system.Equations) != system.Ring.NumVars() || system.Ring.Characteristic() != 0 {
				return "", errors.ErrUnsupported
			}
			return fmt.Sprintf("%d\n%s;\n", len(system.Equations), join(system.Equations, ";\n")), nil
		}),
		Count: func(_ context.Context, dir string, _ *poly.System) (Count, error) {
			return lastNumber(`THE SOLUTIONS :\s+(\d+)`, dir, inputFile)
		},
	}
}

// MPSolve finds the roots of one polynomial with MPSolve's secular algorithm. Its count is
// that of the roots listed.
func MPSolve(program string, threads, digits int) Solver {
	return Solver{
		Name: "MPSolve", Peer: true, Program: program,
		Args: []string{"-as", "-Ga", "-o" + strconv.Itoa(digits), "-j" + strconv.Itoa(threads), inputFile},
		Input: peerInput(func(system *poly.System) (string, error) {
			if len(system.Equations) != 1 || system.Ring.NumVars() != 1 || system.Ring.Characteristic() != 0 || system.Equations[0].Degree() < 1 {
				return "", errors.ErrUnsupported
			}
			f := system.Equations[0].Primitive()
			coeffs := slices.Repeat([]string{"0"}, f.Degree()+1)
			for _, t := range f.Terms() {
				coeffs[t.Monomial.Degree()] = t.Coeff.RatString()
			}
			return fmt.Sprintf("Degree=%d;\nMonomial;\nReal;\nInteger;\n\n%s\n", f.Degree(), strings.Join(coeffs, "\n")), nil
		}),
		Count: func(_ context.Context, dir string, _ *poly.System) (Count, error) {
			answer, err := os.ReadFile(filepath.Join(dir, outputFile))
			return Count(bytes.Count(answer, []byte("("))), err
		},
	}
}

// Singular finds the roots with the procedure solve of Singular's solve.lib, on one
// thread. Its count is that of the roots listed, with their multiplicities.
func Singular(program string, digits int) Solver {
	return singular(program, fmt.Sprintf(`LIB "solve.lib";
def C = solve(I, %d, 1, %d, "nodisplay");
setring C;
int n; int k;
for (k = 1; k <= size(SOL); k++) { n = n + size(SOL[k][1]) * SOL[k][2]; }
"roots", n;`, digits, 2*digits))
}

// SingularJanet computes the Janet basis with Singular's janet, on one thread.
func SingularJanet(program string) Solver {
	return singular(program, `ideal J = janet(I);
J = std(lead(J));
if (dim(J) > 0) { "roots infinite"; } else { "roots", vdim(J); }`)
}

func singular(program, script string) Solver {
	return Solver{
		Name: "Singular", Peer: true, Program: program, Args: []string{"--quiet", "--no-rc", "--no-tty", "--no-warn", inputFile},
		Input: peerInput(func(system *poly.System) (string, error) {
			return fmt.Sprintf("ring R = %d, (%s), dp;\nideal I = %s;\n%s\nquit;\n",
				system.Ring.Characteristic(), strings.Join(system.Ring.Variables(), ","), join(system.Equations, ",\n"), script), nil
		}),
		Count: func(_ context.Context, dir string, _ *poly.System) (Count, error) {
			answer, err := os.ReadFile(filepath.Join(dir, outputFile))
			if err != nil {
				return Unknown, err
			}
			// Singular goes on after an error, and ends with status 0.
			if fault := regexp.MustCompile(`(?m)^ *\? (.*)`).FindSubmatch(answer); fault != nil {
				return Unknown, errors.New(string(fault[1]))
			}
			if strings.Contains(string(answer), "roots infinite") {
				return Infinite, nil
			}
			return lastNumber(`roots (\d+)`, dir, outputFile)
		},
	}
}

// peerInput gives write a copy of a real system, with names that every peer takes.
func peerInput(write func(*poly.System) (string, error)) func(*poly.System) (string, error) {
	return func(system *poly.System) (string, error) {
		if !system.IsReal() {
			return "", errors.ErrUnsupported
		}
		return write(plainNames(system))
	}
}

// plainNames returns the system in the variables x1, x2, ….
func plainNames(system *poly.System) *poly.System {
	names := make([]string, system.Ring.NumVars())
	for i := range names {
		names[i] = "x" + strconv.Itoa(i+1)
	}
	// Neither can fail: the names differ, and the characteristic is that of a ring.
	ring, _ := poly.NewRing(poly.Grevlex, names...)
	ring, _ = ring.WithCharacteristic(system.Ring.Characteristic())
	renamed := &poly.System{Ring: ring}
	for _, f := range system.Equations {
		renamed.Equations = append(renamed.Equations, ring.FromTerms(f.Terms()...))
	}
	return renamed
}

// lastNumber returns the group of the last match of a pattern, in the first file
// that has one.
func lastNumber(pattern, dir string, files ...string) (Count, error) {
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(dir, file))
		if err != nil {
			return Unknown, err
		}
		if matches := regexp.MustCompile(pattern).FindAllSubmatch(text, -1); matches != nil {
			n, err := strconv.Atoi(string(matches[len(matches)-1][1]))
			return Count(n), err
		}
	}
	return Unknown, errNoCount
}
