package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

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
