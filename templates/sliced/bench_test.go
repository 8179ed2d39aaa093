package sliced

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/internal/format"
	"github.com/closuregen/closuregen/internal/harness"
	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/reference"
	"github.com/closuregen/closuregen/internal/source"
	"github.com/closuregen/closuregen/internal/synthetic"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/runtime/basis"
)

// BenchmarkSliced times the printed circuits beside their price, which is fitted to it.
func BenchmarkSliced(b *testing.B) {
	fromData := func(name, path string, as format.As) {
		b.Run(name, func(b *testing.B) {
			loaded, err := source.Load(b.Context(), reference.Path(b, path), format.Options{As: as})
			if err != nil {
				b.Fatal(err)
			}
			models, err := loaded.System.Models(b.Context(), mine.Limit{})
			if err != nil {
				b.Fatal(err)
			}
			timeSliced(b, circuit.Source{Attrs: loaded.System.Schema().Len(), Models: models, HasModels: true})
		})
	}
	fromRules := func(name string, rules *basis.Basis) {
		b.Run(name, func(b *testing.B) {
			timeSliced(b, circuit.Source{Attrs: rules.Schema.Len(), Rules: words.Rules(rules), HasRules: true})
		})
	}
	for _, name := range reference.Twelve {
		fromData(name, "bases/"+name+".dg.basis", "")
	}
	fromData("horse", "tables/horse.csv", format.AsFD)
	fromData("flight", "tables/flight.csv", format.AsFD)
	fromData("mushroom-nominal", "tables/mushroom.csv", format.AsNominal)
	fromData("cancer-nominal", "contexts/cancer-nominal.cxt", "")
	fromRules("pairs-40", synthetic.Pairs(40))
	for _, n := range []int{64, 128, 192, 1000} {
		fromRules(fmt.Sprint("chain-", n), synthetic.Chain(n))
	}
	fromRules("hierarchy-4096", synthetic.Hierarchy(4096, 1))
	fromRules("random-256x10000", synthetic.Random(256, 10_000, 1))
}

// timeSliced reports the fastest of its passes over 50,000 sets.
func timeSliced(b *testing.B, src circuit.Source) {
	sets, want := slicedCase{Source: src}.sets(500)
	src.Samples = sets
	c := buildCircuit(b, src)
	vector := slicedPackage(b, "vector", c, true)
	_, process := startSliced(b, []harness.Package{vector, {Name: "portable", Files: vector.Files, Purego: true}}, harness.Options{})
	all := harness.Span{To: 50_000}
	if err := process.Store(1, slices.Repeat(sets, all.Len()/len(sets))); err != nil {
		b.Fatal(err)
	}
	names, fastest := []string{"vector", "portable"}, []float64{math.Inf(1), math.Inf(1)}
	for b.Loop() {
		for i, name := range names {
			outcome, err := process.Call(harness.Call{Routine: harness.Batch(name), Input: 1, Sets: all, Warm: all})
			if err != nil {
				b.Fatal(err)
			}
			fastest[i] = min(fastest[i], float64(outcome.Elapsed)/float64(all.Len()))
		}
	}
	for i, name := range names {
		if err := checkSliced(process, name, sets, want); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(fastest[i], name+"-ns/set")
	}
	b.ReportMetric(c.Cost().Vector, "vector-price")
	b.ReportMetric(c.Cost().Portable, "portable-price")
	b.ReportMetric(float64(c.Gates()), "gates")
	b.ReportMetric(0, "ns/op")
}
