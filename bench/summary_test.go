package bench

import (
	"slices"
	"testing"
)

func TestMarkdown(t *testing.T) {
	wantLines(t, sampleReport().Markdown(),
		`| a b\|c | sparse | cdub+WildClosureDirect | 800 | 400 | 8.00 | 100 | 2.00 | 400 | 8.00 | 100 | 16.0 | 100 | 32.0 | 100 |`,
		`| chained | not timed | | 40.0 | 40.0 (a b\|c, uniform) |`, // runtime/compiled
		"Geometric means over 2 cells, on Some CPU, 2 cores, linux/amd64, go1.26:",
		`| single | 141 | 100 (a b\|c, sparse) | 70.7 | 50.0 (a b\|c, sparse) | 1.41 | 2.00 (a b\|c, sparse) | not timed | | 2.83 | 2.00 (a b\|c, sparse) |`,
		`| busy | 141 | 100 (a b\|c, sparse) | 70.7 | 50.0 (a b\|c, sparse) | 1.41 | 2.00 (a b\|c, sparse) | not timed | | 2.83 | 2.00 (a b\|c, sparse) |`,
		`| batch | 566 | 400 (a b\|c, sparse) | 283 | 200 (a b\|c, sparse) | 1.41 | 2.00 (a b\|c, sparse) | not timed | | 11.3 | 8.00 (a b\|c, sparse) |`,
		// The best portable batch is the loop over models.
		`| portable | 141 | 100 (a b\|c, sparse) | 70.7 | 50.0 (a b\|c, sparse) | 2.83 | 4.00 (a b\|c, sparse) | not timed | | 2.83 | 2.00 (a b\|c, sparse) |`)
}

func TestAutoAloneIsNotItsOwnRival(t *testing.T) {
	r := sampleReport()
	for i := range r.Results[0].Cells {
		c := &r.Results[0].Cells[i]
		c.Figures = slices.DeleteFunc(c.Figures, func(f Figure) bool { return f.Class == Generated && f.Name != auto })
	}
	wantLines(t, r.Markdown(), `| single | 141 | 100 (a b\|c, sparse) | 70.7 | 50.0 (a b\|c, sparse) | not timed | | not timed | | 2.83 | 2.00 (a b\|c, sparse) |`)
}
