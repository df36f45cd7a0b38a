package linalg

import (
	"context"
	"errors"
	"fmt"

	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/poly/univariate"
)

// Operator is a linear map of GF(p)^n to itself. It must not change its argument.
type Operator func(v []uint32) []uint32

// MinimalPolynomial returns the monic f of least degree, from the constant term
// up, such that f(m)·v is 0 modulo s, which m must map into itself.
func (s *Span) MinimalPolynomial(ctx context.Context, m Operator, v []uint32) ([]uint32, error) {
	if err := s.check(m); err != nil {
		return nil, err
	}
	return s.Quotient().krylov(ctx, m, v)
}

// CharacteristicPolynomial returns that of m on the space modulo s, which m must
// map into itself. It takes cubic time, in any characteristic.
func (s *Span) CharacteristicPolynomial(ctx context.Context, m Operator) ([]uint32, error) {
	if err := s.check(m); err != nil {
		return nil, err
	}
	gf, err := univariate.NewGF(s.field.P)
	if err != nil {
		return nil, err
	}
	// In the basis of the Krylov sequences, m is block triangular, and the blocks
	// are the companion matrices of their relations.
	char := []uint32{1}
	for k := 0; s.Codimension() > 0; k++ {
		unit := make([]uint32, s.n)
		unit[k], s = 1, s.Quotient()
		block, err := s.krylov(ctx, m, unit)
		if err != nil {
			return nil, err
		}
		char = gf.Mul(char, block)
	}
	return char, nil
}

func (s *Span) check(m Operator) error {
	if s == nil || s.field.P == 0 {
		return errors.New("linalg: the span was not made by NewSpan")
	} else if m == nil {
		return errors.New("linalg: nil operator")
	}
	return nil
}

// krylov adds v, m·v, m²·v, … and returns the first relation.
func (s *Span) krylov(ctx context.Context, m Operator, v []uint32) ([]uint32, error) {
	for ; ; v = m(v) {
		if err := run.Err(ctx); err != nil {
			return nil, err
		}
		if len(v) != s.n {
			return nil, fmt.Errorf("linalg: a vector of length %d in a space of dimension %d", len(v), s.n)
		}
		if relation := s.Add(v); relation != nil {
			return relation, nil
		}
	}
}
