package triangular_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zerodim-go/zerodim/janet"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
	"github.com/zerodim-go/zerodim/triangular"
)

var ctx = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// system reads equations in x > y.
func system(text string) (*poly.Ring, []*poly.Poly) {
	s := must(parse.System(text, nil))
	return s.Ring, s.Equations
}

func basis(order poly.Order, text string) *janet.Basis {
	ring, equations := system(text)
	return must(janet.FGLM(ctx, must(janet.GroebnerBasis(ctx, ring, equations, nil)), order))
}

func set(text string) *triangular.Set {
	ring, polys := system(text)
	return must(triangular.NewSet(ctx, ring, polys...))
}

func show(all ...triangular.Parametrization) {
	for _, p := range all {
		fmt.Printf("%s = 0, (x, y) = (%s, %s)/(%s), multiplicity %d\n", p.Polynomial.Text("z"),
			p.Numerators[0].Text("z"), p.Numerators[1].Text("z"), p.Denominator.Text("z"), p.Multiplicity)
	}
}

func ExampleDecompose() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	for _, s := range must(triangular.Decompose(ctx, ring, equations, nil)) {
		fmt.Println(s, "has degree", s.Degree())
	}
	// Output:
	// (y + 1, x) has degree 1
	// (y, x^2 - 1) has degree 2
}

func ExampleTriangular() {
	fmt.Println(must(triangular.Triangular(ctx, basis(poly.Grevlex, "x^2 = 2, y^2 = 2"), nil)))
	// Output:
	// [(y^2 - 2, x + y) (y^2 - 2, x - y)]
}

func ExampleD5triangular() {
	fmt.Println(must(triangular.D5triangular(ctx, basis(poly.Grevlex, "x^2 = 2, y^2 = 2"), nil)))
	// Output:
	// [(y^2 - 2, x^2 - 2)]
}

func ExampleLextriangular() {
	fmt.Println(must(triangular.Lextriangular(ctx, basis(poly.Lex, "x^2 = x, x*y = 0, y^3 = y"), nil)))
	// Output:
	// [(y, x) (y, x - 1) (y + 1, x) (y - 1, x)]
}

func ExampleD5lextriangular() {
	fmt.Println(must(triangular.D5lextriangular(ctx, basis(poly.Lex, "x^2 = x, x*y = 0, y^3 = y"), nil)))
	// Output:
	// [(y, x^2 - x) (y^2 - 1, x)]
}

func ExampleElimPolMin() {
	b := basis(poly.Grevlex, "x^2 = 2, y^2 = 3")
	x, y := b.Ring().Var(0), b.Ring().Var(1)
	fmt.Println(must(triangular.ElimPolMin(ctx, b, y, nil)).Text("y"))
	fmt.Println(must(triangular.ElimPolMin(ctx, b, x.Add(y), nil)).Text("t"))
	// Output:
	// y^2 - 3
	// t^4 - 10*t^2 + 1
}

func ExampleElimPolChar() {
	b := basis(poly.Grevlex, "x^2 = 2, y^2 = 3")
	fmt.Println(must(triangular.ElimPolChar(ctx, b, b.Ring().Var(1), nil)).Text("y"))
	// Output:
	// y^4 - 6*y^2 + 9
}

func ExampleSet_Reduced() {
	fmt.Println(must(set("y^2 - y, x^2 + y").Reduced(ctx, nil)))
	// Output:
	// [(y, x) (y - 1, x^2 + 1)]
}

func ExampleSet_Inverse() {
	s := set("y^3 - y, x^2 - y - 2")
	for _, b := range must(s.Inverse(ctx, must(parse.Poly(s.Ring(), "x*y")))) {
		fmt.Println("modulo", b.Set, "it is", b.Value)
	}
	// Output:
	// modulo (y, x^2 - 2) it is 0
	// modulo (y^2 - 1, x^2 - y - 2) it is 2/3*x*y - 1/3*x
}

func ExampleSet_Split() {
	s := set("y^2 - 1, x^2 - y")
	first, second, err := s.Split(ctx, must(parse.Poly(s.Ring(), "y - 1")))
	fmt.Println(first, second, err)
	// Output:
	// (y - 1, x^2 - 1) (y + 1, x^2 + 1) <nil>
}

func ExampleSet_Combine() {
	fmt.Println(must(set("y - 1, x - 5").Combine(ctx, set("y - 2, x - 7"))))
	// Output:
	// (y^2 - 3*y + 2, x - 2*y - 3)
}

func ExampleSet_Parametrize() {
	show(must(set("y^2 - 2, x^2 - 3").Parametrize(ctx, nil))...)
	// Output:
	// z^4 - 10*z^2 + 1 = 0, (x, y) = (-12*z^2 + 12, 8*z^2 + 8)/(4*z^3 - 20*z), multiplicity 1
}

