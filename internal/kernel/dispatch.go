package kernel

import (
	"iter"
	"math/bits"
	"math/rand/v2"

	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/words"
)

// A Dispatch picks one of two kernels by the size of the set. On a wide schema
// [Watch] is far ahead for a few attributes, and far behind for half of them.
type Dispatch struct {
	Limit     int // the most bits for Few, in the OR of the set's words
	Few, Many Kernel
}

// Name implements Kernel.
func (k *Dispatch) Name() string { return k.parts().Name() }

// Tables implements Kernel.
func (k *Dispatch) Tables() []*Table { return k.parts().Tables() }

func (k *Dispatch) parts() *Split { return &Split{Parts: []Kernel{k.Few, k.Many}} }

func (k *Dispatch) lower(b *ir.Builder, x *ir.Array) {
	b.Comment("The " + k.Few.Name() + " kernel is the quicker for a small set, " + k.Many.Name() + " for a large one.")
	all := b.Let("all", ir.Mask(0))
	b.Range("w", x.Len, func(w *ir.Expr) { b.Or(all, x.At(w)) })
	b.IfElse(all.Count().Less(ir.Number(k.Limit+1)), func() { k.Few.lower(b, x) }, func() { k.Many.lower(b, x) })
}

// folded is about the size of a small set, at a quarter of the price of counting it.
func folded(x words.Set) int {
	var all uint64
	for _, w := range x {
		all |= w
	}
	return bits.OnesCount64(all)
}

// dispatch joins the choice that is best on sparse sets to the one that is best
// on the others, at the size where they draw level. It returns no kernel unless
// the first is well ahead where it is best, and both fit the budget.
func (p *problem) dispatch(choices []choice, budget int) choice {
	const uniform, sparse, inside = 0, 1, 2
	many := choices[0]
	for _, c := range choices {
		if c.price[uniform]*c.price[inside] < many.price[uniform]*many.price[inside] {
			many = c
		}
	}
	few := many
	for _, family := range choices {
		for _, c := range family.rivals {
			if c.price[sparse] < few.price[sparse] && c.kernel.Name() != many.kernel.Name() && tableBytes(c.kernel)+tableBytes(many.kernel) <= budget {
				few = c
			}
		}
	}
	if 1.5*few.price[sparse] > many.price[sparse] {
		return choice{}
	}
	k := &Dispatch{Limit: 4, Few: few.kernel, Many: many.kernel}
	small, large := Lower(k.Few, p.attrs), Lower(k.Many, p.attrs)
	for sets := range p.growingSets(6) {
		if ir.Measure(small, sets).Nanoseconds(ir.Independent) > ir.Measure(large, sets).Nanoseconds(ir.Independent) {
			break
		}
		k.Limit = max(k.Limit, folded(sets[0]))
	}
	return p.cheapest([]Kernel{k})
}

// growingSets yields seeded samples of small sets, each sample of one size. The
// sizes grow by half, from the given one, which is at least 2.
func (p *problem) growingSets(from int) iter.Seq[[]words.Set] {
	return func(yield func([]words.Set) bool) {
		rng := rand.New(rand.NewPCG(sampleSeed, 2))
		for size := from; size < min(p.attrs/2, 100); size += size / 2 {
			sets := words.Many(128, p.attrs)
			for _, x := range sets {
				for x.Count() < size {
					x.Add(rng.IntN(p.attrs))
				}
			}
			if !yield(sets) {
				return
			}
		}
	}
}
