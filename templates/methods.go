package templates

import (
	"slices"

	"github.com/dave/jennifer/jen"
)

// setMethods returns the methods of a type that the output declares.
func (a api) setMethods() []jen.Code {
	return []jen.Code{
		a.hasMethod(),
		a.operator("Union", "|", "the attributes that are in x or in y"),
		a.operator("Intersect", "&", "the attributes that are in both x and y"),
		a.operator("Without", "&^", "the attributes of x that are not in y"),
		a.lenMethod(),
		a.namesMethod(),
		a.stringMethod(),
	}
}

// method starts a method whose comment is its name and then text.
func (a api) method(name, text string) *jen.Statement {
	return doc("%s %s", name, text).Func().Params(a.param("x")).Id(name)
}

// word returns word i of a wide set.
func (a api) word(set string) *jen.Statement { return a.id(set).Index(a.id("i")) }

// eachWord starts a loop over the words of the wide set x.
func (a api) eachWord() *jen.Statement { return jen.For(a.id("i").Op(":=").Range().Add(a.id("x"))) }

// holds tests whether bit i of x is set.
func (a api) holds() *jen.Statement {
	i := a.id("i")
	if a.wide() {
		return a.id("x").Index(jen.Add(i).Op("/").Lit(64)).Op(">>").Parens(jen.Add(i).Op("%").Lit(64)).Op("&").Lit(1).Op("!=").Lit(0)
	}
	return a.id("x").Op(">>").Add(i).Op("&").Lit(1).Op("!=").Lit(0)
}

func (a api) hasMethod() jen.Code {
	m := a.method("Has", "reports whether x holds all of y.").Params(a.param("y")).Bool()
	if !a.wide() {
		return m.Block(jen.Return(a.id("y").Op("&^").Add(a.id("x")).Op("==").Lit(0)))
	}
	return m.Block(
		a.eachWord().Block(jen.If(a.word("y").Op("&^").Add(a.word("x")).Op("!=").Lit(0)).Block(jen.Return(jen.False()))),
		jen.Return(jen.True()),
	)
}

func (a api) operator(name, op, result string) jen.Code {
	m := a.method(name, "returns "+result+".").Params(a.param("y")).Add(a.set())
	if !a.wide() {
		return m.Block(jen.Return(a.id("x").Op(op).Add(a.id("y"))))
	}
	return m.Block(a.eachWord().Block(a.word("x").Op(op+"=").Add(a.word("y"))), jen.Return(a.id("x")))
}

func (a api) lenMethod() jen.Code {
	m := a.method("Len", "returns the number of attributes in x. It ignores bits past "+a.api("NumAttrs")+".").Params().Int()
	count, all := jen.Qual("math/bits", "OnesCount64"), jen.Id(a.api("AllAttrs"))
	if !a.wide() {
		return m.Block(jen.Return(count.Call(jen.Uint64().Call(a.id("x").Op("&").Add(all)))))
	}
	return m.Block(
		a.id("n").Op(":=").Lit(0),
		a.eachWord().Block(a.id("n").Op("+=").Add(count).Call(a.word("x").Op("&").Add(all).Index(a.id("i")))),
		jen.Return(a.id("n")),
	)
}

func (a api) namesMethod() jen.Code {
	names := a.id("names")
	return a.method("Names", "returns the names of the attributes in x, in the order of their bits.\nIt ignores bits past "+a.api("NumAttrs")+".").
		Params().Index().String().Block(
		jen.Add(names).Op(":=").Make(jen.Index().String(), jen.Lit(0), a.id("x").Dot("Len").Call()),
		jen.For(jen.List(a.id("i"), a.id("name")).Op(":=").Range().Op("&").Add(a.kernel.ID("Names"))).Block(
			jen.If(a.holds()).Block(jen.Add(names).Op("=").Append(names, a.id("name"))),
		),
		jen.Return(names),
	)
}

func (a api) stringMethod() jen.Code {
	i, list := a.id("i"), a.id("list")
	table := "Names"
	if a.labels() != nil {
		table = "Labels"
	}
	return a.method("String", "lists x in braces, as in {a, b}. A bit past "+a.api("NumAttrs")+" shows as its number: {a, #63}.").
		Params().String().Block(
		jen.Var().Add(list).Index().String(),
		jen.For(jen.Add(i).Op(":=").Lit(0), jen.Add(i).Op("<").Lit(64*a.kernel.Words()), jen.Add(i).Op("++")).Block(
			jen.If(a.holds()).Block(
				jen.If(jen.Add(i).Op("<").Id(a.api("NumAttrs"))).Block(
					jen.Add(list).Op("=").Append(list, a.kernel.ID(table).Index(i)),
				).Else().Block(
					jen.Add(list).Op("=").Append(list, jen.Lit("#").Op("+").Qual("strconv", "Itoa").Call(i)),
				),
			),
		),
		jen.Return(jen.Lit("{").Op("+").Qual("strings", "Join").Call(list, jen.Lit(", ")).Op("+").Lit("}")),
	)
}

