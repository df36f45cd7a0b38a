// Package zerodim finds every complex root of a polynomial system, to any number
// of digits, with its multiplicity and a proved error bound.
//
// Build a system with package poly, or read one with package poly/parse, and call
// [Solve]:
//
//	system, err := parse.System("x^2 + y^2 = 5, x*y = 2", nil)
//	…
//	result, err := zerodim.Solve(ctx, system, &zerodim.Options{Digits: 50})
//	…
//	for _, root := range result.Roots {
//		fmt.Println(root.Complex128(), root.Multiplicity)
//	}
//
// Each reported root is proved to exist within its error bound, and to differ from
// the others. That no root is missing is either proved too or holds with
// overwhelming probability: see [Completeness].
//
// The exact algebra is in packages janet (involutive and Gröbner bases, the quotient
// algebra and its multiplication matrices), janet/module and triangular.
//
// All functions may be called concurrently, and return within a fraction of a second
// of their context's cancellation. The one thing that then runs on is a gonum
// eigenvalue computation, which cannot be interrupted and ends in the background.
package zerodim
