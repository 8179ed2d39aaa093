package kernel

import (
	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/words"
)

// Work runs the kernel on the sets and returns the average work.
func (p *Plan) Work(sets []words.Set) ir.Work { return ir.Measure(p.Code(), sets) }

// A Price holds the nanoseconds of a closure on each of workload.Kinds.
type Price [3]float64

// Mean returns the geometric mean, by which kernels are ranked. It bisects,
// since math.Cbrt may round differently from one architecture to the next.
func (p Price) Mean() float64 {
	product := p[0] * p[1] * p[2]
	lo, hi := min(p[0], p[1], p[2]), max(p[0], p[1], p[2])
	for range 50 {
		if mid := (lo + hi) / 2; mid*mid*mid < product {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}

// price returns what k costs on the samples of p.
func (p *problem) price(k Kernel) Price {
	var price Price
	f := Lower(k, p.attrs)
	for i, sets := range p.samples {
		price[i] = ir.Measure(f, sets).Nanoseconds(ir.Independent)
	}
	return price
}
