package univariate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zerodim-go/zerodim/bigint"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

func ExamplePoly_Factor() {
	f := univariate.New(1, 0, 0, 0, 0, 123, 0, 0, 0, 0, 1)
	factors, err := f.Factor(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, g := range factors {
		fmt.Println(g.Poly.Text("a"))
	}
	// Output:
	// a^2 + 3*a + 1
	// a^4 - 4*a^3 + 6*a^2 + a + 1
	// a^4 + a^3 + 6*a^2 - 4*a + 1
}

func ExamplePoly_Squarefree() {
	fmt.Println(univariate.New(0, 0, 0, -4, 0, 2).Squarefree(context.Background()))
	// Output: [{x^2 - 2 1} {x 3}] <nil>
}

func ExamplePoly_GCD() {
	fmt.Println(univariate.New(-2, 0, 8).GCD(context.Background(), univariate.New(6, 12)))
	// Output: 4*x + 2 <nil>
}

func ExampleGF_Factor() {
	k, err := univariate.NewGF(2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(k.Factor(context.Background(), []uint32{1, 0, 0, 0, 0, 0, 1})) // x^6 + 1
	// Output: [{[1 1] 2} {[1 1 1] 2}] <nil>
}

// The last two subresultants in y of a circle and a hyperbola give a polynomial
// for x, and y in terms of x.
func ExampleSubresultants() {
	p := univariate.New
	circle := []univariate.Poly{p(-5, 0, 1), p(), p(1)}  // y² + x² − 5
	hyperbola := []univariate.Poly{p(-3), p(0, 1), p(1)} // y² + x·y − 3
	s, err := univariate.Subresultants(context.Background(), univariate.Polys(), circle, hyperbola)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v = 0\n", s[0][0])
	fmt.Printf("(%v)*y + (%v) = 0\n", s[1][1], s[1][0])
	// Output:
	// 2*x^4 - 9*x^2 + 4 = 0
	// (x)*y + (-x^2 + 2) = 0
}

// Over the field of one of its roots r, x³ − 2 has a linear and a quadratic
// factor.
func ExampleField_Factor() {
	ctx := context.Background()
	f := []univariate.Element{univariate.Rational(bigint.NewRat(-2, 1)), {}, {}, univariate.Rational(bigint.NewRat(1, 1))}
	k, err := new(univariate.Field).Extend(ctx, f)
	if err != nil {
		log.Fatal(err)
	}
	factors, err := k.Factor(ctx, f)
	if err != nil {
		log.Fatal(err)
	}
	for _, g := range factors {
		for _, c := range g.Poly {
			fmt.Print(k.Text(c, "r"), ", ")
		}
		fmt.Println("with a root field of degree", g.Field.Degree())
	}
	// Output:
	// -r, 1, with a root field of degree 3
	// r^2, r, 1, with a root field of degree 6
}
