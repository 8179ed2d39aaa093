package kernel

import (
	"math/bits"

	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/words"
)

// An Automaton reads the set a window at a time, with one load for each. It
// rests on cl(X ∪ Y) = cl(cl(X) ∪ Y): all that matters of the bits read so far
// is a state. An entry holds the attributes that are now certain to be in the
// closure, and above them the next state, which can therefore forget them. A
// single step is the full lookup table.
type Automaton struct {
	Attrs   int
	Targets words.Set // the attributes that it answers for
	// Gather, if there is one, moves the attributes into a better order, and the
	// steps read its result in place of the set.
	Gather []Lookup
	Steps  []Step

	// OutBits is the number of low bits of an entry that are attributes. They go
	// to word Word of the set, shifted left by Shift; or through Expand, if they
	// are packed without gaps to keep entries narrow.
	OutBits     int
	Word, Shift int
	Expand      []Lookup
}

// A Step has 2^Bits entries for each state that it can start from.
type Step struct {
	Lookup
	States int
}

// StateBits returns the bits that the step's state takes.
func (s Step) StateBits() int { return bits.Len(uint(s.States - 1)) }

// Name implements Kernel.
func (*Automaton) Name() string { return "automaton" }

// Tables implements Kernel.
func (k *Automaton) Tables() []*Table {
	tables := tablesOf(k.Gather)
	for _, s := range k.Steps {
		tables = append(tables, s.Table)
	}
	return append(tables, tablesOf(k.Expand)...)
}

// SourceWords returns the number of words that Gather makes.
func (k *Automaton) SourceWords() int {
	n := 0
	for _, l := range k.Gather {
		n = max(n, l.To+l.Table.Width)
	}
	return n
}

func (k *Automaton) lower(b *ir.Builder, x *ir.Array) {
	if len(k.Steps) == 0 {
		return
	}
	source := x
	if k.Gather != nil {
		b.Comment("Put the attributes in the order that needs the fewest states.")
		source = b.Gather("sorted", unite(b, k.Gather, x, k.SourceWords())...)
	}
	implied := k.lowerSteps(b, source)
	if k.Expand == nil {
		b.Or(x.Word(k.Word), implied.ShiftLeft(ir.Number(k.Shift)))
		return
	}
	for w, word := range unite(b, k.Expand, b.Gather("packed", implied), x.Len) {
		b.Or(x.Word(w), word)
	}
}

// lowerSteps returns the attributes that the steps name.
func (k *Automaton) lowerSteps(b *ir.Builder, source *ir.Array) *ir.Expr {
	if len(k.Steps) == 1 {
		return k.Steps[0].Table.At(k.Steps[0].in(source))
	}
	b.Commentf("An entry holds implied attributes in its low %d bits, and the next state above them.", k.OutBits)
	var entries []*ir.Expr
	for i, s := range k.Steps {
		index := s.in(source)
		if s.States > 1 {
			index = k.rowStart(entries[i-1], s).Or(index)
		}
		entries = append(entries, b.Let("e", s.Table.At(index)))
	}
	return ir.Union(entries...).And(ir.Mask(lowBits(k.OutBits)))
}

// rowStart returns the state in entry times the length of the step's rows. The
// mask also shows a compiler that the index is in range.
func (k *Automaton) rowStart(entry *ir.Expr, s Step) *ir.Expr {
	moved := entry.ShiftRight(ir.Number(max(0, k.OutBits-s.Bits))).ShiftLeft(ir.Number(max(0, s.Bits-k.OutBits)))
	return moved.And(ir.Mask(lowBits(s.StateBits()) << s.Bits))
}
