package janet_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// read returns the ring, in grevlex order, and the polynomials of a text.
func read(text string) (*poly.Ring, []*poly.Poly) {
	system, err := parse.System(text, nil)
	if err != nil {
		log.Fatal(err)
	}
	return system.Ring, system.Equations
}

// basisOf returns the Janet basis of the polynomials of a text.
func basisOf(text string) *janet.Basis {
	ring, generators := read(text)
	basis, err := janet.InvolutiveBasis(context.Background(), ring, generators, nil)
	if err != nil {
		log.Fatal(err)
	}
	return basis
}

func ExampleInvolutiveBasis() {
	ring, generators := read("x^2 - y, y^2 - 1")
	basis, err := janet.InvolutiveBasis(context.Background(), ring, generators, nil)
	if err != nil {
		log.Fatal(err)
	}
	for i, p := range basis.Polynomials() {
		fmt.Println(p, basis.NonMultiplicative(i))
	}
	// Output:
	// y^2 - 1 [0]
	// x^2 - y []
	// x*y^2 - x [0]
}

func ExampleInvolutiveBasis_pommaret() {
	ring, generators := read("x*y - 1")
	_, err := janet.InvolutiveBasis(context.Background(), ring, generators, &janet.Options{Division: janet.Pommaret})
	fmt.Println(err)
	// Output:
	// the Pommaret basis is infinite: the prolongations of x*y by x never end; use Janet division, or change coordinates
}

func ExampleGroebnerBasis() {
	ring, generators := read("x^2 + y^2 = 5, x*y = 2")
	basis, err := janet.GroebnerBasis(context.Background(), ring, generators, &janet.Options{Arithmetic: janet.Integer})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis)
	fmt.Println("dimension", basis.Dimension(), "degree", basis.Degree())
	// Output:
	// x*y - 2
	// x^2 + y^2 - 5
	// y^3 + 2*x - 5*y
	// dimension 0 degree 4
}

func ExampleBasis_NormalForm() {
	basis := basisOf("x^2 - x - 1")
	form, err := basis.NormalForm(context.Background(), basis.Ring().Var(0).Pow(10))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(form)
	// Output:
	// 55*x + 34
}

func ExampleBasis_Quotient() {
	ctx := context.Background()
	basis := basisOf("x^2 = 2, y = x + 1")
	algebra, err := basis.Quotient(ctx)
	if err != nil {
		log.Fatal(err)
	}
	matrix, err := algebra.Dense(ctx, basis.Ring().Var(0))
	if err != nil {
		log.Fatal(err)
	}
	var eigen mat.Eigen
	eigen.Factorize(matrix, mat.EigenNone)
	fmt.Printf("%v\n%.4f\n", mat.Formatted(matrix), eigen.Values(nil))
	// Output:
	// ⎡-1   1⎤
	// ⎣ 1   1⎦
	// [(-1.4142+0.0000i) (1.4142+0.0000i)]
}

func ExampleHilbertSeries() {
	ring, twistedCubic := read("x*z - y^2, y*w - z^2, x*w - y*z")
	series, err := janet.HilbertSeries(context.Background(), ring, twistedCubic, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(series)
	fmt.Println(series.Polynomial(), series.Function(2), series.Dimension(), series.Degree())
	// Output:
	// (2*t + 1)/(1 - t)^2
	// 3*s + 1 7 2 3
}

func ExampleInvolutiveClosure() {
	ring, monomials := read("x*y, y^2, z")
	var set []poly.Monomial
	for _, p := range monomials {
		set = append(set, p.Monomial(0))
	}
	closure, err := janet.InvolutiveClosure(context.Background(), ring, set, janet.Janet)
	if err != nil {
		log.Fatal(err)
	}
	multiplicative, err := janet.Multiplicative(janet.Janet, closure, ring.NumVars())
	if err != nil {
		log.Fatal(err)
	}
	for i, u := range closure {
		fmt.Println(ring.Monomial(u), multiplicative[i])
	}
	// Output:
	// z [2]
	// y*z [2]
	// x*z [0 2]
	// y^2 [1 2]
	// x*y [0 1 2]
}

func ExampleInvolutiveNormalForm() {
	ring, set := read("x*y - 1")
	p := ring.Var(0).Add(ring.Var(1)).Pow(3)
	form, err := janet.InvolutiveNormalForm(context.Background(), p, set, janet.Pommaret)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(form) // x is not multiplicative for x*y
	// Output:
	// x^3 + 3*x^2*y + y^3 + 3*y
}

func ExampleAutoreduce() {
	ring, set := read("x*y^2 + x^2, x*y - 1")
	reduced, err := janet.Autoreduce(context.Background(), ring, set, janet.Pommaret)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reduced)
	// Output:
	// [x*y - 1 x^2 + y]
}

func ExampleIsInvolutive() {
	ring, set := read("x^2 - y, y^2 - 1, x*y^2 - x")
	for size := 2; size <= 3; size++ {
		fmt.Println(janet.IsInvolutive(context.Background(), ring, set[:size], janet.Janet))
	}
	// Output:
	// false <nil>
	// true <nil>
}

func ExampleInvbase() {
	ring, generators := read("x^2 - y, y^2 - 1")
	structure, err := janet.Invbase(context.Background(), ring, generators, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(structure.G(1), structure.G(2), len(structure.U(1)), structure.RootCount())
	// Output:
	// [y^2 - 1 x*y^2 - x] [x^2 - y] 2 4
}

func ExampleStructure_Triangularize() {
	ring, generators := read("x^2 + y^2 = 5, x*y = 2")
	structure, err := janet.Invbase(context.Background(), ring, generators, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(structure.Triangularize(context.Background()))
	// Output:
	// [y^4 - 5*y^2 + 4 x + 1/2*y^3 - 5/2*y] <nil>
}

func ExampleInvlex() {
	lex, err := janet.Invlex(context.Background(), basisOf("x^2 + y^2 = 5, x*y = 2"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lex)
	// Output:
	// y^4 - 5*y^2 + 4
	// x + 1/2*y^3 - 5/2*y
}

func ExampleFGLM() {
	lex, err := janet.FGLM(context.Background(), basisOf("x^2 = y, y^2 = x + 1"), poly.Lex)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lex)
	// Output:
	// y^4 - 2*y^2 - y + 1
	// x - y^2 + 1
}
