package zerodim_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/zerodim-go/zerodim"
	"github.com/zerodim-go/zerodim/poly/parse"
)

// A sighting is a known point, and the unit ray along which the camera sees it.
type sighting struct{ point, ray r3.Vec }

// A camera's pose among outliers, by RANSAC. Any three sightings fix the distances x, y and z to
// their points, in up to four ways. The pose that explains most other sightings wins.
func ExampleFamily() {
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 2))
	random := func() r3.Vec { return r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()} }
	camera, turn := r3.Vec{X: 1, Y: -2, Z: 8}, r3.NewRotation(0.7, r3.Vec{X: 1, Y: 2, Z: 3})
	sightings := make([]sighting, 100)
	for i := range sightings {
		point, seen := random(), random()
		if i < 40 { // the other 60 are mistaken
			seen = point
		}
		sightings[i] = sighting{point, r3.Unit(turn.Rotate(r3.Sub(seen, camera)))}
	}

	problem, err := parse.Problem(`
		x^2 + y^2 - 2*x*y*c12 = d12
		y^2 + z^2 - 2*y*z*c23 = d23
		z^2 + x^2 - 2*z*x*c31 = d31
		x > 0, y > 0, z > 0`, nil)
	if err != nil {
		log.Fatal(err)
	}
	family, err := zerodim.NewFamily(ctx, problem, []string{"c12", "c23", "c31", "d12", "d23", "d31"}, nil)
	if err != nil {
		log.Fatal(err)
	}
	solver, err := family.NewSolver(&zerodim.Options{Digits: 12})
	if err != nil {
		log.Fatal(err)
	}

	var position r3.Vec
	most, values := 0, make([]zerodim.Value, 6)
	for range 200 {
		var world, seen r3.Triangle
		sample := rng.Perm(len(sightings))[:3]
		for k := range 3 {
			a, b := sightings[sample[k]], sightings[sample[(k+1)%3]]
			values[k], values[3+k] = zerodim.Float(r3.Dot(a.ray, b.ray)), zerodim.Float(r3.Norm2(r3.Sub(a.point, b.point)))
			world[k] = a.point
		}
		result, err := solver.Solve(ctx, values)
		if err != nil {
			log.Fatal(err)
		}
		for _, root := range result.Roots {
			for k, distance := range root.Coordinates {
				seen[k] = r3.Scale(real(distance.Complex128()), sightings[sample[k]].ray)
			}
			agreeing := 0
			for _, s := range sightings {
				if r3.Norm(r3.Sub(r3.Unit(carry(s.point, world, seen)), s.ray)) < 1e-4 {
					agreeing++
				}
			}
			if agreeing > most {
				most, position = agreeing, carry(r3.Vec{}, seen, world)
			}
		}
	}
	fmt.Printf("%d sightings agree that the camera is at %.6f\n", most, position)
	// Output: 40 sightings agree that the camera is at {1.000000 -2.000000 8.000000}
}

// carry applies to p the rigid motion that takes one triangle to another.
func carry(p r3.Vec, from, to r3.Triangle) r3.Vec {
	frame := func(t r3.Triangle) [3]r3.Vec {
		side, normal := r3.Unit(r3.Sub(t[1], t[0])), r3.Unit(t.Normal())
		return [3]r3.Vec{side, normal, r3.Cross(side, normal)}
	}
	q, axes := to[0], frame(to)
	for k, axis := range frame(from) {
		q = r3.Add(q, r3.Scale(r3.Dot(r3.Sub(p, from[0]), axis), axes[k]))
	}
	return q
}
