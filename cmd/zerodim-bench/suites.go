package main

import (
	"slices"
	"strconv"

	"github.com/zerodim-go/zerodim/bench"
	"github.com/zerodim-go/zerodim/cgo"
)

// suite is a standard comparison.
type suite struct {
	name, about string
	systems     []string // the default
	prime       uint32   // the characteristic to work in, or 0 for that of the system
	solvers     func(*settings) []bench.Solver
}

func suites() []suite {
	return []suite{{
		name: "peers", about: "All roots: zerodim, msolve, PHCpack and Singular",
		systems: bench.Headline(),
		solvers: func(s *settings) []bench.Solver {
			return []bench.Solver{
				s.solve("zerodim", s.zerodim), bench.Msolve(s.msolve, s.threads, s.digits),
				bench.PHCpack(s.phc, s.threads), bench.Singular(s.singular, s.digits),
			}
		},
	}, {
		name: "cliffs", about: "Multiple roots, extra equations, bad conditioning, structure and one variable: zerodim, msolve, PHCpack and MPSolve",
		systems: bench.Cliffs(),
		solvers: func(s *settings) []bench.Solver {
			return []bench.Solver{
				s.solve("zerodim", s.zerodim), bench.Msolve(s.msolve, s.threads, s.digits),
				bench.PHCpack(s.phc, s.threads), bench.MPSolve(s.mpsolve, s.threads, s.digits),
			}
		},
	}, {
		name: "kernels", about: "Thousands of simple roots, by each kernel of the tracker",
		systems: []string{"katsura13", "noon8", "dense12x2", "dense4x8", "ring9x3"},
		solvers: func(s *settings) (solvers []bench.Solver) {
			for _, kernel := range slices.Backward(cgo.Vector().Lanes()) {
				flag := kernel.Name
				if kernel.Width > 4 {
					flag = "vector"
				}
				solvers = append(solvers, s.solve(kernel.Name, s.zerodim, "--kernel", flag))
			}
			return solvers
		},
	}, {
		name: "backends", about: "All roots: the default build, purego, the plain kernel and one thread",
		systems: bench.Headline(),
		solvers: func(s *settings) []bench.Solver {
			return []bench.Solver{
				s.solve("default", s.zerodim), s.solve("purego", s.purego),
				s.solve("plain kernel", s.zerodim, "--kernel", "plain"), s.solve("one thread", s.zerodim, "--threads", "1"),
			}
		},
	}, {
		name: "methods", about: "All roots, by each value of solve --method",
		systems: []string{"katsura4", "katsura6", "cyclic5", "cyclic6", "eco8", "noon4", "reimer5", "dense3x4"},
		solvers: func(s *settings) (solvers []bench.Solver) {
			for _, method := range []string{"auto", "eigen", "homotopy", "parametrization", "generic"} {
				solvers = append(solvers, s.solve(method, s.zerodim, "--method", method))
			}
			return solvers
		},
	}, {
		name: "arithmetic", about: "The Janet basis over Q, in modular and in integer arithmetic",
		systems: []string{"katsura7", "katsura8", "cyclic6", "eco9", "noon5", "reimer5"},
		solvers: func(s *settings) []bench.Solver {
			return []bench.Solver{s.basis("modular", "--arithmetic", "modular"), s.basis("integer", "--arithmetic", "integer")}
		},
	}, {
		name: "modp", about: "The reduced Gröbner basis modulo 1073741827: both kernels, and msolve -g 2",
		systems: []string{"katsura10", "eco11", "cyclic7"}, prime: 1073741827,
		solvers: func(s *settings) []bench.Solver {
			return []bench.Solver{
				s.basis("zerodim", "--division", "groebner"), s.basis("plain kernel", "--division", "groebner", "--kernel", "plain"),
				bench.MsolveBasis(s.msolve, s.threads),
			}
		},
	}, {
		name: "janet", about: "The Janet basis over Q: zerodim, and Singular's janet",
		systems: []string{"katsura7", "katsura8", "cyclic6"},
		solvers: func(s *settings) []bench.Solver {
			return []bench.Solver{s.basis("zerodim"), bench.SingularJanet(s.singular)}
		},
	}}
}

func (s *settings) solve(name, program string, flags ...string) bench.Solver {
	return bench.Solve(name, program, append([]string{"--threads", strconv.Itoa(s.threads), "--digits", strconv.Itoa(s.digits)}, flags...)...)
}

func (s *settings) basis(name string, flags ...string) bench.Solver {
	return bench.Basis(name, s.zerodim, append([]string{"--threads", strconv.Itoa(s.threads)}, flags...)...)
}
