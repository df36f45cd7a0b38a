package triangular

import (
	"errors"
	"fmt"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/poly"
)

// Splitting says how far triangular sets are split.
type Splitting int

const (
	// D5 splits a set only where the computation meets a zero divisor.
	D5 Splitting = iota

	// Factor splits into sets that generate maximal ideals. That family is unique.
	Factor
)

// Source is the basis from which [Decompose] reads the sets.
type Source int

const (
	// FromLex changes to the lex order and reads the sets from that basis, as
	// [Lextriangular] does. It is usually the faster.
	FromLex Source = iota

	// FromGrevlex eliminates one variable at a time, as [Triangular] does.
	FromGrevlex
)

// Options control a decomposition. A nil *Options is the zero value.
type Options struct {
	// Split applies to [Decompose], [GenericSplit], [Set.Parametrize] and [Set.Reduced].
	Split Splitting

	// From applies to [Decompose] and [ParametrizeSets].
	From Source

	// Seed varies the linear forms that are tried when no variable separates the roots.
	Seed uint64

	// MaxRoots bounds the number of roots, with multiplicity, for the functions that
	// start from generators. The default is 100,000.
	MaxRoots int
}

// ErrLimit reports that Options.MaxRoots was passed.
var ErrLimit = run.ErrLimit

// ErrField reports an algorithm that needs the rationals and got a ring over GF(p).
var ErrField = errors.New("the coefficients must be rational")

func (o *Options) checked() (Options, error) {
	switch {
	case o == nil:
		return Options{}, nil
	case o.Split != D5 && o.Split != Factor:
		return *o, fmt.Errorf("unknown splitting %d", int(o.Split))
	case o.MaxRoots < 0:
		return *o, errors.New("the limit on roots cannot be negative")
	case o.From != FromLex && o.From != FromGrevlex:
		return *o, fmt.Errorf("unknown source %d", int(o.From))
	}
	return *o, nil
}

// needRationals fails for a ring over GF(p), where no linear form need separate
// the roots.
func needRationals(ring *poly.Ring, job string) error {
	if err := ring.Check(); err != nil {
		return err
	}
	if p := ring.Characteristic(); p != 0 {
		return fmt.Errorf("%s over GF(%d): %w", job, p, ErrField)
	}
	return nil
}
