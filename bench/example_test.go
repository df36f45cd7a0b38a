package bench_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/bench"
)

func ExampleGenerate() {
	system, err := bench.Generate("cyclic3")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(system.Roots, "roots; equations of degree", system.Equations[0].Degree(), "to", system.Equations[2].Degree())
	// Output: 6 roots; equations of degree 1 to 3
}

func ExampleStages() {
	system, err := bench.Generate("katsura4")
	if err != nil {
		log.Fatal(err)
	}
	profiles, err := bench.Stages(context.Background(), []bench.System{system}, &zerodim.Options{Digits: 38}, &bench.Options{Runs: 3})
	if err != nil {
		log.Fatal(err)
	}
	p := profiles[0]
	fmt.Println(p.System, p.Outcome, "in", p.Runs, "runs, with", p.Roots, "roots")
	// Output: katsura4 timed in 3 runs, with 16 roots
}

func ExampleCompare() {
	system, err := bench.Generate("katsura8")
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := bench.Compare(context.Background(), []bench.System{system}, []bench.Solver{
		bench.Solve("zerodim", "zerodim", "--digits", "38", "--threads", "2"),
		bench.Msolve("msolve", 2, 38),
		bench.PHCpack("phc", 2),
	}, nil)
	if err == nil {
		err = comparison.WriteMarkdown(os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}
