// Package kernel compiles a closure system to tables, and to a function in
// package ir that reads them. Each kernel has a file that builds its tables and
// lowers it; package ir runs and prices the result, and [Build] takes the cheapest.
package kernel

import (
	"fmt"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/internal/ir"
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
	// lower writes the statements that close x in place.
	lower(b *ir.Builder, x *ir.Array)
}

// Lower returns k as a function that closes a set of n attributes in place.
func Lower(k Kernel, n int) *ir.Func {
	b := ir.NewBuilder()
	k.lower(b, b.Parameter("x", words.For(n)))
	return b.Finish()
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

// Code returns the kernel as a function.
func (p *Plan) Code() *ir.Func { return Lower(p.Kernel, p.Attrs) }

// Closer returns a function that gives the closure of a set, computed by the code
// that is printed. It is not safe for concurrent use.
func (p *Plan) Closer() func(x words.Set) words.Set {
	machine := ir.NewMachine(p.Code())
	return func(x words.Set) words.Set {
		x = x.Clone()
		machine.Run(x)
		return x
	}
}

// Close is Closer for one set.
func (p *Plan) Close(x words.Set) words.Set { return p.Closer()(x) }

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
