package circuit

import (
	"context"
	"math"

	"github.com/closuregen/closuregen/internal/words"
)

// A Cost is the time to close one set of a long batch, transposition included,
// in nanoseconds by a model.
type Cost struct {
	Vector   float64 // with AVX2
	Portable float64
}

// Cost returns the price of c.
func (c *Circuit) Cost() Cost { return c.cost }

// CodeBytes returns about how large the AVX2 machine code of the gates is.
// A circuit has no tables.
func (c *Circuit) CodeBytes() int { return c.codeBytes }

// Estimate returns, without building anything, a price that Cost().Vector is
// not expected to fall below.
func Estimate(src Source) float64 {
	ways := forms(src)
	if len(ways) == 0 || src.Attrs > MaxAttrs {
		return math.Inf(1)
	}
	return (vectorMove(src.Attrs, Span{}, Span{}) + ways[0].floor).each(VectorLanes)
}

// picoseconds is a price. It is an integer so that every machine chooses alike.
type picoseconds int64

// each returns the nanoseconds for each set of a step.
func (p picoseconds) each(lanes int) float64 { return float64(p) / float64(1000*lanes) }

// Prices within a step, fitted to BenchmarkSliced of package templates on AMD Zen 3.
const (
	vectorShort  = 55_000  // to shuffle the low two bytes of one-word sets, in and out
	vectorNarrow = 78_000  // to shuffle the low four bytes of one-word sets, in and out
	vectorHalf   = 28_000  // to shuffle the high four as well, one way
	vectorPair   = 300_000 // to shuffle two-word sets, in and out
	vectorWord   = 230_000 // the same for each word of wider sets
	vectorByte   = 5_500   // to turn a byte into planes, or back

	nearInstr = 110 // an instruction from the CPU's cache of decoded ones
	farInstr  = 145 // one that is decoded each time
	coldInstr = 230 // one whose operands do not fit the first-level cache

	portableNarrow = 90_000
	portableWord   = 200_000
	portableByte   = 15_000
	portableGate   = 280
)

// Where the prices change.
const (
	nearInstrs = 3500
	warmSlots  = 1500
)

// instrBytes is the usual length of an instruction.
const instrBytes = 7

// gateFloor returns the least that so many models or rules usually cost.
func gateFloor(count int) picoseconds { return 2 * nearInstr * picoseconds(count) }

// vectorMove returns the price of transposing a step in and out.
func vectorMove(attrs int, used, grown Span) picoseconds {
	price := vectorByte * picoseconds(used.Len()+grown.Len())
	switch w := words.For(attrs); {
	case 64*w > warmSlots:
		return 2 * (price + vectorWord*picoseconds(w))
	case w > 2:
		return price + vectorWord*picoseconds(w+w%2)
	case w == 2:
		return price + vectorPair
	case IsShort(attrs, used):
		return price + vectorShort
	}
	for _, s := range [...]Span{used, grown} {
		if s.Has(3) && s.Has(4) {
			price += vectorHalf
		}
	}
	return price + vectorNarrow
}

// price works out the cost of c, and reports whether its slots are within bounds.
func (c *Circuit) price(ctx context.Context, samples []words.Set) bool {
	program, w := c.Vector(), words.For(c.Attrs)
	if 64*w+max(program.Spills, c.Portable().Spills) > maxSlots {
		return false
	}
	var instrsRun, gatesRun picoseconds
	instrs := 0
	for i, passes := range c.passes(ctx, samples) {
		instrs += len(program.Stages[i])
		instrsRun += picoseconds(passes * len(program.Stages[i]))
		gatesRun += picoseconds(passes * len(c.Stages[i].Gates))
	}
	c.codeBytes = instrs * instrBytes
	switch {
	case c.Attrs+program.Spills > warmSlots:
		c.work = instrsRun * coldInstr
	case instrs > nearInstrs:
		c.work = instrsRun * farInstr
	default:
		c.work = instrsRun * nearInstr
	}
	used, grown := c.Spans()
	c.move = vectorMove(c.Attrs, used, grown)

	portable := picoseconds(portableNarrow)
	if w > 1 {
		portable = portableWord * picoseconds(w)
	}
	portable += portableByte*picoseconds(used.Len()+grown.Len()) + portableGate*gatesRun
	c.cost = Cost{Vector: (c.move + c.work).each(VectorLanes), Portable: portable.each(PortableLanes)}
	return true
}

// passes returns how often each stage runs in a step. The slowest set of the
// step decides that, so it is the most that any of 256 evenly spread samples needs.
func (c *Circuit) passes(ctx context.Context, samples []words.Set) []int {
	most := make([]int, len(c.Stages))
	for i, s := range c.Stages {
		if most[i] = 1; s.Repeat {
			most[i] = 2
		}
	}
	sets := words.Many(min(len(samples), VectorLanes), c.Attrs)
	for i := range sets {
		copy(sets[i], samples[i*len(samples)/len(sets)])
	}
	for i := 0; i < len(sets) && ctx.Err() == nil; i += PortableLanes {
		for stage, n := range c.step(sets[i:min(i+PortableLanes, len(sets))]) {
			most[stage] = max(most[stage], n)
		}
	}
	return most
}
