package janet

import (
	"fmt"

	"github.com/zerodim-go/zerodim/internal/exact/completion"
	"github.com/zerodim-go/zerodim/poly"
)

// Arithmetic is the way in which coefficients are computed. Both give the same
// results.
type Arithmetic int

const (
	// Modular works modulo random primes, of which a second confirms the first,
	// and checks the lifted result against a fresh one. It is the faster on all
	// but small systems, and is right with high probability.
	Modular Arithmetic = iota

	// Integer involves no chance. Over Q it reduces the same matrices over Z,
	// without fractions. Over GF(p) it reduces every row, where Modular takes
	// random combinations.
	Integer
)

// String returns "modular" or "integer".
func (a Arithmetic) String() string {
	switch a {
	case Modular:
		return "modular"
	case Integer:
		return "integer"
	}
	return fmt.Sprintf("Arithmetic(%d)", int(a))
}

// Options control a completion. A nil *Options is the zero value: Janet
// division and modular arithmetic.
type Options struct {
	// Division is that of the involutive basis. Nil means Janet.
	Division Division

	Arithmetic Arithmetic

	// Seed has no effect: the result is unique, and the primes behind it are drawn so
	// that nothing can predict them.
	Seed uint64
}

// checked returns the options with their defaults, if they and the input are valid.
func (o *Options) checked(ring *poly.Ring, generators []*poly.Poly) (Options, error) {
	var opts Options
	if o != nil {
		opts = *o
	}
	if opts.Division == nil {
		opts.Division = Janet
	}
	if opts.Arithmetic != Modular && opts.Arithmetic != Integer {
		return opts, fmt.Errorf("unknown arithmetic %d", int(opts.Arithmetic))
	}
	return opts, completion.CheckGenerators(ring, generators)
}

func (o Options) engine() completion.Options {
	return completion.Options{Exact: o.Arithmetic == Integer}
}

// groebner returns the checked options that ask for no involutive basis.
func (o Options) groebner() Options {
	o.Division = nil
	return o
}
