package templates

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/templates/emit"
)

func (s Spec) constraint() string {
	if s.Flags == nil {
		return ""
	}
	return s.Flags.Constraint
}

// flagUnits returns the API for a type that the user declares. A constant that
// only some builds have is guarded in a file that only those builds have.
func (a api) flagUnits() []emit.Unit {
	flags := a.spec.Flags
	x, y := a.id("x"), a.id("y")
	closed := a.kernel.ID("Close").Call(x)
	if flags.Converts() {
		closed = a.set().Call(a.kernel.ID("Close").Call(jen.Uint64().Call(x)))
	}
	units := []emit.Unit{{Suffix: ".go", Code: []jen.Code{
		a.method("Closure", "returns x with every flag that x implies.\nBits that no rule names pass through unchanged.").
			Params().Add(a.set()).Block(jen.Return(closed)),
		a.method("Implies", "reports whether the closure of x holds all of y.").
			Params(a.param("y")).Bool().Block(jen.Return(jen.Add(y).Op("&^").Add(x).Dot("Closure").Call().Op("==").Lit(0))),
		a.method("IsClosed", "reports whether x is its own closure.").
			Params().Bool().Block(jen.Return(jen.Add(x).Dot("Closure").Call().Op("==").Add(x))),
		a.batch("src[i].Closure()", a.flagBatch()...),
		a.guard(flags.Constraint, jen.Id("_").Op("=").Parens(jen.Op("*").Id(types.Typ[flags.Underlying].Name())).
			Call(jen.Parens(jen.Op("*").Add(a.set())).Call(jen.Nil()))),
	}}}
	seen := []string{flags.Constraint}
	for _, c := range slices.Concat(flags.Constants, flags.Elsewhere) {
		if !slices.Contains(seen, c.Constraint) {
			suffix := fmt.Sprintf("_guard%d.go", len(seen))
			units = append(units, emit.Unit{Suffix: suffix, Constraint: c.Constraint, Code: []jen.Code{a.guard(c.Constraint)}})
			seen = append(seen, c.Constraint)
		}
	}
	return units
}

// flagBuffer is how many values a batch converts at a time: two steps of the
// widest circuit, in 4 KiB of stack.
const flagBuffer = 512

// flagBatch returns the body of the batch function.
func (a api) flagBatch() []jen.Code {
	if !a.spec.Flags.Converts() {
		return []jen.Code{a.kernel.ID("Batch").Call(a.dstOfSrcLength(), a.id("src"))}
	}
	i, x, dst, src, buf := a.id("i"), a.id("x"), a.id("dst"), a.id("src"), a.id("buf")
	each := func(slice jen.Code) *jen.Statement { return jen.For(jen.List(i, x).Op(":=").Range().Add(slice)) }
	loop := each(src).Block(jen.Add(dst).Index(i).Op("=").Add(x).Dot("Closure").Call())
	if a.spec.Plan.Circuit == nil {
		return []jen.Code{jen.Add(dst).Op("=").Add(a.dstOfSrcLength()), loop}
	}
	n := a.id("n")
	head := func(slice jen.Code) jen.Code { return jen.Add(slice).Index(jen.Empty(), n) }
	tail := func(slice jen.Code) jen.Code { return jen.Add(slice).Index(n, jen.Empty()) }
	return []jen.Code{
		jen.Comment("The circuit works on 64 or more values at once, each as a uint64."),
		jen.For(jen.Len(src).Op(">=").Lit(64)).Block(
			jen.Var().Add(buf).Index(jen.Lit(flagBuffer)).Uint64(),
			jen.Add(n).Op(":=").Len(src),
			jen.If(jen.Add(n).Op(">").Len(buf)).Block(jen.Add(n).Op("=").Len(buf)),
			each(head(src)).Block(jen.Add(buf).Index(i).Op("=").Uint64().Call(x)),
			a.kernel.ID("Batch").Call(head(buf), head(buf)),
			each(head(buf)).Block(jen.Add(dst).Index(i).Op("=").Add(a.set()).Call(x)),
			jen.List(dst, src).Op("=").List(tail(dst), tail(src)),
		),
		loop,
	}
}

// guard returns a function that compiles only while the constants under the
// given constraint keep their values: each indexes an array of length one
// with the bits in which it differs. The idea is that of stringer.
func (a api) guard(constraint string, checks ...jen.Code) jen.Code {
	flags := a.spec.Flags
	for _, c := range slices.Concat(flags.Constants, flags.Elsewhere) {
		if c.Constraint != constraint || c.Unguarded {
			continue
		}
		value := jen.Id(fmt.Sprintf("%#x", c.Value))
		switch {
		case c.Truncated:
			value = a.set().Call(value.Op("&").Uint64().Call(jen.Op("^").Uint().Call(jen.Lit(0))))
		case flags.Signed():
			value = jen.Id(fmt.Sprintf("%#x", int64(c.Value)))
		}
		checks = append(checks, jen.Id("_").Op("=").Index(jen.Lit(1)).Struct().Values().Index(jen.Id(c.Name).Op("^").Add(value)))
	}
	return doc("An error here means that %s or one of its constants has changed: run gen again.", a.typ).Func().Id("_").Params().Block(checks...)
}
