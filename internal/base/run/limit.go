package run

import (
	"errors"
	"fmt"
	"math/big"
)

// ErrLimit reports input beyond a limit that the caller can raise.
var ErrLimit = errors.New("limit exceeded")

// DefaultMaxRoots is the default limit on the degree of a system.
const DefaultMaxRoots = 100_000

// CheckRoots returns an error wrapping ErrLimit if a degree is above the limit.
func CheckRoots(degree *big.Int, limit int) error {
	if degree.Cmp(big.NewInt(int64(limit))) > 0 {
		return fmt.Errorf("%w: the system has %v roots, and the limit is %d", ErrLimit, degree, limit)
	}
	return nil
}
