package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/emit"
	"github.com/closuregen/closuregen/templates/sliced"
)

// A printer turns one kernel into code. Each kind of kernel has a method that
// returns statements which close a vector in place.
type printer struct {
	emit.Target
	tables       map[*kernel.Table]string // their names in the code
	declarations []jen.Code               // that the statements refer to
	serial       int                      // numbers functions, labels and variables
	loops        bool                     // whether the statements are more than a few lookups
}

// printKernel returns the code of a plan: the kernel, its tables and its circuit.
func printKernel(t emit.Target, plan *kernel.Plan) []emit.Unit {
	p := &printer{Target: t}
	tables := p.printTables(plan.Kernel.Tables())

	guard := plan.BatchGuard()
	inner := plan.Kernel
	if guard != nil {
		inner = guard.Inner
	}
	body := p.close(inner, argument(p.Target))
	code := []jen.Code{p.closeFunction(plan, guard, body), p.batchFunction(plan, guard, body)}
	units := []emit.Unit{{Suffix: "_kernel.go", Code: append(code, p.declarations...)}}
	if tables.Text != nil {
		units = append(units, tables)
	}
	return append(units, sliced.Print(t, plan.Batch)...)
}

// close returns the statements that close x.
func (p *printer) close(k kernel.Kernel, x vector) []jen.Code {
	switch k := k.(type) {
	case *kernel.Rules:
		return p.rules(k, x)
	case *kernel.Models:
		return p.models(k, x)
	case *kernel.Automaton:
		return p.automaton(k, x)
	case *kernel.Columns:
		return p.columns(k, x)
	case *kernel.Wild:
		return p.wild(k, x)
	case *kernel.Watch:
		return p.watch(k, x)
	case *kernel.Guard:
		return []jen.Code{p.guard(k, x, p.close(k.Inner, x))}
	case *kernel.Reduced:
		return p.reduced(k, x)
	case *kernel.Split:
		return p.split(k, x)
	case *kernel.Dispatch:
		return p.dispatch(k, x)
	}
	panic(fmt.Sprintf("templates: no printer for %T", k))
}

// closeFunction declares the single call.
func (p *printer) closeFunction(plan *kernel.Plan, guard *kernel.Guard, body []jen.Code) jen.Code {
	x := argument(p.Target)
	if guard != nil {
		body = []jen.Code{p.guard(guard, x, body, p.returnAll(x)...)}
	}
	return jen.Commentf("%s returns the closure of x, by the %s kernel.", p.Name("Close"), plan.Name()).Line().
		Func().Add(p.ID("Close")).Params(jen.Id("x").Id(p.Set)).Id(p.Set).
		Block(append(body[:len(body):len(body)], jen.Return(jen.Id("x")))...)
}

// returnAll returns a wide set of all attributes from a variable, if no bits pass
// through. A set that is stored word by word and then copied whole stalls the
// processor for several times as long as a guard takes.
func (p *printer) returnAll(x vector) []jen.Code {
	if x.form != array {
		return nil
	}
	full := words.Full(p.Attrs)
	p.declarations = append(p.declarations, jen.Var().Add(p.ID("All")).Op("=").Id(p.Set).Values(masks(full)...))
	last := len(full) - 1
	return []jen.Code{jen.If(x.word(last).Op("&^").Add(mask(full[last])).Op("==").Lit(0)).Block(jen.Return(p.ID("All")))}
}

// fresh returns a name that starts with stem and that the kernel has not used.
func (p *printer) fresh(stem string) string {
	p.serial++
	return fmt.Sprint(stem, p.serial)
}
