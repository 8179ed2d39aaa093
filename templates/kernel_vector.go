package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/emit"
)

// A vector is a variable of the printed code that holds bits.
type vector struct {
	name  string
	words int
	form  form
	typ   string // of a scalar
}

type form int

const (
	scalar  form = iota // x
	array               // x[0], x[1], …; x may be a pointer
	scalars             // x0, x1, …, which the compiler keeps in registers
)

// argument returns x, the set that a printed function closes.
func argument(t emit.Target) vector {
	const name = "x"
	if t.Words() == 1 {
		return vector{name: name, words: 1, typ: t.Set}
	}
	return vector{name: name, words: t.Words(), form: array}
}

// temporary returns variables for n words, which the caller declares.
func temporary(name string, n int) vector {
	if n == 1 {
		return vector{name: name, words: 1, typ: "uint64"}
	}
	return vector{name: name, words: n, form: scalars}
}

func (v vector) word(i int) *jen.Statement {
	switch v.form {
	case array:
		return jen.Id(v.name).Index(jen.Lit(i))
	case scalars:
		return jen.Id(fmt.Sprint(v.name, i))
	}
	return jen.Id(v.name)
}

// list returns all the words, with commas between.
func (v vector) list() *jen.Statement {
	return jen.ListFunc(func(g *jen.Group) {
		for i := range v.words {
			g.Add(v.word(i))
		}
	})
}

func (v vector) named() bool { return v.form == scalar && v.typ != "uint64" }

// plain returns word i as a uint64.
func (v vector) plain(i int) *jen.Statement {
	if v.named() {
		return jen.Uint64().Call(v.word(i))
	}
	return v.word(i)
}

// add returns the statement that ORs a uint64 into word i.
func (v vector) add(i int, value jen.Code) *jen.Statement {
	if v.named() {
		value = jen.Id(v.typ).Call(value)
	}
	return v.word(i).Op("|=").Add(value)
}

// addSet returns the statements that add a constant set.
func (v vector) addSet(s words.Set) []jen.Code {
	var code []jen.Code
	for i, w := range s {
		if w == ^uint64(0) {
			code = append(code, v.word(i).Op("=").Add(mask(w)))
		} else if w != 0 {
			code = append(code, v.word(i).Op("|=").Add(mask(w)))
		}
	}
	return code
}

// holds returns the condition that v contains a constant set, which is not empty.
func (v vector) holds(s words.Set) *jen.Statement {
	var tests []jen.Code
	for i, w := range s {
		switch {
		case w == ^uint64(0):
			tests = append(tests, v.word(i).Op("==").Add(mask(w)))
		case w&(w-1) != 0:
			tests = append(tests, v.word(i).Op("&").Add(mask(w)).Op("==").Add(mask(w)))
		case w != 0:
			tests = append(tests, v.word(i).Op("&").Add(mask(w)).Op("!=").Lit(0))
		}
	}
	return chain("&&", tests)
}

// window returns the bits of v in a window, as a number.
func (v vector) window(w kernel.Window) *jen.Statement {
	if w.Bits == 0 {
		return jen.Lit(0)
	}
	code := v.word(w.Word)
	if w.Shift > 0 {
		code.Op(">>").Lit(w.Shift)
	}
	if w.Shift+w.Bits < 64 {
		code.Op("&").Add(mask(1<<w.Bits - 1))
	}
	return code
}

// indexable runs body on x as an array, for kernels that compute the number of a word.
func (v vector) indexable(body func(vector) []jen.Code) []jen.Code {
	if v.form == array {
		return body(v)
	}
	s := vector{name: "set", words: 1, form: array}
	code := []jen.Code{jen.Id(s.name).Op(":=").Index(jen.Lit(1)).Uint64().Values(v.plain(0))}
	return append(append(code, body(s)...), v.add(0, s.word(0)))
}

// mask returns a constant in hexadecimal.
func mask(w uint64) *jen.Statement { return jen.Op(fmt.Sprintf("%#x", w)) }

func masks(s words.Set) []jen.Code {
	list := make([]jen.Code, len(s))
	for i, w := range s {
		list[i] = mask(w)
	}
	return list
}

// chain joins operands by an operator, three to a line.
func chain(op string, operands []jen.Code) *jen.Statement {
	code := jen.Add(operands[0])
	for i, operand := range operands[1:] {
		if code.Op(op); i%3 == 2 {
			code.Line()
		}
		code.Add(operand)
	}
	return code
}

// lowest returns the position of the lowest bit of a uint64.
func lowest(word jen.Code) *jen.Statement { return jen.Qual("math/bits", "TrailingZeros64").Call(word) }

// eachBit returns a loop that runs body while the lowest bit of the named variable goes through those of word.
func eachBit(name string, word jen.Code, body ...jen.Code) *jen.Statement {
	return jen.For(
		jen.Id(name).Op(":=").Add(word), jen.Id(name).Op("!=").Lit(0), jen.Id(name).Op("&=").Id(name).Op("-").Lit(1),
	).Block(body...)
}
