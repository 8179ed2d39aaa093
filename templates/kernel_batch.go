package templates

import (
	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/templates/emit"
)

const (
	// inlinedTables is the most lookups of a kernel that the compiler surely inlines.
	inlinedTables = 2
)

// batchFunction declares the batch: the circuit if there is one, and a loop for
// the sets that it leaves. The kernel's statements are body, behind guard if that is not nil.
func (p *printer) batchFunction(plan *kernel.Plan, guard *kernel.Guard, body []jen.Code) jen.Code {
	code := []jen.Code{jen.Id("dst").Op("=").Id("dst").Index(jen.Empty(), jen.Len(jen.Id("src")))}
	if plan.Circuit != nil {
		code = append(code,
			jen.Id("done").Op(":=").Add(p.ID("Sliced")).Call(jen.Id("dst"), jen.Id("src")),
			cutBoth(jen.Id("done")),
		)
	}
	switch {
	case p.Words() == 1 && guard == nil && !p.loops && len(p.tables) <= inlinedTables:
		code = append(code, p.unrolled()...)
	default:
		code = append(code, p.loop(guard, body))
	}
	return jen.Commentf("%s stores the closure of each set of src in dst.", p.Name("Batch")).Line().
		Func().Add(p.ID("Batch")).Params(jen.List(jen.Id("dst"), jen.Id("src")).Index().Id(p.Set)).Block(code...)
}

// loopFrom returns the loop of single calls over the sets from start on.
func loopFrom(t emit.Target, start jen.Code, dst, src *jen.Statement) jen.Code {
	i := jen.Id("i")
	return jen.For(jen.Add(i).Op(":=").Add(start), jen.Add(i).Op("<").Len(src), jen.Add(i).Op("++")).Block(
		jen.Add(dst).Index(i).Op("=").Add(t.ID("Close")).Call(jen.Add(src).Index(i)),
	)
}

// cutBoth drops the first n sets of dst and src.
func cutBoth(n jen.Code) jen.Code {
	return jen.List(jen.Id("dst"), jen.Id("src")).Op("=").List(jen.Id("dst").Index(n, jen.Empty()), jen.Id("src").Index(n, jen.Empty()))
}

// unrolled closes eight sets a turn, where counting would cost as much as closing.
func (p *printer) unrolled() []jen.Code {
	const turn = 8
	cut := func(name string) jen.Code {
		return jen.Parens(jen.Op("*").Index(jen.Lit(turn)).Id(p.Set)).Call(jen.Id(name))
	}
	body := []jen.Code{jen.List(jen.Id("d"), jen.Id("s")).Op(":=").List(cut("dst"), cut("src"))}
	for i := range turn {
		body = append(body, jen.Id("d").Index(jen.Lit(i)).Op("=").Add(p.ID("Close")).Call(jen.Id("s").Index(jen.Lit(i))))
	}
	long := func(name string) *jen.Statement { return jen.Len(jen.Id(name)).Op(">").Lit(turn) }
	body = append(body, cutBoth(jen.Lit(turn)))
	return []jen.Code{
		jen.For(long("src").Op("&&").Add(long("dst"))).Block(body...),
		loopFrom(p.Target, jen.Lit(0), jen.Id("dst"), jen.Id("src")),
	}
}

// loop repeats the kernel's code in the loop if it is short, which saves the
// call, and for a wide set the copies to and from the stack.
func (p *printer) loop(guard *kernel.Guard, body []jen.Code) jen.Code {
	dst, src := jen.Id("dst").Index(jen.Id("n")), jen.Id("src").Index(jen.Id("n"))
	start, finish := []jen.Code{jen.Id("x").Op(":=").Add(src)}, []jen.Code{jen.Add(dst).Op("=").Id("x")}
	call := jen.Id("x").Op("=").Add(p.ID("Close")).Call(jen.Id("x"))
	if p.Words() > 1 {
		start, finish = []jen.Code{jen.Id("x").Op(":=").Op("&").Add(dst), jen.Op("*").Id("x").Op("=").Add(src)}, nil
		call = jen.Op("*").Id("x").Op("=").Add(p.ID("Close")).Call(jen.Op("*").Id("x"))
	}
	if p.loops {
		if guard == nil {
			return loopFrom(p.Target, jen.Lit(0), jen.Id("dst"), jen.Id("src"))
		}
		body = []jen.Code{call}
	}
	if guard != nil {
		body = []jen.Code{p.guard(guard, argument(p.Target), body)}
	}
	return jen.For(jen.Id("n").Op(":=").Range().Id("src")).Block(append(append(start, body...), finish...)...)
}
