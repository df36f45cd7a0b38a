package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/zerodim-go/zerodim/internal/families"
	"github.com/zerodim-go/zerodim/poly"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// Count is a number of roots, with multiplicity, or one of two special values.
type Count int

const (
	// Unknown is a count that no source gives.
	Unknown Count = -1
	// Infinite is the count of a system of positive dimension.
	Infinite Count = -2
)

// String returns the number, "unknown" or "infinite".
func (c Count) String() string {
	switch c {
	case Unknown:
		return "unknown"
	case Infinite:
		return "infinite"
	}
	return strconv.Itoa(int(c))
}

func countOf(dimension, degree int) Count {
	switch {
	case dimension < 0:
		return 0
	case dimension > 0:
		return Infinite
	}
	return Count(degree)
}

// System is a named system, with a root count that does not come from zerodim.
type System struct {
	Name string
	*poly.System
	Roots Count
}

// ErrName reports that a name is not that of a standard system.
var ErrName = errors.New("not a standard system")

// Headline returns the names of the systems on which zerodim is compared with its
// peers.
func Headline() []string {
	return []string{"katsura8", "katsura9", "katsura10", "cyclic7", "eco10", "eco11", "noon6", "reimer6", "dense8x2", "dense3x8"}
}

// maxTerms keeps a mistyped size from filling the memory.
const maxTerms = 1 << 20

// Generate returns a member of a standard family, with its root count:
//
//	katsuraN  N + 1 unknowns, 2^N roots
//	cyclicN   C(2N − 2, N − 1) roots for a prime N, infinitely many if a square divides N
//	ecoN      2^(N−2) roots
//	noonN     3^N − 2N roots
//	reimerN   ⌊N/2 + 1⌋!·⌈N/2 + 1⌉! roots
//	denseNxD  N equations of degree D with fixed random coefficients, D^N roots
//
// The count is Unknown where there is no formula, or it is too large for an int.
func Generate(name string) (System, error) {
	match := regexp.MustCompile(`^(katsura|cyclic|eco|noon|reimer|dense)([1-9]\d{0,2})(?:x([1-9]\d{0,3}))?$`).FindStringSubmatch(name)
	if match == nil || (match[1] == "dense") != (match[3] != "") {
		return System{}, fmt.Errorf("%q is %w: use katsuraN, cyclicN, ecoN, noonN, reimerN or denseNxD, with N below 1000", name, ErrName)
	}
	n, _ := strconv.Atoi(match[2])
	d, _ := strconv.Atoi(match[3])
	if n < 2 && match[1] != "dense" {
		return System{}, fmt.Errorf("%s: the family starts at size 2", name)
	}
	power := func(base, exponent int) *big.Int {
		return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
	}
	s, roots := System{Name: name, Roots: Unknown}, new(big.Int)
	switch match[1] {
	case "katsura":
		s.System, roots = families.Katsura(n), power(2, n)
	case "cyclic":
		s.System, roots = families.Cyclic(n), cyclicRoots(n)
	case "eco":
		s.System, roots = families.Eco(n), power(2, n-2)
	case "noon":
		s.System, roots = families.Noon(n), roots.Sub(power(3, n), big.NewInt(int64(2*n)))
	case "reimer":
		s.System = families.Reimer(n)
		roots.Mul(roots.MulRange(1, int64(n/2+1)), new(big.Int).MulRange(1, int64((n+1)/2+1)))
	case "dense":
		if terms := new(big.Int).Binomial(int64(n+d), int64(n)); terms.Cmp(big.NewInt(int64(maxTerms/n))) > 0 {
			return System{}, fmt.Errorf("%s has more than %d terms", name, maxTerms)
		}
		s.System, roots = families.Dense(n, d, 1), power(d, n)
	}
	if roots.BitLen() < strconv.IntSize {
		s.Roots = Count(roots.Int64())
	}
	return s, nil
}

func cyclicRoots(n int) *big.Int {
	for k := 2; k*k <= n; k++ {
		if n%(k*k) == 0 {
			return big.NewInt(int64(Infinite))
		}
	}
	switch {
	case big.NewInt(int64(n)).ProbablyPrime(0):
		return new(big.Int).Binomial(int64(2*n-2), int64(n-1))
	case n == 6:
		return big.NewInt(156)
	case n == 10:
		return big.NewInt(34940)
	}
	return big.NewInt(int64(Unknown))
}

// Load reads a system in any format of package parse. Its root count is Unknown,
// unless a file expected.jsonl beside it has a line such as
//
//	{"file": "tangent.txt", "status": "finite", "degree": 4}
//
// in which the status may also be "empty" or "infinite".
func Load(ctx context.Context, path string) (System, error) {
	f, err := os.Open(path)
	if err != nil {
		return System{}, err
	}
	defer f.Close()
	input, err := parse.Read(ctx, f, nil)
	if err != nil {
		return System{}, fmt.Errorf("%s: %w", path, err)
	}
	roots, err := expected(filepath.Join(filepath.Dir(path), "expected.jsonl"), filepath.Base(path))
	return System{Name: filepath.Base(path), System: input.System, Roots: roots}, err
}

func expected(list, name string) (Count, error) {
	f, err := os.Open(list)
	if errors.Is(err, fs.ErrNotExist) {
		return Unknown, nil
	} else if err != nil {
		return Unknown, err
	}
	defer f.Close()
	for decoder := json.NewDecoder(f); ; {
		entry := struct {
			File, Status string
			Degree       Count
		}{Degree: Unknown}
		switch err := decoder.Decode(&entry); {
		case err == io.EOF:
			return Unknown, nil
		case err != nil:
			return Unknown, fmt.Errorf("%s: %w", list, err)
		case entry.File != name:
		case entry.Status == "infinite":
			return Infinite, nil
		case entry.Status == "empty":
			return 0, nil
		default:
			return entry.Degree, nil
		}
	}
}

// Modulo returns the system over GF(p). It keeps the root count, which is right for
// all but finitely many primes.
func (s System) Modulo(p uint32) (System, error) {
	if err := s.Err(); err != nil {
		return System{}, err
	}
	if !s.IsReal() {
		return System{}, fmt.Errorf("%s has complex coefficients", s.Name)
	}
	ring, err := s.Ring.WithCharacteristic(p)
	if err != nil {
		return System{}, err
	}
	reduced := &poly.System{Ring: ring}
	for _, f := range s.Equations {
		reduced.Equations = append(reduced.Equations, f.In(ring))
	}
	s.System = reduced
	return s, reduced.Err()
}
