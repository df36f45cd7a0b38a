package decimal

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/lanes"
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
			re := real(point[0].ball.Complex128())
			width := 4*math.Pow10(int(point[0].exp)) + 0x1p-48*point[0].ball.Size().Float64()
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
		return slices.CompareFunc(points[a.root], points[b.root], Compare)
	})
	order := make([]int, len(keys))
	for i, k := range keys {
		order[i] = int(k.root)
	}
	return order
}

// Compare orders numbers by the real and then the imaginary part of their decimal
// centres. Parts that may be the same number, rounded to two units, are equal.
func Compare(x, y Number) int {
	var gap complex128 // of the floats; its parts decide where they pass the width
	var width float64
	if x.ball == nil && y.ball == nil && x.exact == nil && y.exact == nil {
		a, b := x.Complex128(), y.Complex128()
		gap, width = a-b, 4*math.Pow10(int(max(x.exp, y.exp)))+0x1p-48*(lanes.Abs1(a)+lanes.Abs1(b))+1e-300
	}
	if math.Abs(real(gap)) > width {
		return cmp.Compare(real(gap), 0)
	}
	if order := compareParts(x.re, y.re, int(x.exp), int(y.exp)); order != 0 {
		return order
	}
	if math.Abs(imag(gap)) > width {
		return cmp.Compare(imag(gap), 0)
	}
	return compareParts(x.im(), y.im(), int(x.exp), int(y.exp))
}

// compareParts compares the texts of multiples of 10^j and of 10^k.
func compareParts(a, b string, j, k int) int {
	if a == b {
		return 0
	}
	sign := signOf(a)
	if order := cmp.Compare(sign, signOf(b)); order != 0 || sign == 0 {
		return order
	}
	m, n := units(a, j), units(b, k)
	switch excess := float64(m.BitLen()-n.BitLen()) + float64(j-k)*math.Log2(10); {
	case j == k:
		return m.Cmp(n)
	case math.Abs(excess) > 2:
		return sign * cmp.Compare(excess, 0)
	case j < k:
		return -compareParts(b, a, k, j)
	}
	difference := timesPow10(m, j-k)
	if difference.Sub(difference, n).CmpAbs(timesPow10(big.NewInt(1), j-k)) < 0 {
		return 0
	}
	return difference.Sign()
}

func signOf(text string) int {
	switch {
	case text == "" || text == "0":
		return 0
	case text[0] == '-':
		return -1
	}
	return 1
}

// units returns the n with text = n·10^exp.
func units(text string, exp int) *big.Int {
	n, e, _ := parse(text, math.MaxInt32/2) // the text comes from appendSize
	if e == exp {
		return n
	}
	return timesPow10(n, e-exp) // trailing zeros were trimmed
}
