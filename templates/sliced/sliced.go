// Package sliced prints a bit-sliced batch: the Go around its steps, and the
// portable form of a step. Package asm prints the steps in assembly.
package sliced

import (
	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/templates/emit"
	"github.com/closuregen/closuregen/templates/sliced/asm"
)

// The builds with and without the assembly.
const (
	withAssembly    = "amd64 && gc && !purego"
	withoutAssembly = "!amd64 || !gc || purego"
)

// A batch that is shorter than a step is padded to one, if it fills at least
// this part of it and the padded copy takes at most so many bytes of stack.
const (
	paddedPart  = 8
	paddedBytes = 32 << 10
)

// Print prints the circuit of a plan, if it has one, as
//
//	func PREFIXSliced(dst, src []SET) int
//
// which closes a leading part of src and returns its length. That is all of src,
// or nothing if src is too short to be worth a step. Unless the plan is portable, it
// is also nothing where there is no AVX2.
func Print(t emit.Target, plan circuit.Batch) []emit.Unit {
	if plan.Circuit == nil {
		return nil
	}
	fallback := func() *jen.Statement {
		if plan.Portable {
			return jen.Return(t.ID("Portable").Call(jen.Id("dst"), jen.Id("src")))
		}
		return jen.Return(jen.Lit(0))
	}
	const doc = " closes a leading part of src into dst, and returns its length."
	noAssembly := []jen.Code{jen.Comment(t.Name("Sliced") + doc).Line().Add(slicedSignature(t, "Sliced")).Block(fallback())}
	if len(plan.Targets) == 0 {
		portable := slicedPortable(t, plan.Circuit, plan.Few)
		portable.Code = append(noAssembly, portable.Code...)
		return []emit.Unit{portable}
	}
	units := []emit.Unit{{
		Suffix:     "_amd64.go",
		Constraint: withAssembly,
		Code: []jen.Code{
			jen.Comment(t.Name("Sliced")+doc).Line().Add(slicedSignature(t, "Sliced")).Block(
				jen.If(t.ID("HasAVX2")).Block(jen.Return(t.ID("AVX2").Call(jen.Id("dst"), jen.Id("src")))),
				fallback(),
			),
			jen.Var().Add(t.ID("HasAVX2")).Op("=").Add(t.ID("CheckAVX2")).Call(),
			jen.Comment(t.Name("CheckAVX2") + " reports whether both the CPU and the operating system support AVX2.").Line().
				Func().Add(t.ID("CheckAVX2")).Params().Bool(),
			slicedSteps(t, "AVX2", circuit.VectorLanes),
			slicedPadded(t, "AVX2", circuit.VectorLanes),
			jen.Commentf("%s closes %d sets. dst may be src.", t.Name("AVX2Step"), circuit.VectorLanes).Line().
				Comment("//").Line().Comment("//go:noescape").Line().
				Add(slicedStepSignature(t, "AVX2", circuit.VectorLanes)),
		},
	}, {
		Suffix:     "_amd64.s",
		Constraint: withAssembly,
		Text:       asm.Print(t, plan.Circuit),
	}, {
		Suffix:     "_noasm.go",
		Constraint: withoutAssembly,
		Code:       noAssembly,
	}}
	if plan.Portable {
		units = append(units, slicedPortable(t, plan.Circuit, plan.Few))
	}
	return units
}

func slicedSignature(t emit.Target, name string) *jen.Statement {
	return jen.Func().Add(t.ID(name)).Params(jen.List(jen.Id("dst"), jen.Id("src")).Index().Id(t.Set)).Int()
}

func slicedStepSignature(t emit.Target, name string, lanes int) *jen.Statement {
	return jen.Func().Add(t.ID(name + "Step")).Params(jen.List(jen.Id("dst"), jen.Id("src")).Op("*").Index(jen.Lit(lanes)).Id(t.Set))
}

// slicedSteps prints the loop over the steps of a batch. It is in Go, with a call
// for each step, so that the scheduler can preempt a long batch.
func slicedSteps(t emit.Target, name string, lanes int) jen.Code {
	step := func(from jen.Code) jen.Code {
		at := func(slice string) jen.Code {
			return jen.Parens(jen.Op("*").Index(jen.Lit(lanes)).Id(t.Set)).Call(jen.Id(slice).Index(from, jen.Empty()))
		}
		return t.ID(name+"Step").Call(at("dst"), at("src"))
	}
	short := jen.Return(jen.Lit(0))
	if canPad(t, lanes) {
		short = jen.Return(t.ID(name+"Padded").Call(jen.Id("dst"), jen.Id("src")))
	}
	return jen.Commentf("%s closes %d sets a step, and returns how many it closed.", t.Name(name), lanes).Line().
		Add(slicedSignature(t, name)).Block(
		jen.Id("last").Op(":=").Len(jen.Id("src")).Op("-").Lit(lanes),
		jen.If(jen.Id("last").Op("<").Lit(0)).Block(short),
		jen.For(jen.Id("i").Op(":=").Lit(0), jen.Id("i").Op("<").Id("last"), jen.Id("i").Op("+=").Lit(lanes)).Block(step(jen.Id("i"))),
		jen.Comment("The last step may overlap the one before it: closing a set again changes nothing."),
		step(jen.Id("last")),
		jen.Return(jen.Len(jen.Id("src"))),
	)
}

func canPad(t emit.Target, lanes int) bool { return 8*t.Words()*lanes <= paddedBytes }

// slicedPadded prints the function for a batch that is shorter than a step.
func slicedPadded(t emit.Target, name string, lanes int) jen.Code {
	if !canPad(t, lanes) {
		return jen.Null()
	}
	sets := func() *jen.Statement { return jen.Id("sets") }
	return jen.Commentf("%s closes a part of a step, unless it is too small to be worth it.", t.Name(name+"Padded")).Line().
		Add(slicedSignature(t, name+"Padded")).Block(
		jen.If(jen.Len(jen.Id("src")).Op("<").Lit(lanes/paddedPart)).Block(jen.Return(jen.Lit(0))),
		jen.Var().Add(sets()).Index(jen.Lit(lanes)).Id(t.Set),
		jen.Copy(sets().Index(jen.Empty(), jen.Empty()), jen.Id("src")),
		t.ID(name+"Step").Call(jen.Op("&").Add(sets()), jen.Op("&").Add(sets())),
		jen.Return(jen.Copy(jen.Id("dst"), sets().Index(jen.Empty(), jen.Len(jen.Id("src"))))),
	)
}
