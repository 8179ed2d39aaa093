package api

import (
	"fmt"
	"strings"
	"text/template"

	"github.com/closuregen/closuregen/templates/gotext"
)

// functions returns the words in which templates are written. They hide how the
// names of this run are spelled, and whether a set is one word or an array.
func (p *Printer) functions() template.FuncMap {
	n := p.Names
	// byWidth returns a function that fills in the format that suits a set.
	byWidth := func(narrow, wide string) func(...any) string {
		if p.Wide() {
			narrow = wide
		}
		return func(args ...any) string { return fmt.Sprintf(narrow, args...) }
	}
	set := p.marked(n.Set)
	return template.FuncMap{
		"Set":   func() string { return set },
		"P":     func() string { return n.Prefix },
		"api":   func(name string) string { return p.marked(n.Func(name)) },
		"test":  n.test,
		"pkg":   p.use,
		"quote": gotext.Quote,

		"op":      p.operation,
		"declare": p.declare,
		"call":    p.call,

		"empty": byWidth("0", set+"{}"),
		"has":   byWidth("%[2]s&^%[1]s == 0", "%s.Has(%s)"),
		"holds": byWidth("%s>>%s&1 != 0", "%s[%[2]s/64]>>(%[2]s%%64)&1 != 0"),
		"add":   byWidth("%s |= 1 << %s", "%s[%[2]s/64] |= 1 << (%[2]s %% 64)"),
	}
}

// operation returns the name of an operation on sets, such as "Closure". It is
// a function if the output declares the type, and else a method.
func (p *Printer) operation(name string) string {
	if p.IsSet() {
		return p.Names.Func(name)
	}
	return p.Names.Method(name)
}

// declare starts an operation that takes the given sets, up to its result.
func (p *Printer) declare(name string, sets ...string) string {
	set := p.marked(p.Names.Set)
	receiver, params := "", ""
	if !p.IsSet() {
		receiver, sets = "("+sets[0]+" "+set+")", sets[1:]
	}
	if len(sets) > 0 {
		params = strings.Join(sets, ", ") + " " + set
	}
	return fmt.Sprintf("func %s %s(%s)", receiver, p.operation(name), params)
}

// call applies an operation to the given sets.
func (p *Printer) call(name string, sets ...string) string {
	receiver := ""
	if !p.IsSet() {
		receiver, sets = sets[0]+".", sets[1:]
	}
	return fmt.Sprintf("%s%s(%s)", receiver, p.operation(name), strings.Join(sets, ", "))
}

// WordByWord returns statements that return the set x op y.
func (p *Printer) WordByWord(op string) string {
	if !p.Wide() {
		return "return x " + op + " y"
	}
	return "for i := range x {\nx[i] " + op + "= y[i]\n}\nreturn x"
}
