package decimal

import (
	"cmp"
	"math"
	"slices"

	"github.com/zerodim-go/zerodim/internal/numeric/certify"
)

// Order returns the numbers of rounded roots in the order of a result: the real ones
// first, and then by [Compare] on the first coordinate, the second, and so on.
func Order(roots []*certify.Root, points [][]Number) []int {
	// Most comparisons are decided by an interval round the first real part.
	type key struct {
		low, high float64
		root      int32
		complex   int32
	}
	keys := make([]key, len(roots))
	for i, point := range points {
		keys[i] = key{math.Inf(-1), math.Inf(1), int32(i), 1}
		if roots[i].IsReal() {
			keys[i].complex = 0
		}
		if len(point) > 0 && point[0].re != "" && point[0].exp > -300 {
			re := real(point[0].Ball.Complex128())
			width := 4*math.Pow10(int(point[0].exp)) + 0x1p-48*point[0].Ball.Size().Float64()
			keys[i].low, keys[i].high = re-width, re+width
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		switch {
		case a.complex != b.complex:
			return cmp.Compare(a.complex, b.complex)
		case a.high < b.low:
			return -1
		case b.high < a.low:
			return 1
		}
		for v := range points[a.root] {
			if order := Compare(&points[a.root][v], &points[b.root][v]); order != 0 {
				return order
			}
		}
		return 0
	})
	order := make([]int, len(keys))
	for i, k := range keys {
		order[i] = int(k.root)
	}
	return order
}
