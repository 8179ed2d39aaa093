package compiled

import (
	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
)

// A window is a kernel.Window, ready to be cut out.
type window struct {
	word  int
	shift uint
	mask  uint64
}

func windowOf(w kernel.Window) window { return window{w.Word, uint(w.Shift), 1<<w.Bits - 1} }

func (w *window) in(word uint64) int { return int(word >> (w.shift & 63) & w.mask) }

type lookup struct {
	window
	picked, multiplier uint64
	width, to          int
	table              []uint64
}

func newLookup(w kernel.Window, width, to int, table []uint64) lookup {
	return lookup{windowOf(w), w.Read(), max(w.Multiplier, 1), width, to, table}
}

type lookups []lookup

func (l *loader) lookups(list []kernel.Lookup) lookups {
	var loaded lookups
	for _, k := range list {
		loaded = append(loaded, newLookup(k.Window, k.Table.Width, k.To, l.table(k.Table)))
	}
	return loaded
}

func (l *lookup) entry(x words.Set) []uint64 {
	return l.table[l.in(x[l.word]&l.picked*l.multiplier)*l.width:][:l.width]
}

// word returns the union of the entries that x selects, which have one word and no multiplier.
func (list lookups) word(x words.Set) (union uint64) {
	for i := range list {
		l := &list[i]
		union |= l.table[l.in(x[l.word])]
	}
	return union
}

// addTo adds to dst the entries that x selects.
func (list lookups) addTo(dst, x words.Set) {
	for i := range list {
		l := &list[i]
		entry := l.entry(x)
		to := dst[l.to:][:len(entry)]
		for w, word := range entry {
			to[w] |= word
		}
	}
}

// union sets dst to the union of the entries that x selects, and returns it.
func (list lookups) union(dst, x words.Set) words.Set {
	clear(dst)
	list.addTo(dst, x)
	return dst
}
