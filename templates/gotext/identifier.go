package gotext

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Identifiers returns an identifier for each attribute name, all distinct and
// none reserved. Each is prefix and the short form of the name:
//
//	zip_code   AttrZipCode
//	age<=30    AttrAgeLe30
//
// Names that share a short form all take their long form instead:
//
//	a b        Attr_a_20b
//	a_b        Attr_a_5Fb
//
// No name wins by coming first. So the order of attributes does not matter,
// and adding one can break a use of another, but never change its meaning.
func Identifiers(prefix string, names []string, reserved func(string) bool) []string {
	ids := make([]string, len(names))
	uses := make(map[string]int, len(names))
	for i, name := range names {
		ids[i] = prefix + shortForm(name)
		uses[ids[i]]++
	}
	for i, id := range ids {
		if uses[id] > 1 || id == prefix || reserved(id) {
			ids[i] = prefix + longForm(names[i])
		}
	}
	return ids
}

// signs spells out the marks that tell the attributes of a scaled context apart.
var signs = strings.NewReplacer("<=", " Le ", "≤", " Le ", ">=", " Ge ", "≥", " Ge ", "!=", " Ne ", "≠", " Ne ",
	"<", " Lt ", ">", " Gt ", "+", " Plus ", "=-", " Minus ", "¬", " Not ")

// shortForm joins the words of name in mixed caps, with an underscore between
// two numbers. It never starts with an underscore, and may be empty.
func shortForm(name string) string {
	var b strings.Builder
	var last rune
	for _, word := range strings.FieldsFunc(signs.Replace(name), func(r rune) bool { return !IsAlphanumeric(r) }) {
		if first, _ := utf8.DecodeRuneInString(word); unicode.IsDigit(last) && unicode.IsDigit(first) {
			b.WriteByte('_')
		}
		b.WriteString(UpperFirst(word))
		last, _ = utf8.DecodeLastRuneInString(word)
	}
	return b.String()
}

// longForm is an underscore and name, with each byte that is no part of a letter
// or digit as an underscore and two hex digits. No two names share it.
func longForm(name string) string {
	b := []byte{'_'}
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if IsAlphanumeric(r) {
			b = utf8.AppendRune(b, r)
		} else {
			for _, c := range []byte(name[:size]) {
				b = fmt.Appendf(b, "_%02X", c)
			}
		}
		name = name[size:]
	}
	return string(b)
}

// UpperFirst returns word with its first letter in upper case.
func UpperFirst(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	if upper := unicode.ToUpper(first); IsAlphanumeric(upper) {
		return string(upper) + word[size:]
	}
	return word
}
