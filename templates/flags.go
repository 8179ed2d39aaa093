package templates

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/templates/emit"
)

// Flags describes an integer type that the user's package declares.
type Flags struct {
	Underlying types.BasicKind
	Constraint string // the build constraint of the file that declares the type
	Constants  []Constant
}

// A Constant is a constant of a flag type, whose value the output depends on.
type Constant struct {
	Name       string
	Value      uint64 // extended by its sign if the type is signed
	Constraint string // the build constraint of the file that declares it
	// Truncated says that a 32-bit target may hold the low half of Value, as it does for ^uint(0).
	Truncated bool
}

// Bits returns the width of the type on a 64-bit target.
func (f *Flags) Bits() int {
	return 8 * int(types.SizesFor("gc", "amd64").Sizeof(types.Typ[f.Underlying]))
}

// Signed reports whether the type has negative values.
func (f *Flags) Signed() bool { return types.Typ[f.Underlying].Info()&types.IsUnsigned == 0 }

// Converts reports whether values are converted to uint64 for the kernel. That
// is right for a signed type too: the sign extends into bits that pass through,
// and the conversion back drops them.
func (f *Flags) Converts() bool { return f.Underlying != types.Uint64 }

func (f *Flags) constraint() string {
	if f == nil {
		return ""
	}
	return f.Constraint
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
	for _, c := range flags.Constants {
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
	for _, c := range flags.Constants {
		if c.Constraint != constraint {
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
