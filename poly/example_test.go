package poly_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"

	"github.com/zerodim-go/zerodim/poly"
)

func Example() {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	x, y := ring.Var(0), ring.Var(1)
	circle := x.Pow(2).Add(y.Pow(2)).Sub(ring.Int64(5))
	hyperbola := ring.Term(big.NewRat(1, 2), 1, 1).Sub(ring.Float64(0.25))
	fmt.Println(poly.NewSystem(circle, hyperbola))
	// Output:
	// x^2 + y^2 - 5
	// 1/2*x*y - 1/4
}

func ExamplePoly_In() {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	mod7, err := ring.WithCharacteristic(7)
	if err != nil {
		log.Fatal(err)
	}
	f := ring.Var(0).Scale(big.NewRat(1, 2)).Sub(ring.Var(1).Pow(2))
	fmt.Println(f)
	fmt.Println(f.In(ring.WithOrder(poly.Lex)))
	fmt.Println(f.In(mod7))
	// Output:
	// -y^2 + 1/2*x
	// 1/2*x - y^2
	// 6*y^2 + 4*x
}

func ExamplePoly_Substitute() {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	x, y := ring.Var(0), ring.Var(1)
	fmt.Println(x.Mul(y).Substitute(ring, x.Add(y), x.Sub(y)))
	// Output: x^2 - y^2
}

func ExamplePoly_Err() {
	ring, err := poly.NewRing(poly.Grevlex, "x")
	if err != nil {
		log.Fatal(err)
	}
	f := ring.Var(0).Sub(ring.Float64(math.NaN())).Pow(2)
	fmt.Println(f.Err())
	fmt.Println(errors.Is(f.Err(), poly.ErrCoefficient))
	// Output:
	// invalid coefficient: NaN
	// true
}

func ExampleComplex() {
	ring, _ := poly.NewRing(poly.Grevlex, "z")
	f := poly.Complex{Re: ring.Var(0)}.Add(ring.Complex128(1i)).Pow(2)
	system := poly.NewComplexSystem(f)
	fmt.Println(system)
	fmt.Println(poly.NewSystem(system.Equations...))
	// Output:
	// z^2 - 1 + I*(2*z)
	// z^2 - 1 + I*(2*z)
}
