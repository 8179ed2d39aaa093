package golang

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/templates/emit"
)

const (
	// inlinedSize is the most instructions of a kernel that the compiler surely inlines.
	inlinedSize = 12
	// setsPerTurn is how many sets a loop over such a kernel closes at a time,
	// since counting them one by one would cost as much as closing them.
	setsPerTurn = 8
)

// batchFunction declares the batch: the circuit if there is one, and a loop for
// the sets that it leaves.
func (p *printer) batchFunction() []jen.Code {
	dst, src := jen.Id("dst"), jen.Id("src")
	code := []jen.Code{jen.Add(dst).Op("=").Add(dst).Index(jen.Empty(), jen.Len(src))}
	if p.plan.Circuit != nil && p.Flag == "" { // for a flag type, the API calls the circuit itself
		code = append(code, jen.Id("done").Op(":=").Add(p.ID("Sliced")).Call(dst, src), cutBoth(jen.Id("done")))
	}
	to, from := jen.Add(dst).Index(jen.Id("at")), jen.Add(src).Index(jen.Id("at"))
	each := []jen.Code{jen.Add(to).Op("=").Add(p.ID("Close")).Call(from)}
	switch f := p.code; {
	case p.Words() > emit.MaxResultWords:
		each = []jen.Code{jen.Add(to).Op("=").Add(from), p.ID("InPlace").Call(jen.Op("&").Add(to))}
	case p.Words() > 1:
		each = p.closeWords(jen.Op("&").Add(from), jen.Add(to).Op("="))
	case f.Loops() || len(f.Tables()) == 0:
	case f.Size() <= inlinedSize:
		code = append(code, p.turns())
	default: // a few lookups, which take no longer than the call
		x := jen.Id("x")
		each = slices.Concat([]jen.Code{jen.Add(x).Op(":=").Add(from)}, p.function(f, byValue).body(), []jen.Code{jen.Add(to).Op("=").Add(x)})
	}
	code = append(code, jen.For(jen.Id("at").Op(":=").Range().Add(src)).Block(each...))
	return []jen.Code{p.declare("Batch", "stores the closure of each set of src in dst.").Params(dst, jen.Add(src).Index().Add(p.set())).Block(code...)}
}

// cutBoth drops the first n sets of dst and src.
func cutBoth(n jen.Code) jen.Code {
	return jen.List(jen.Id("dst"), jen.Id("src")).Op("=").List(jen.Id("dst").Index(n, jen.Empty()), jen.Id("src").Index(n, jen.Empty()))
}

// turns closes setsPerTurn sets at a time, for as long as there are more.
func (p *printer) turns() jen.Code {
	head := func(name string) jen.Code {
		return jen.Parens(jen.Op("*").Index(jen.Lit(setsPerTurn)).Id(p.Set)).Call(jen.Id(name))
	}
	body := []jen.Code{jen.List(jen.Id("d"), jen.Id("s")).Op(":=").List(head("dst"), head("src"))}
	for i := range setsPerTurn {
		body = append(body, jen.Id("d").Index(jen.Lit(i)).Op("=").Add(p.ID("Close")).Call(jen.Id("s").Index(jen.Lit(i))))
	}
	long := func(name string) *jen.Statement { return jen.Len(jen.Id(name)).Op(">").Lit(setsPerTurn) }
	return jen.For(long("src").Op("&&").Add(long("dst"))).Block(append(body, cutBoth(jen.Lit(setsPerTurn)))...)
}
