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
		own := slices.Clone(images[w.First() : w.First()+w.Bits])
		from, to, _ := extent(own)
		for j, image := range own {
			if image != nil {
				own[j] = image[from:to]
			}
		}
		lookups[i] = Lookup{Window: w, Table: newTable(name, to-from, unions(to-from, own)), To: from}
	}
	return lookups
}

// extent returns the words, from up to to, outside which all images are zero, and
// the bytes of the narrowest integer that holds each word.
func extent(images []words.Set) (from, to, bytes int) {
	from, to = math.MaxInt, 1
	var all uint64
	for _, image := range images {
		for w, word := range image {
			if word != 0 {
				from, to, all = min(from, w), max(to, w+1), all|word
			}
		}
	}
	return min(from, to-1), to, integerBytes(bits.Len64(all))
}

// unionCost returns the instructions and the bytes that unionLookups would take.
func unionCost(list []Window, images []words.Set) (ops, bytes int) {
	for _, w := range list {
		from, to, size := extent(images[w.First() : w.First()+w.Bits])
		ops, bytes = ops+windowOps+to-from, bytes+(to-from)*size<<w.Bits
	}
	return ops, bytes
}

// windowOps is the instructions that cut a window out: a shift and a mask.
const windowOps = 2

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

// unite returns the OR of the entries that x selects, as far as any of them reaches.
func unite(b *ir.Builder, name string, lookups []Lookup, x *ir.Array) *ir.Array {
	narrow := slices.Repeat([]*ir.Expr{ir.Mask(0)}, reach(lookups))
	for _, l := range lookups {
		if l.Table.Width == 1 {
			narrow[l.To] = narrow[l.To].Or(l.Table.At(l.in(x)))
		}
	}
	union := b.Gather(name, narrow...)
	for _, l := range lookups {
		if l.Table.Width > 1 {
			b.Unite(union, l.To, b.Entry("row", l.Table, l.in(x)))
		}
	}
	return union
}

// reach returns the number of words in the result of the lookups: at least one.
func reach(lookups []Lookup) int {
	n := 1
	for _, l := range lookups {
		n = max(n, l.To+l.Table.Width)
	}
	return n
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
