package bigint

import "math/big"

// These have value receivers, since package encoding/json would otherwise write {} for a number
// that is a field of a struct.

// MarshalJSON writes a JSON number, as [big.Int] does.
func (x Int) MarshalJSON() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalJSON reads what MarshalJSON writes.
func (z *Int) UnmarshalJSON(data []byte) error { return z.Big().UnmarshalJSON(data) }

// MarshalText writes "a/b", or "a" for an integer, as [big.Rat] does.
func (x Rat) MarshalText() ([]byte, error) { return []byte(x.RatString()), nil }

// UnmarshalText reads what MarshalText writes.
func (z *Rat) UnmarshalText(text []byte) error {
	var q big.Rat
	err := q.UnmarshalText(text)
	if err == nil {
		z.Set(RatOf(&q))
	}
	return err
}
