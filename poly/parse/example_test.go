package parse_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func ExampleSystem() {
	system, err := parse.System("x² + y² = 5, 0.5(x + 3)y = 2", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(system)
	// Output:
	// x^2 + y^2 - 5
	// 1/2*x*y + 3/2*y - 2
}

func ExampleRead() {
	file := strings.NewReader("1\n x**2 - 2.5E-01*i;\nTITLE : a square root\n")
	in, err := parse.Read(context.Background(), file, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Format, in.System)
	fmt.Println(in.Notes[0])
	// Output:
	// PHCpack x^2 + I*(-1/4)
	// i is read as the imaginary unit; list it in Options.Variables to make it a variable
}

func ExamplePoly() {
	ring, err := poly.NewRing(poly.Lex, "y", "x")
	if err != nil {
		log.Fatal(err)
	}
	f, err := parse.Poly(ring, "(x + 1)^2 - y")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f)
	// Output: -y + x^2 + 2*x + 1
}

func ExampleError() {
	_, err := parse.System("x^2 + y^2 = 5\ny = 1/x", nil)
	if e, ok := errors.AsType[*parse.Error](err); ok {
		fmt.Println(e)
		fmt.Println(e.Excerpt())
	}
	// Output:
	// line 2, column 7: division by an expression with a variable is not polynomial; solve it as a problem, which takes this as it is, or write 1/g as a new variable q, with the equation q*g = 1
	// y = 1/x
	//       ^
}

func ExampleLimits() {
	_, err := parse.System("x^100 - 1", &parse.Options{Limits: parse.Limits{Degree: 50}})
	fmt.Println(errors.Is(err, parse.ErrLimit))
	// Output: true
}
