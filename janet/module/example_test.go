package module_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zerodim-go/zerodim/janet/module"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// plane returns the ring Q[x, y] and its variables.
func plane() (ring *poly.Ring, x, y *poly.Poly) {
	ring, err := poly.NewRing(poly.Grlex, "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	return ring, ring.Var(0), ring.Var(1)
}

func ExampleGroebnerBasis() {
	ctx := context.Background()
	ring, x, y := plane()
	basis, err := module.GroebnerBasis(ctx, ring, []module.Vector{{x, y}, {y, x}}, &module.Options{Order: module.PositionOverTerm})
	if err != nil {
		log.Fatal(err)
	}
	form, err := basis.NormalForm(ctx, module.Vector{x.Pow(2), ring.Int64(1)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis.Vectors())
	fmt.Println(form)
	// Output:
	// [[0, x^2 - y^2] [y, x] [x, y]]
	// [0, -x*y + 1]
}

func ExampleBasis_ChangeMatrices() {
	ctx := context.Background()
	ring, x, y := plane()
	basis, err := module.GroebnerBasis(ctx, ring, []module.Vector{{x.Add(y)}, {x.Sub(y)}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	p, q, err := basis.ChangeMatrices(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("G =", basis.Vectors())
	fmt.Println("P =", p)
	fmt.Println("Q =", q)
	// Output:
	// G = [[y] [x]]
	// P = [[1, 1] [-1, 1]]
	// Q = [[1/2, -1/2] [1/2, 1/2]]
}

func ExampleSyzygies() {
	ring, x, y := plane()
	syzygies, err := module.Syzygies(context.Background(), ring, []module.Vector{{x.Pow(2)}, {x.Mul(y)}, {y.Pow(2)}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(syzygies)
	// Output: [[0, -y, x] [-y, x, 0]]
}

func ExampleDropRedundant() {
	ring, x, y := plane()
	kept, err := module.DropRedundant(context.Background(), ring, []module.Vector{{x.Pow(2), x.Mul(y)}, {x, y}, {y, x}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kept)
	// Output: [[x, y] [y, x]]
}

func ExampleSolve() {
	equations, err := parse.System("(x^2 + 1)*u + x*v = y", nil)
	if err != nil {
		log.Fatal(err)
	}
	system, err := module.NewSystem(equations.Ring, equations.Equations, []string{"u", "v"})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := module.Solve(context.Background(), system, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Particular, "plus multiples of", solution.Generators[0])
	// Output: [y, -x*y] plus multiples of [-x, x^2 + 1]
}
