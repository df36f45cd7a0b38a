// Command user is a program in another module, which .ci/consumer builds without GMP's development
// files. It does what users do with the public packages, and fails at the first wrong answer.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/cgo"
	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/numeric"
	"github.com/zerodim-go/zerodim/numeric/ball"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

var ctx = context.Background()

func main() {
	log.SetFlags(log.Lshortfile)
	closeRoots()
	complexCoefficients()
	onePolynomial()
	valuesAndSigns()
	savedResults()
	otherSolvers()
	badInput()
	largeHost()
	cancellation()
	if version, err := cgo.GMPVersion(); err == nil {
		fmt.Println("backend", cgo.Backend, "with GMP", version)
	} else {
		fmt.Println("backend", cgo.Backend, "without GMP:", err)
	}
}

// must ends the program at an error, and want at a difference. Both name the caller's line.
func must[T any](value T, err error) T {
	if err != nil {
		_ = log.Output(2, err.Error())
		log.Fatal("failed")
	}
	return value
}

func want(text string, got ...any) {
	if line := strings.TrimSuffix(fmt.Sprintln(got...), "\n"); line != text {
		_ = log.Output(2, fmt.Sprintf("got %q, want %q", line, text))
		log.Fatal("failed")
	}
}

func read(text string) *poly.System { return must(parse.System(text, nil)) }

func digits(n int) *zerodim.Options { return &zerodim.Options{Digits: n} }

func closeRoots() {
	want("(1e-150)", fmt.Sprintf("%.3g", must(zerodim.Certify(ctx, read("x*(x - 10^-150)"), []complex128{1e-150}, nil))))
	want("(1.41, 1e-40)", fmt.Sprintf("%.3g", must(zerodim.Certify(ctx, read("x^2 - 2, y*(y^4 - 10^-160)"), []complex128{math.Sqrt2, 1e-40}, nil))))
	want("(1 + 1e-20i)", fmt.Sprintf("%.3g", must(zerodim.Certify(ctx, read("(x - 1)^2 + 10^-40"), []complex128{1 + 1e-20i}, digits(30)))))

	result := must(zerodim.Solve(ctx, read("(x^2 - 2)*(x^2 - 2 - 10^-30)"), digits(50)))
	coarse := must(result.Refine(ctx, digits(3)))
	want("false", coarse.Roots[0].String() == coarse.Roots[1].String())
}

func complexCoefficients() {
	system := read("(x + I)^2, x*y + 2*I")
	root := must(zerodim.Solve(ctx, poly.NewSystem(system.Equations...), digits(3))).Roots[0]
	want("(-1.000i, 2) 2 2/1", root, root.Multiplicity, root.Coordinates[1].Exact())
	_, err := janet.GroebnerBasis(ctx, system.Ring, system.Equations, nil)
	want("true", errors.Is(err, poly.ErrCoefficient))

	var loaded poly.System
	want("<nil>", json.Unmarshal(must(json.Marshal(system)), &loaded))
	want(system.String(), &loaded)
}

func onePolynomial() {
	want("[(-1.414) (1.414)]", must(zerodim.SolvePolynomial(ctx, []float64{-2, 0, 1}, digits(3))).Roots)
	want("[(-1.000 - 1.000i) (1.000 + 1.000i)]", must(zerodim.SolvePolynomial(ctx, []complex128{-2i, 0, 1}, digits(3))).Roots)
	want("[(2/3)]", must(zerodim.SolvePolynomial(ctx, []*big.Int{big.NewInt(-2), big.NewInt(3)}, nil)).Roots)
}

func valuesAndSigns() {
	system := read("x^2 + y^2 = 4, x*y = 1")
	e := must(numeric.NewEvaluator(ctx, system))
	want("[6 2] [6 2 1 3]", must(e.Values([]float64{3, 1})).RawVector().Data, must(e.Jacobian([]float64{3, 1})).RawMatrix().Data)

	root := must(zerodim.Solve(ctx, system, nil)).Roots[3]
	want("[1.932 0.518] 1.932 1", fmt.Sprintf("%.3f", root.Float64()), fmt.Sprintf("%.3f", root.Coordinates[0]), root.Coordinates[0].Sign())
	want("2.44949", must(root.Eval(ctx, must(parse.Poly(system.Ring, "x + y")), digits(5))))
	want("0", must(root.Sign(ctx, must(parse.Poly(system.Ring, "(x + y)^2 - 6")), nil)))
	want("1", must(root.Sign(ctx, must(parse.Poly(system.Ring, "(x + y)^2 - 6 + 10^-300")), nil)))
	want("-1", must(root.Cmp(ctx, 1, big.NewRat(13, 25), nil)))
}

