package templates

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
)

// rulesPerFunction keeps functions short: the compiler's time and memory grow
// faster than their length.
const rulesPerFunction = 200

func (p *printer) rules(k *kernel.Rules, x vector) []jen.Code {
	total := 0
	for _, b := range k.Blocks {
		total += len(b.Rules)
	}
	p.loops = true
	var code []jen.Code
	for _, b := range k.Blocks {
		var pass []jen.Code
		if total <= rulesPerFunction {
			pass = p.pass(b.Rules, x)
		} else {
			for rules := range slices.Chunk(b.Rules, rulesPerFunction) {
				pass = append(pass, p.passFunction(rules, x))
			}
		}
		if b.Loop {
			stop := jen.If(jen.Id(x.name).Op("==").Id("before").Op("||").Add(x.holds(words.Full(k.Attrs)))).Block(jen.Break())
			pass = []jen.Code{
				jen.Comment("These rules feed one another: repeat them until nothing is new."),
				jen.For().Block(slices.Concat([]jen.Code{jen.Id("before").Op(":=").Id(x.name)}, pass, []jen.Code{stop})...),
			}
		}
		code = append(code, pass...)
	}
	return code
}

func (p *printer) pass(rules []words.Rule, x vector) []jen.Code {
	var code []jen.Code
	for _, r := range rules {
		code = append(code, jen.Comment("// "+p.Describe(r.Premise)+" -> "+p.Describe(r.Conclusion)))
		if r.Premise.IsEmpty() {
			code = append(code, x.addSet(r.Conclusion)...)
		} else {
			code = append(code, jen.If(x.holds(r.Premise)).Block(x.addSet(r.Conclusion)...))
		}
	}
	return code
}

// passFunction declares a function for one pass over the rules, and returns its call.
func (p *printer) passFunction(rules []words.Rule, x vector) jen.Code {
	name := p.Name(p.fresh("Rules"))
	function, body := jen.Func().Id(name), p.pass(rules, argument(p.Target))
	p.declarations = append(p.declarations, function)
	if x.form == array {
		function.Params(jen.Id("x").Op("*").Id(p.Set)).Block(body...)
		return jen.Id(name).Call(jen.Op("&").Id(x.name))
	}
	function.Params(jen.Id("x").Id(p.Set)).Id(p.Set).Block(append(body, jen.Return(jen.Id("x")))...)
	return jen.Id(x.name).Op("=").Id(name).Call(jen.Id(x.name))
}
