package kernel

import (
	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/words"
)

// maxUnrolledSet is the widest set of which each word has a loop of its own.
const maxUnrolledSet = 4

// members is a loop over some attributes of a set.
type members struct {
	of     *ir.Array // which the loop must not change
	among  words.Set
	masks  *Table    // maskTable(among)
	unless *ir.Array // if set, attributes to pass over; the loop may add to it
}

// maskTable returns the words of a set as a table, or nil if they will stand in the code.
func maskTable(among words.Set) *Table {
	if len(among) <= maxUnrolledSet {
		return nil
	}
	return newTable("Masks", 1, among.Clone())
}

// each runs body for each of the attributes. A small set has few words that are
// not zero, and a branch on each word would be guessed wrong for each of those.
// So they are first marked, 64 in a word, without any branch.
func (m members) each(b *ir.Builder, body func(a *ir.Expr)) {
	if m.masks == nil {
		for w, among := range m.among {
			if among != 0 {
				m.inWord(b, ir.Number(w), ir.Mask(among), body)
			}
		}
		return
	}
	for first := 0; first < m.of.Len; first += 64 {
		marks := m.mark(b, first, min(first+64, m.of.Len))
		b.Each("marked", ir.Bits(marks), func(marked *ir.Expr) {
			w := b.Let("w", ir.Number(first).Add(marked.Lowest()))
			m.inWord(b, w, m.masks.At(w), body)
		})
	}
}

// markChain is the most words that are marked one after the other. The loop cannot start before that is done.
const markChain = 8

// mark returns a bit for each of the words from first up to end, which is set unless the word is zero.
func (m members) mark(b *ir.Builder, first, end int) *ir.Expr {
	all := ir.Mask(0)
	for from := first; from < end; from += markChain {
		marks := b.Let("marks", ir.Mask(0))
		for w := min(from+markChain, end) - 1; w >= from; w-- {
			b.Set(marks, marks.Mark(m.of.Word(w)))
		}
		all = all.Or(marks.ShiftLeft(ir.Number(from - first)))
	}
	return all
}

func (m members) inWord(b *ir.Builder, w, among *ir.Expr, body func(a *ir.Expr)) {
	word := m.of.At(w).And(among)
	if m.unless != nil {
		// Only once for a word: else each turn would have to wait for the one before.
		word = word.AndNot(m.unless.At(w))
	}
	b.Each("todo", ir.Bits(word), func(todo *ir.Expr) { body(attribute(w, todo)) })
}
