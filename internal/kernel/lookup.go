package kernel

import (
	"math"
	"math/bits"
	"slices"

	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/words"
)

// A Window is a run of bits within one word.
type Window struct {
	Word, Shift, Bits int
}

// Of returns the bits of x in the window, as a number.
func (w Window) Of(x words.Set) int { return int(x[w.Word] >> w.Shift & lowBits(w.Bits)) }

// First returns the position of the window's lowest bit.
func (w Window) First() int { return 64*w.Word + w.Shift }

// in returns the bits of x in the window, as a number.
func (w Window) in(x *ir.Array) *ir.Expr {
	moved := x.Word(w.Word).ShiftRight(ir.Number(w.Shift))
	if w.Shift+w.Bits == 64 {
		return moved
	}
	return moved.And(ir.Mask(lowBits(w.Bits)))
}

// attribute returns the number of the lowest attribute in some bits of word w.
func attribute(w, bits *ir.Expr) *ir.Expr { return w.Times(64).Add(bits.Lowest()) }

// windows covers the members of s with as few windows of at most n bits as possible.
func windows(s words.Set, n int) []Window {
	var list []Window
	for i, w := range s {
		for w != 0 {
			shift := bits.TrailingZeros64(w)
			run := w >> shift & lowBits(n)
			list = append(list, Window{Word: i, Shift: shift, Bits: bits.Len64(run)})
			w &^= run << shift
		}
	}
	return list
}

// entries returns the number of entries in tables for all the windows.
func entries(list []Window) int {
	n := 0
	for _, w := range list {
		n += 1 << w.Bits
	}
	return n
}

// widestWindows covers s with the fewest windows, of up to 13 bits, whose
// tables of the given entry size fit the budget, or with 4 bits if none do.
func widestWindows(s words.Set, entrySize, budget int) []Window {
	best := windows(s, 4)
	for n := 5; n <= 13; n++ {
		if list := windows(s, n); len(list) < len(best) && entries(list)*entrySize <= budget {
			best = list
		}
	}
	return best
}

// A Lookup is a table that a window indexes.
type Lookup struct {
	Window
	Table *Table
	To    int // the word of the result that an entry starts at
}

// unions returns an entry for each subset of the images, in binary order: the
// union of its members. A nil image is empty.
func unions(width int, images []words.Set) []uint64 {
	values := make([]uint64, width<<len(images))
	for i, image := range images {
		half := width << i
		copy(values[half:], values[:half])
		for at := half; at < 2*half; at += width {
			words.Set(values[at : at+len(image)]).Or(image)
		}
	}
	return values
}

// unionLookups returns tables whose entries for x add up to the union of
// images[a] over the members a of x. An entry leaves out leading and trailing
// words that are zero throughout its table.
func unionLookups(name string, list []Window, images []words.Set) []Lookup {
	lookups := make([]Lookup, len(list))
	for i, w := range list {
		own := append([]words.Set(nil), images[w.First():w.First()+w.Bits]...)
		from, to := math.MaxInt, 0
		for _, image := range own {
			for a := range image.All() {
				from, to = min(from, a/64), max(to, a/64+1)
			}
		}
		from, to = min(from, max(to-1, 0)), max(to, 1)
		for j, image := range own {
			if image != nil {
				own[j] = image[from:to]
			}
		}
		lookups[i] = Lookup{Window: w, Table: newTable(name, to-from, unions(to-from, own)), To: from}
	}
	return lookups
}

// selectLookups returns tables whose entries for x intersect to all, less
// excluded[a] for each member a of x.
func selectLookups(list []Window, all words.Set, excluded []words.Set) []Lookup {
	lookups := make([]Lookup, len(list))
	for i, w := range list {
		values := unions(len(all), excluded[w.First():w.First()+w.Bits])
		for j := range values {
			values[j] = all[j%len(all)] &^ values[j]
		}
		lookups[i] = Lookup{Window: w, Table: newTable("Select", len(all), values)}
	}
	return lookups
}

// unite returns, for each of n words, the OR of the entries that x selects.
func unite(b *ir.Builder, lookups []Lookup, x *ir.Array, n int) []*ir.Expr {
	union := slices.Repeat([]*ir.Expr{ir.Mask(0)}, n)
	for _, l := range lookups {
		index := l.in(x)
		if l.Table.Width > 1 {
			index = b.Let("i", index)
		}
		for w := range l.Table.Width {
			union[l.To+w] = union[l.To+w].Or(l.Table.Load(index, w))
		}
	}
	return union
}

// selected returns the AND of the entries that x selects, as a function of the word.
func selected(b *ir.Builder, lookups []Lookup, x *ir.Array) func(w *ir.Expr) *ir.Expr {
	rows := make([]*ir.Array, len(lookups))
	for i, l := range lookups {
		rows[i] = b.Entry("row", l.Table, l.in(x))
	}
	return func(w *ir.Expr) *ir.Expr {
		common := ir.AllBits
		for _, row := range rows {
			common = common.And(row.At(w))
		}
		return common
	}
}

func tablesOf(groups ...[]Lookup) []*Table {
	var tables []*Table
	for _, lookups := range groups {
		for _, l := range lookups {
			tables = append(tables, l.Table)
		}
	}
	return tables
}

// ladder returns the budgets worth building for: smaller tables take more
// lookups, but stay in a nearer cache.
func ladder(budget int) []int {
	var rungs []int
	for rung := 24 << 10; rung < budget; rung *= 3 {
		rungs = append(rungs, rung)
	}
	return append(rungs, budget)
}

// A shape is one way to lay a kernel out, known before its tables are filled.
type shape struct {
	ops, bytes int
	build      func() Kernel
}

// buildShapes builds the shape with the fewest instructions at each rung of the ladder.
func buildShapes(shapes []shape, budget int) ([]Kernel, error) {
	var kernels []Kernel
	built := -1
	for _, rung := range ladder(budget) {
		best := -1
		for i, s := range shapes {
			if s.bytes <= rung && (best < 0 || s.ops < shapes[best].ops || s.ops == shapes[best].ops && s.bytes < shapes[best].bytes) {
				best = i
			}
		}
		if best != built {
			kernels, built = append(kernels, shapes[best].build()), best
		}
	}
	if kernels == nil {
		need := shapes[0].bytes
		for _, s := range shapes {
			need = min(need, s.bytes)
		}
		return nil, &FitError{Need: need, Budget: budget}
	}
	return kernels, nil
}
