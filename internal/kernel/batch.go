package kernel

import (
	"slices"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/progress"
	"github.com/closuregen/closuregen/internal/words"
)

// SlicedOptions say where the circuit of a batch has to run.
type SlicedOptions struct {
	Targets []string // names from circuit.Targets; nil for all
	Cgo     bool     // the package uses cgo, and so can hold no assembly
	Bits    int      // the width of the caller's integer type; 0 for a set of words
}

// targets returns the instruction sets that may get assembly.
func (o SlicedOptions) targets() []*circuit.Target {
	return slices.DeleteFunc(slices.Clone(circuit.Targets), func(t *circuit.Target) bool {
		return o.Cgo || o.Targets != nil && !slices.Contains(o.Targets, t.Name)
	})
}

// conversionNs is the price of widening a set to a word for the circuit, and narrowing it again.
const conversionNs = 1.0

// planBatch gives the plan a circuit if that was asked for, or beats a loop over the kernel.
func (p *problem) planBatch(plan *Plan, o Options, budget int) error {
	if o.Batch == "loop" {
		return nil
	}
	forced := o.Batch == "sliced"
	source := circuit.Source{Attrs: p.attrs, Budget: max(1, budget)}
	for _, sets := range p.samples {
		source.Samples = append(source.Samples, sets[:256]...) // one step of the circuit
	}
	if view, err := p.models(); err == nil {
		source.Models, source.HasModels = view.all, true
	}
	if p.hasBasis() {
		source.Rules, _ = p.rules() // given rules cannot fail
		source.HasRules = true
	}
	var loop Price
	for i, sets := range p.samples {
		loop[i] = loopPrice(plan.Kernel, sets)
	}
	rival := loop.Mean()
	if o.Converted {
		rival -= conversionNs
	}
	wins := func(ns float64) bool { return forced || ns < rival }
	if !wins(circuit.Estimate(source)) {
		return nil
	}
	progress.Report(p.ctx, "circuit", 0, 0)
	c, err := circuit.Build(p.ctx, source)
	switch {
	case p.ctx.Err() != nil:
		return p.ctx.Err()
	case err != nil && forced:
		return &FitError{Kernel: "sliced", Bound: err.Error()}
	case err == nil && wins(c.Cost().Vector) && (len(o.Sliced.targets()) > 0 || wins(c.Cost().Portable)):
		plan.Batch = circuit.Batch{Circuit: c, Targets: o.Sliced.targets(), Portable: wins(c.Cost().Portable)}
		if _, guarded := plan.Kernel.(*Guard); plan.Portable && !forced && !guarded {
			plan.Few = p.few(plan.Kernel, c.Cost().Portable)
		}
	}
	return nil
}

// loopPrice returns what a loop over k takes for each of the sets.
func loopPrice(k Kernel, sets []words.Set) float64 {
	w := ir.Measure(Lower(k, 64*len(sets[0])), sets)
	w[ir.TermCall], w[ir.TermWord] = 0, w[ir.TermWord]/8 // the loop is unrolled, or closes in place
	return w.Nanoseconds(ir.Independent)
}

// few returns the folded size up to which a loop over k, and the folding, are
// quicker than a circuit that takes ns a set; or 0.
func (p *problem) few(k Kernel, ns float64) (most int) {
	folding := ir.Work{ir.TermOp: float64(words.For(p.attrs) + 4)}.Nanoseconds(ir.Independent)
	for sets := range p.growingSets(3) {
		if loopPrice(k, sets)+folding > ns {
			break
		}
		most = max(most, Folded(sets[0]))
	}
	return most
}