func ExampleGeneric() {
	show(must(triangular.Generic(ctx, set("y^2 - 2, x^2 - 3"), nil)))
	// Output:
	// z^4 - 10*z^2 + 1 = 0, (x, y) = (z^3 - 11*z, z^3 - 9*z)/(2), multiplicity 1
}

func ExampleGenericSplit() {
	show(must(triangular.GenericSplit(ctx, set("y^2 - 2, x^2 - 2"), &triangular.Options{Split: triangular.Factor}))...)
	// Output:
	// z^2 - 2 = 0, (x, y) = (-z, z)/(1), multiplicity 1
	// z^2 - 2 = 0, (x, y) = (z, z)/(1), multiplicity 1
}

func ExampleParametrize() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	r := must(triangular.Parametrize(ctx, ring, equations, nil))
	fmt.Println("form", r.Form)
	show(r.Components...)
	// Output:
	// form [1 0]
	// z^2 - 1 = 0, (x, y) = (2, 0)/(2*z), multiplicity 1
	// z = 0, (x, y) = (0, -1)/(1), multiplicity 2
}

func ExampleParametrizeSets() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	show(must(triangular.ParametrizeSets(ctx, ring, equations, nil))...)
	// Output:
	// z^2 - 1 = 0, (x, y) = (2, 0)/(2*z), multiplicity 1
	// z = 0, (x, y) = (0, -1)/(1), multiplicity 2
}

func ExampleRepresentation_Prove() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	r := must(triangular.Parametrize(ctx, ring, equations, nil))
	fmt.Println(r.Prove(ctx, ring, equations))
	r.Components[1].Multiplicity = 3
	fmt.Println(r.Prove(ctx, ring, equations))
	// Output:
	// 0 <nil>
	// 0 component 2: the parametrization is not that of the system's roots: the form does not take its values 3 times
}

func ExampleCountRoots() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	fmt.Println(triangular.CountRoots(ctx, ring, equations, nil))
	// Output:
	// 3 <nil>
}

func ExampleRadical() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	fmt.Printf("%q\n", must(triangular.Radical(ctx, ring, equations, nil)))
	// Output:
	// ["y^2 + y" "x*y" "x^2 - y - 1"]
}

func ExamplePrimaryDecomposition() {
	ring, equations := system("x^2 + y^2 = 1, y = x^2 - 1")
	for _, c := range must(triangular.PrimaryDecomposition(ctx, ring, equations, nil)) {
		fmt.Printf("%q with prime %q and multiplicity %d\n", c.Primary, c.Prime, c.Multiplicity)
	}
	// Output:
	// ["y" "x + 1"] with prime ["y" "x + 1"] and multiplicity 1
	// ["y" "x - 1"] with prime ["y" "x - 1"] and multiplicity 1
	// ["y + 1" "x^2"] with prime ["y + 1" "x"] and multiplicity 2
}

func ExampleRadicalAndComponents() {
	ring, equations := system("x^3 = x^2, y = x")
	radical, components, err := triangular.RadicalAndComponents(ctx, ring, equations, nil)
	fmt.Printf("%q %d %v\n", radical, len(components), err)
	// Output:
	// ["x - y" "y^2 - y"] 2 <nil>
}

func ExampleGenericCoordinates() {
	ring, equations := system("x^2 = 2, y = 1")
	fmt.Println(triangular.InGenericPosition(ctx, ring, equations, nil))
	change := must(triangular.GenericCoordinates(ctx, ring, equations, nil))
	moved := []*poly.Poly{change.Apply(equations[0]), change.Apply(equations[1])}
	fmt.Printf("the variables %q give %q\n", change.Coordinates(), moved)
	fmt.Println(triangular.InGenericPosition(ctx, ring, moved, nil))
	// Output:
	// false <nil>
	// the variables ["y" "x"] give ["y^2 - 2" "x - 1"]
	// true <nil>
}

func ExampleShapeForm() {
	ring, equations := system("(x - y^2)^3, (y^2 - 2)^2*(y - 1)")
	fmt.Println(must(triangular.ShapeForm(ctx, ring, equations, nil)))
	// Output:
	// (y^3 - y^2 - 2*y + 2, x - y^2)
}

func ExampleShapePrimes() {
	ring, equations := system("(x - y^2)^3, (y^2 - 2)^2*(y - 1)")
	fmt.Println(must(triangular.ShapePrimes(ctx, ring, equations, nil)))
	// Output:
	// [(y - 1, x - 1) (y^2 - 2, x - 2)]
}