func savedResults() {
	system := read("(x^2 - 2)^2*(x - 3), y = x^3")
	saved := string(must(json.Marshal(must(zerodim.Solve(ctx, system, digits(5))))))
	load := func(text string) (*zerodim.Result, error) {
		var result zerodim.Result
		want("<nil>", json.Unmarshal([]byte(text), &result))
		return result.Recertify(ctx, poly.NewProblem(system), digits(40))
	}
	root := must(load(saved)).Roots[1]
	want("1.4142135623730950488016887242096980785697 2", root.Coordinates[0], root.Multiplicity)
	_, err := load(strings.Replace(saved, "1.41421", "1.41431", 1))
	want("true", errors.Is(err, zerodim.ErrInput))
}

func otherSolvers() {
	start, _ := new(big.Float).SetPrec(300).SetString("1." + strings.Repeat("0", 39) + "1")
	root := must(zerodim.CertifyFrom(ctx, read("(x - 1)^2 = 10^-80"), []*big.Float{start}, nil))
	want("1", must(root.Cmp(ctx, 0, big.NewRat(1, 1), nil)))

	points := [][]float64{{1.93, 0.52}, {-0.5, -1.9}, {1.9319, 0.5176}, {math.NaN(), 0}}
	c := must(zerodim.CertifyAll(ctx, read("x^2 + y^2 = 4, x*y = 1"), points, nil))
	want("2 [1 0 1 -1] [2]", len(c.Roots), c.RootOf, c.Duplicates)
}

func badInput() {
	_, err := parse.System("x + y", &parse.Options{Limits: parse.Limits{Bytes: 2}})
	want("true true", errors.Is(err, parse.ErrLimit), errors.Is(err, zerodim.ErrLimit))
	_, err = parse.System("x + y", &parse.Options{Variables: []string{"x"}})
	want("false", strings.Contains(err.Error(), "--"))
	_, err = zerodim.Solve(ctx, nil, nil)
	want("true", errors.Is(err, zerodim.ErrInput))
	want("-1 0 0", (*poly.Poly)(nil).Degree(), (*poly.Ring)(nil).NumVars(), new(janet.Basis).Degree())

	row := cgo.NewRow(1, 4)
	row.Set(0, big.NewInt(7))
	row.Scale(big.NewInt(-3))
	want("-21", row.View(new(big.Int), 0))

	defer func() { want("true", recover() != nil) }()
	new(ball.Complex).SetComplex128(complex(math.NaN(), 0))
}

func largeHost() {
	heap := make([]byte, 256<<20)
	defer runtime.KeepAlive(heap)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(128 << 20))
	system := read("x^2 + 3*y^2 - x = 5, x*y + y = 1")
	want("4", must(zerodim.Solve(ctx, system, nil)).Degree)
	want("4", must(zerodim.Solve(ctx, system, &zerodim.Options{MaxCallMemory: 32 << 20})).Degree)
	_, err := zerodim.Solve(ctx, system, &zerodim.Options{Digits: 1_000_000, MaxCallMemory: 1 << 20})
	want("true", errors.Is(err, zerodim.ErrMemory))
}

func cancellation() {
	const n = 900
	equations, point := make([]string, n), make([]complex128, n)
	for i := range n {
		equations[i], point[i] = fmt.Sprintf("x%d^2 + x%d/9 - 2", i, (i+1)%n), 1.3
	}
	system := read(strings.Join(equations, ", "))
	limited, cancel := context.WithTimeout(ctx, 50*time.Millisecond)
	defer cancel()
	_, err := zerodim.Certify(limited, system, point, digits(100_000)) // which would take minutes
	want("true", errors.Is(err, context.DeadlineExceeded))
}
