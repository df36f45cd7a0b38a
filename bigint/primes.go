package bigint

import (
	"math/bits"
	"math/rand/v2"

	"github.com/zerodim-go/zerodim/internal/base/modp"
)

// IsPrime reports whether n is prime. The answer is certain: no composite
// below 2^32 is a strong pseudoprime to the bases 2, 7 and 61 (Jaeschke,
// "On Strong Pseudoprimes to Several Bases").
func IsPrime(n uint32) bool {
	const primesBelow64 = 0x28208a20a08a28ac
	if n < 64 {
		return uint64(primesBelow64)>>n&1 == 1
	}
	if n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 ||
		n%17 == 0 || n%19 == 0 || n%23 == 0 || n%29 == 0 || n%31 == 0 || n%37 == 0 {
		return false
	}
	return strongProbablePrime(n, 2) && strongProbablePrime(n, 7) && strongProbablePrime(n, 61)
}

// strongProbablePrime is Miller's test of an odd n > base.
func strongProbablePrime(n, base uint32) bool {
	twos := bits.TrailingZeros32(n - 1)
	odd := (n - 1) >> twos
	var x uint32
	if n < 1<<31 {
		x = modp.New(n).Pow(base, uint64(odd))
	} else {
		x = uint32(new(Int).Exp(NewInt(int64(base)), NewInt(int64(odd)), NewInt(int64(n))).Int64())
	}
	if x == 1 {
		return true
	}
	for range twos {
		if x == n-1 {
			return true
		}
		x = uint32(uint64(x) * uint64(x) % uint64(n))
	}
	return false
}

// Primes is a stream of distinct pseudo-random primes, uniform in
// (2^30, 2^31), where there are about 50 million. It is not safe for
// concurrent use. The zero value is one such stream, and NewPrimes makes others.
type Primes struct {
	source rand.PCG
	drawn  map[uint32]struct{}
}

// NewPrimes returns the stream that the seed determines.
func NewPrimes(seed uint64) *Primes {
	s := new(Primes)
	s.source.Seed(seed, 0x9e3779b97f4a7c15)
	return s
}

// Next returns a prime that the stream has not returned before.
func (s *Primes) Next() uint32 {
	if s.drawn == nil {
		s.drawn = make(map[uint32]struct{})
	}
	for {
		p := uint32(s.source.Uint64()>>34) | 1<<30 | 1
		if !IsPrime(p) {
			continue
		}
		if _, repeated := s.drawn[p]; !repeated {
			s.drawn[p] = struct{}{}
			return p
		}
	}
}
