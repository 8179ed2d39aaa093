// Package kernel compiles a closure system to plain data from which package
// templates prints a function. Each kernel has a file that builds it, and that
// evaluates it as the printed code would while counting the work; the counts
// give its price. [Build] takes the cheapest.
package kernel

import (
	"fmt"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/internal/words"
)

// A Kernel is one way to compute a closure: [*Rules], [*Models], [*Automaton],
// [*Columns], [*Wild] or [*Watch], or others put together by [*Guard],
// [*Reduced], [*Split] or [*Dispatch].
type Kernel interface {
	// Name returns the name by which users know the kernel.
	Name() string
	// Tables returns the tables that the kernel reads, in a fixed order.
	Tables() []*Table
	// run closes x in place, and tells m, which may be nil, of the work.
	run(x words.Set, m *meter)
}

// A family builds the kernels of one name.
type family struct {
	name string
	// build returns variants that fit the budget, or a *FitError.
	build func(p *problem, budget int) ([]Kernel, error)
	// floor returns a price in ns that no variant beats.
	floor func(p *problem) float64
	// fromRules marks the families that need a basis, which data has to be mined for.
	fromRules bool
}

// families lists the kernels in the order in which auto tries them: the likely
// winners first, so that the floors spare it the others.
var families = []family{
	{name: "models", build: withReduction(buildModels), floor: noFloor},
	{name: "automaton", build: withReduction(buildAutomaton), floor: automatonFloor},
	{name: "columns", build: buildColumns, floor: loopFloor},
	{name: "wild", build: buildWild, floor: loopFloor, fromRules: true},
	{name: "watch", build: buildWatch, floor: loopFloor, fromRules: true},
	{name: "rules", build: buildRules, floor: rulesFloor, fromRules: true},
}

func noFloor(*problem) float64 { return 0 }

// loopFloor is the price of a call that runs a loop of uncertain length.
func loopFloor(*problem) float64 { return 6 }

// Names returns the names that Options.Kernel accepts, other than "auto".
func Names() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// A Plan is all that is decided about the code to print.
type Plan struct {
	Attrs  int
	Kernel Kernel
	Price  Price  // of a single call, by the cost model
	Reason string // why this kernel

	circuit.Batch
}

// Name returns the name of the kernel.
func (p *Plan) Name() string { return p.Kernel.Name() }

// TableBytes returns the size of all tables in the compiled program.
func (p *Plan) TableBytes() int { return tableBytes(p.Kernel) }

// Close returns the closure of x, computed as the printed code computes it.
func (p *Plan) Close(x words.Set) words.Set {
	x = x.Clone()
	p.Kernel.run(x, nil)
	return x
}

func tableBytes(k Kernel) int {
	size := 0
	for _, t := range k.Tables() {
		size += t.Size()
	}
	return size
}

// A FitError says that a kernel cannot be built: it needs more than the
// budget, or the search for it hit a bound.
type FitError struct {
	Kernel       string
	Need, Budget int    // in bytes, if the size is known
	Bound        string // otherwise
}

func (e *FitError) Error() string { return "kernel " + e.Kernel + " does not fit: " + e.cause() }

func (e *FitError) cause() string {
	if e.Bound != "" {
		return e.Bound
	}
	return fmt.Sprintf("it needs %d bytes of tables, and the budget is %d", e.Need, e.Budget)
}
