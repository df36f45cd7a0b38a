package completion

import (
	"context"
	"slices"

	"github.com/zerodim-go/zerodim/internal/base/modp"
	"github.com/zerodim-go/zerodim/internal/base/run"
	"github.com/zerodim-go/zerodim/poly"
)

// CompleteGaussian returns the basis of a system over Q(i) modulo a prime p ≡ 1 (mod 4),
// where the imaginary unit is a number. That is far cheaper than a variable with the
// equation I² + 1. A second prime has given the same leading terms.
func CompleteGaussian(ctx context.Context, system *poly.System) (*Basis, error) {
	primes := primesFor(ctx, FromPolys(slices.Concat(system.Equations, system.Imaginary)))
	half := run.With(ctx, run.Settings{Threads: (run.Threads(ctx) + 1) / 2})
	for {
		var images [2]*poly.System
		for i := range images {
			for images[i].Err() != nil {
				images[i] = gaussianImage(system, primes.Next())
			}
		}
		var bases [2]*Basis
		err := run.For(ctx, 2, func(_, i int) (err error) {
			bases[i], err = Complete(half, Space{Ring: images[i].Ring}, FromPolys(images[i].Equations), Options{})
			return err
		})
		if err != nil {
			return nil, err
		}
		if slices.Equal(bases[0].Leading(), bases[1].Leading()) {
			return bases[0], nil
		}
	}
}

// gaussianImage returns the system over GF(p), in grevlex. It is nil if −1 is no
// square.
func gaussianImage(system *poly.System, p uint32) *poly.System {
	if p%4 != 1 {
		return nil
	}
	field, unit := modp.New(p), uint32(1)
	for a := uint32(2); field.Mul(unit, unit) != p-1; a++ {
		unit = field.Pow(a, uint64(p/4))
	}
	ring, _ := system.Ring.WithOrder(poly.Grevlex).WithCharacteristic(p) // p is a prime
	image := &poly.System{Ring: ring}
	for k, re := range system.Equations {
		image.Equations = append(image.Equations, re.In(ring).Add(system.Imaginary[k].In(ring).Mul(ring.Int64(int64(unit)))))
	}
	return image
}
