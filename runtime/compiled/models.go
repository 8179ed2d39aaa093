package compiled

import (
	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
)

// A models runs a kernel.Models.
type models struct {
	targets words.Set
	selects lookups
	width   int       // of their entries: the vector, and then the attributes that do not clash
	lacks   []lookups // for each word of the vector
}

func (l *loader) models(k *kernel.Models) *models {
	m := &models{targets: k.Targets, selects: l.lookups(k.Select)}
	lacks := l.table(k.Lacks)
	for w := range k.Words {
		m.width = k.Select[0].Table.Width
		var pieces lookups
		for i, piece := range k.Pieces(w) {
			first := (w*len(k.Pieces(0)) + i) << k.Bits
			pieces = append(pieces, newLookup(piece, k.Lacks.Width, 0, lacks[first*k.Lacks.Width:]))
		}
		m.lacks = append(m.lacks, pieces)
	}
	return m
}

func (m *models) run(x, scratch words.Set) {
	in, out := scratch[:m.width], scratch[m.width:][:len(x)]
	for i := range m.selects {
		if i == 0 {
			copy(in, m.selects[i].entry(x))
		} else {
			in.And(m.selects[i].entry(x))
		}
	}
	clear(out)
	if allowed := in[len(m.lacks):]; len(allowed) == 0 || x.SubsetOf(allowed) {
		for w, pieces := range m.lacks {
			if in[w] != 0 {
				pieces.addTo(out, in)
			}
		}
	}
	for w, lacking := range out {
		x[w] |= m.targets[w] &^ lacking
	}
}