// parseFunc finds each name by binary search, since a map would be filled at start-up.
func (a api) parseFunc() jen.Code {
	x, i, name := a.id("x"), a.id("i"), a.id("name")
	lo, hi, mid := a.id("lo"), a.id("hi"), a.id("mid")
	nameAt := func(rank jen.Code) *jen.Statement {
		return a.kernel.ID("Names").Index(a.kernel.ID("ByName").Index(rank))
	}
	add, empty := jen.Add(x).Op("|=").Lit(1).Op("<<").Add(i), jen.Lit(0)
	if a.wide() {
		add = jen.Add(x).Index(jen.Add(i).Op("/").Lit(64)).Op("|=").Lit(1).Op("<<").Parens(jen.Add(i).Op("%").Lit(64))
		empty = a.set().Values()
	}
	return doc("%s returns the set of the named attributes, spelled as in the source.\nIt fails on any other name.", a.parse).
		Func().Id(a.parse).Params(a.id("names").Op("...").String()).Params(a.set(), jen.Error()).Block(
		jen.Var().Add(a.param("x")),
		jen.For(jen.List(jen.Id("_"), name).Op(":=").Range().Add(a.id("names"))).Block(
			jen.List(lo, hi).Op(":=").List(jen.Lit(0), jen.Id(a.api("NumAttrs"))),
			jen.For(jen.Add(lo).Op("<").Add(hi)).Block(
				jen.If(jen.Add(mid).Op(":=").Parens(jen.Add(lo).Op("+").Add(hi)).Op("/").Lit(2), nameAt(mid).Op("<").Add(name)).Block(
					jen.Add(lo).Op("=").Add(mid).Op("+").Lit(1),
				).Else().Block(jen.Add(hi).Op("=").Add(mid)),
			),
			jen.If(jen.Add(lo).Op("==").Id(a.api("NumAttrs")).Op("||").Add(nameAt(lo)).Op("!=").Add(name)).Block(
				jen.Return(empty, jen.Qual("errors", "New").Call(jen.Lit("unknown attribute ").Op("+").Qual("strconv", "Quote").Call(name))),
			),
			jen.Add(i).Op(":=").Add(a.kernel.ID("ByName")).Index(lo),
			add,
		),
		jen.Return(x, jen.Nil()),
	)
}

// labels returns the names as String shows them, or nil if none needs quotes.
func (a api) labels() []string {
	names := a.spec.Schema.Names()
	labels := make([]string, len(names))
	for i, name := range names {
		labels[i] = label(name)
	}
	if slices.Equal(labels, names) {
		return nil
	}
	return labels
}

// nameTables returns the tables behind Parse, Names and String.
func (a api) nameTables() []jen.Code {
	table := func(suffix, text string, element jen.Code, values []jen.Code) jen.Code {
		name := a.kernel.Name(suffix)
		return doc("%s holds %s.", name, text).Var().Id(name).Op("=").Index(jen.Id(a.api("NumAttrs"))).Add(element).Values(values...)
	}
	quoted := func(texts []string) (values []jen.Code) {
		for _, text := range texts {
			values = append(values, jen.Id(quote(text)))
		}
		return inRows(values, 1)
	}
	names := a.spec.Schema.Names()
	var ranks []jen.Code
	for _, name := range slices.Sorted(slices.Values(names)) {
		i, _ := a.spec.Schema.Index(name)
		ranks = append(ranks, jen.Lit(i))
	}
	code := []jen.Code{
		table("Names", "the name of each attribute", jen.String(), quoted(names)),
		table("ByName", "the attributes in the order of their names", jen.Uint32(), inRows(ranks, 16)),
	}
	if labels := a.labels(); labels != nil {
		code = append(code, table("Labels", "the names as String shows them", jen.String(), quoted(labels)))
	}
	return code
}

// inRows breaks the values of a literal into lines of the given length, unless they fit in one.
func inRows(values []jen.Code, length int) []jen.Code {
	if len(values) <= length {
		return values
	}
	for i := 0; i < len(values); i += length {
		values[i] = jen.Line().Add(values[i])
	}
	return append(values, jen.Line())
}
