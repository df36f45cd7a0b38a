package zerodim_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"math/big"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

func ExampleSolve() {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	x, y := ring.Var(0), ring.Var(1)
	system := poly.NewSystem(
		x.Pow(2).Add(y.Pow(2)).Sub(ring.Int64(1)),
		y.Sub(x.Pow(2)),
	)
	result, err := zerodim.Solve(context.Background(), system, &zerodim.Options{Digits: 40})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Degree, result.Completeness)
	for _, root := range result.Roots {
		fmt.Printf("%.4f real: %v\n", root.Complex128(), root.Real)
	}
	height := result.Roots[0].Coordinates[1].Real() // a *big.Float
	fmt.Printf("%.40f\n", height)
	// Output:
	// finite 4 proved
	// [(-0.7862+0.0000i) (0.6180+0.0000i)] real: true
	// [(0.7862+0.0000i) (0.6180+0.0000i)] real: true
	// [(0.0000-1.2720i) (-1.6180+0.0000i)] real: false
	// [(0.0000+1.2720i) (-1.6180+0.0000i)] real: false
	// 0.6180339887498948482045868343656381177203
}

func ExampleRoot_Refine() {
	ctx := context.Background()
	system, err := parse.System("x^3 = 2", nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := zerodim.Solve(ctx, system, &zerodim.Options{Digits: 5})
	if err != nil {
		log.Fatal(err)
	}
	refined, err := result.Roots[0].Refine(ctx, &zerodim.Options{Digits: 50})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Roots[0])
	fmt.Println(refined.Coordinates[0].Decimal())
	// Output:
	// (1.25992)
	// 1.25992104989487316476721060727822835057025146470151 0 8e-51
}

func ExampleCertify() {
	system, err := parse.System("x^2 + y^2 = 4, x*y = 1", nil)
	if err != nil {
		log.Fatal(err)
	}
	root, err := zerodim.Certify(context.Background(), system, []complex128{2, 0.5}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(root, root.Real)
	// Output:
	// (1.93185165257813657350, 0.517638090205041524698) true
}

func ExampleSolvePolynomial() {
	result, err := zerodim.SolvePolynomial(context.Background(), []float64{-2, 0, 0, 1}, nil) // x³ − 2
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", result.Roots)
	// Output:
	// [(1.260) (-0.630 - 1.091i) (-0.630 + 1.091i)]
}

func ExampleRoot_Sign() {
	ctx := context.Background()
	system, err := parse.System("x^2 = 2, y^2 = 8, x*y = 4", nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := zerodim.Solve(ctx, system, nil)
	if err != nil {
		log.Fatal(err)
	}
	x, y, root := system.Ring.Var(0), system.Ring.Var(1), result.Roots[1]
	fmt.Println(root.Eval(ctx, x.Add(y), &zerodim.Options{Digits: 10}))
	fmt.Println(root.Sign(ctx, y.Sub(x).Sub(x), nil))
	fmt.Println(root.Cmp(ctx, 0, big.NewRat(665857, 470832), nil))
	// Output:
	// 4.2426406871 <nil>
	// 0 <nil>
	// -1 <nil>
}

func ExampleResult_Recertify() {
	const saved = `{"status": "finite", "variables": ["x"], "degree": 4, "distinct": 2, "roots": [
		{"multiplicity": 2, "real": true, "coordinates": [{"re": "-1.414", "im": "0", "radius": "8e-4"}]},
		{"multiplicity": 2, "real": true, "coordinates": [{"re": "1.414", "im": "0", "radius": "8e-4"}]}]}`
	var loaded zerodim.Result
	if err := json.Unmarshal([]byte(saved), &loaded); err != nil {
		log.Fatal(err)
	}
	problem, err := parse.Problem("(x^2 - 2)^2", nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := loaded.Recertify(context.Background(), problem, &zerodim.Options{Digits: 25})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Roots[1], result.Completeness)
	// Output:
	// (1.4142135623730950488016887) proved
}

// Another solver has given four points, of which two are one root and one is no root.
func ExampleCertifyAll() {
	system, err := parse.System("x^2 + y^2 = 4, x*y = 1", nil)
	if err != nil {
		log.Fatal(err)
	}
	points := [][]float64{{1.9319, 0.5176}, {0.5176, 1.9319}, {1.9318, 0.5177}, {0, 0}}
	c, err := zerodim.CertifyAll(context.Background(), system, points, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", c.Roots)
	fmt.Println(c.RootOf, c.Duplicates, c.Errors[3])
	// Output:
	// [(0.517638, 1.931852) (1.931852, 0.517638)]
	// [1 0 1 -1] [2] no simple root could be certified near the point
}

func ExampleSolveProblem() {
	ring, err := poly.NewRing(poly.Grevlex, "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	x, y := ring.Var(0), ring.Var(1)
	problem := poly.NewProblem(
		poly.NewSystem(x.Pow(2).Add(y.Pow(2)).Sub(ring.Int64(25)), x.Mul(y).Mul(x.Sub(y))),
		poly.Condition{Poly: x, Relation: poly.Positive},
		poly.Condition{Poly: y, Relation: poly.NonNegative},
	)
	result, err := zerodim.SolveProblem(context.Background(), problem, &zerodim.Options{Digits: 5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Roots)
	// Output:
	// [(3.53553, 3.53553) (5, 0)]
}

// A planar arm with links of 0.5 m and 0.3 m must reach the point (0.6, 0.3). The roots are
// all its poses, and none means that the point is out of reach.
func Example_inverseKinematics() {
	problem, err := parse.Problem(`
		0.5 cos(shoulder) + 0.3 cos(shoulder + elbow) = 0.6
		0.5 sin(shoulder) + 0.3 sin(shoulder + elbow) = 0.3`,
		&parse.Options{Variables: []string{"shoulder", "elbow"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := zerodim.SolveProblem(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range result.Roots {
		angles := root.Float64()
		fmt.Printf("shoulder %.2f°, elbow %.2f°\n", angles[0]*180/math.Pi, angles[1]*180/math.Pi)
	}
	// Output:
	// shoulder 1.98°, elbow 68.49°
	// shoulder 51.15°, elbow -68.49°
}

// Carbonic acid, 0.001 mol/l in water, with its two dissociations and that of the
// water. The concentrations span nine orders of magnitude, and each comes with the
// same relative accuracy. Exactly one root is positive.
func Example_chemicalEquilibrium() {
	problem, err := parse.Problem(`
		H*OH = 1e-14
		H*HCO3/H2CO3 = 4.5e-7
		H*CO3/HCO3 = 4.7e-11
		H2CO3 + HCO3 + CO3 = 0.001   # mass
		H = OH + HCO3 + 2*CO3        # charge
		H > 0, HCO3 > 0`,
		&parse.Options{Variables: []string{"H", "OH", "H2CO3", "HCO3", "CO3"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := zerodim.SolveProblem(context.Background(), problem, &zerodim.Options{Digits: 6})
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range result.Roots {
		for i, c := range root.Coordinates {
			fmt.Printf("%-5s %.4e\n", result.Variables[i], c)
		}
	}
	// Output:
	// H     2.0990e-05
	// OH    4.7642e-10
	// H2CO3 9.7901e-04
	// HCO3  2.0989e-05
	// CO3   4.6999e-11
}
