package templates

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/emit"
)

// An api prints what users call.
type api struct {
	*naming
	spec   Spec
	kernel emit.Target
}

// printAPI returns the file of the API, and after it any that guard a flag type.
func printAPI(spec Spec, n *naming) []emit.Unit {
	a := api{naming: n, spec: spec, kernel: n.target(spec)}
	var units []emit.Unit
	if spec.Flags != nil {
		units = a.flagUnits()
	} else {
		units = []emit.Unit{{Suffix: ".go", Code: a.setAPI()}}
	}
	if alias := n.internalSet(); alias != n.typ {
		units[0].Code = append(units[0].Code,
			doc("%s names the type where a local name could hide it.", alias).Type().Id(alias).Op("=").Add(a.set()))
	}
	return units
}

// setAPI returns the API for a type that the output declares.
func (a api) setAPI() []jen.Code {
	x, y := a.id("x"), a.id("y")
	closure, all := a.api("Closure"), a.api("AllAttrs")
	code := append(a.setType(),
		doc("%s returns x with every attribute that x implies.\nBits past %s pass through unchanged.", closure, a.api("NumAttrs")).
			Func().Id(closure).Params(a.param("x")).Add(a.set()).Block(jen.Return(a.kernel.ID("Close").Call(x))),
		a.batch(closure+"(src[i])", a.kernel.ID("Batch").Call(a.dstOfSrcLength(), a.id("src"))),
		doc("%s reports whether the closure of x holds all of y.", a.api("Implies")).
			Func().Id(a.api("Implies")).Params(x, a.param("y")).Bool().Block(jen.Return(jen.Id(closure).Call(x).Dot("Has").Call(y))),
		doc("%s reports whether x is its own closure.", a.api("IsClosed")).
			Func().Id(a.api("IsClosed")).Params(a.param("x")).Bool().Block(jen.Return(jen.Id(closure).Call(x).Op("==").Add(x))),
		doc("%s reports whether x implies every attribute.", a.api("IsSuperkey")).
			Func().Id(a.api("IsSuperkey")).Params(a.param("x")).Bool().Block(jen.Return(jen.Id(closure).Call(x).Dot("Has").Call(jen.Id(all)))),
		a.parseFunc(),
	)
	code = append(code, a.setMethods()...)
	return append(code, a.nameTables()...)
}

// setType returns the type, its size and the value of each attribute.
func (a api) setType() []jen.Code {
	attrs, all := a.kernel.Attrs, a.api("AllAttrs")
	names := a.spec.Schema.Names()
	values := make([]jen.Code, attrs)
	for i, id := range a.attributes(names) {
		if a.wide() {
			values[i] = jen.Id(id).Op("=").Add(a.set()).Values(jen.Lit(i / 64).Op(":").Lit(1).Op("<<").Lit(i % 64))
		} else {
			values[i] = jen.Id(id).Add(a.set()).Op("=").Lit(1).Op("<<").Lit(i)
		}
		values[i] = jen.Add(values[i]).Comment(commentLabel(names[i]))
	}
	count := doc("%s is the number of attributes.", a.api("NumAttrs")).Const().Id(a.api("NumAttrs")).Op("=").Lit(attrs)

	if a.wide() {
		return []jen.Code{
			doc("%s is a set of attributes: attribute i is bit i%%64 of word i/64.\nThe zero value is the empty set, and == compares sets.", a.typ).
				Type().Id(a.typ).Index(jen.Lit(a.kernel.Words())).Uint64(),
			count,
			doc("The attributes, each as a set of one. Go has no array constants: do not assign to these.").Var().Defs(values...),
			doc("%s is the set of all attributes. Do not assign to it.", all).Var().Id(all).Op("=").Add(a.fullLiteral()),
		}
	}
	code := []jen.Code{
		doc("%s is a set of attributes: attribute i is bit i.\nThe zero value is the empty set, and == compares sets.", a.typ).Type().Id(a.typ).Uint64(),
		count,
	}
	if attrs > 0 {
		code = append(code, doc("The attributes, each as a set of one.").Const().Defs(values...))
	}
	return append(code, doc("%s is the set of all attributes.", all).
		Const().Id(all).Add(a.set()).Op("=").Lit(1).Op("<<").Id(a.api("NumAttrs")).Op("-").Lit(1))
}

// fullLiteral returns the wide set of all attributes, four words to a line.
func (a api) fullLiteral() jen.Code {
	var list []jen.Code
	for _, w := range words.Full(a.kernel.Attrs) {
		list = append(list, jen.Id(fmt.Sprintf("%#x", w)))
	}
	return a.set().Values(inRows(list, 4)...)
}

// batch returns the batch function: the check of lengths, then body.
func (a api) batch(each string, body ...jen.Code) jen.Code {
	name := a.api("ClosureBatch")
	dst, src := a.id("dst"), a.id("src")
	check := jen.If(jen.Len(dst).Op("<").Len(src)).Block(jen.Panic(jen.Lit(name + ": dst is shorter than src")))
	return doc("%s sets dst[i] to %s for each i of src, and leaves\nthe rest of dst alone. dst may be src, but must not overlap it otherwise.\n"+
		"If dst is shorter than src, it panics before it writes anything.", name, each).
		Func().Id(name).Params(dst, a.id("src").Index().Add(a.set())).Block(append([]jen.Code{check}, body...)...)
}

func (a api) dstOfSrcLength() *jen.Statement {
	return a.id("dst").Index(jen.Empty(), jen.Len(a.id("src")))
}

func (a api) wide() bool { return a.kernel.Words() > 1 }

// set returns the set type.
func (a api) set() *jen.Statement { return jen.Id(a.typ) }

// id returns a parameter or local variable.
func (a api) id(name string) *jen.Statement { return jen.Id(a.local(name)) }

// param returns a parameter of the set type.
func (a api) param(name string) *jen.Statement { return a.id(name).Add(a.set()) }

// doc starts a declaration with its comment, which holds no text of the user's but identifiers.
func doc(format string, args ...any) *jen.Statement {
	s := jen.Null()
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		s.Comment(line).Line()
	}
	return s
}
