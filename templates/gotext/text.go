// Package gotext writes the text of users into Go source so that it stays text:
// as string literals, in comments, and as identifiers.
package gotext

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/rangetable"
)

// go121 holds the characters that Go 1.21 knows. Keeping to them makes output
// valid there, and the same whichever Go built gen.
var go121 = rangetable.Assigned("15.0.0")

// Visible reports whether r may stand for itself in source. Controls, direction
// marks, the byte order mark and letters that show as nothing may not.
func Visible(r rune) bool {
	if r < utf8.RuneSelf {
		return ' ' <= r && r <= '~'
	}
	return unicode.IsPrint(r) && unicode.Is(go121, r) && r != utf8.RuneError &&
		!unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)
}

// Quote returns s as a Go string literal of visible characters.
func Quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if Visible(r) && r != '"' && r != '\\' {
			b.WriteRune(r)
		} else {
			escaped := strconv.QuoteToASCII(s[:size])
			b.WriteString(escaped[1 : len(escaped)-1])
		}
		s = s[size:]
	}
	b.WriteByte('"')
	return b.String()
}

// defuse escapes, within a string literal, what means something in a comment:
// go vet looks for +build anywhere, gofmt turns doubled quotes into curly ones,
// and some comments stand inside raw strings.
var defuse = strings.NewReplacer("+build", `\x2bbuild`, "`", `\x60`, "''", `'\x27`, "*/", `*\x2f`, "//go:", `/\x2fgo:`)

// readable reports whether s shows as it is, with nothing hidden at either end.
func readable(s string) bool {
	return s == strings.TrimSpace(s) && !strings.ContainsFunc(s, func(r rune) bool { return !Visible(r) })
}

// Comment returns s for the end of a // comment that has already begun: as
// it is if that is safe, and else as a string literal.
func Comment(s string) string {
	if readable(s) && defuse.Replace(s) == s && !strings.HasPrefix(s, `"`) {
		return s
	}
	return defuse.Replace(Quote(s))
}

// Label returns an attribute name as it stands in a list: quoted if it could be
// taken for several names, or for none.
func Label(name string) string {
	if name != "" && readable(name) && !strings.ContainsAny(name, `,{}"`) && !strings.Contains(name, "->") {
		return name
	}
	return Quote(name)
}

// CommentLabel returns Label(name) for any place in a // comment. At the start
// of one, a mark could begin a directive, a list or a heading, and a word
// before a colon a note to a tool.
func CommentLabel(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	if Label(name) == name && Comment(name) == name && IsAlphanumeric(first) && !strings.Contains(name, ":") {
		return name
	}
	return defuse.Replace(Quote(name))
}

// IsAlphanumeric reports whether r is a visible letter or digit of an identifier.
func IsAlphanumeric(r rune) bool { return (unicode.IsLetter(r) || unicode.IsDigit(r)) && Visible(r) }
