package templates

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"strings"
	"text/template"

	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/emit"
)

// An Oracle is the source of a closure as an emitted test holds it: the rules
// as they were given or, if FromRows is set, the rows of the data.
type Oracle struct {
	Rules    []words.Rule
	Rows     []words.Set
	FromRows bool
}

// oracleRows is the most rows that a test holds as they were given.
const oracleRows = 10_000

// OracleOf returns the source of system. Of very many rows it keeps those that
// are no intersection of others.
func OracleOf(ctx context.Context, system *mine.System) (*Oracle, error) {
	if given := system.Given(); given != nil {
		return &Oracle{Rules: words.Rules(given)}, nil
	}
	rows := system.Rows()
	if len(rows) > oracleRows {
		var err error
		if rows, err = system.Models(ctx, mine.Limit{}); err != nil {
			return nil, err
		}
	}
	return &Oracle{Rows: rows, FromRows: true}, nil
}

// The test is the same text for every kernel, so it is kept as text, where it
// reads as Go.
//
//go:embed oracle.tmpl
var testText string

// commentedLines is the most rules or rows that a test also spells out by name.
const commentedLines = 64

// printTest returns the file with the test, the fuzz target and the benchmark.
func printTest(spec Spec, n *naming) (emit.Unit, error) {
	t := n.target(spec)
	pkg := func(name string) string {
		if alias, ok := n.aliases[name]; ok {
			return alias
		}
		return name
	}
	tmpl, err := template.New("test").Funcs(template.FuncMap{"pkg": pkg, "test": n.test, "api": n.api}).Parse(testText)
	if err != nil {
		return emit.Unit{}, err
	}
	var text bytes.Buffer
	err = tmpl.Execute(&text, struct {
		P, Set, Source  string
		Attrs, Words    int
		Flags, FromRows bool
		Aliases         map[string]string
	}{
		P: n.prefix + "Test", Set: n.internalSet(), Source: spec.Test.encode(t.Describe),
		Attrs: t.Attrs, Words: t.Words(), Flags: spec.Flags != nil, FromRows: spec.Test.FromRows, Aliases: n.aliases,
	})
	return emit.Unit{Suffix: "_test.go", Text: text.Bytes()}, err
}

// encode writes a rule or row a line. A set is its words that are not zero, in
// hex, each but the first word after its index: {0, 4, 129} is "11,2:2". One
// string compiles at once, where a literal of thousands of rules would not.
func (o *Oracle) encode(describe func(words.Set) string) string {
	var b strings.Builder
	line := func(count int, sets ...words.Set) {
		codes, names := make([]string, len(sets)), make([]string, len(sets))
		for i, s := range sets {
			codes[i] = encodeSet(s)
			if count <= commentedLines {
				names[i] = describe(s)
			}
		}
		b.WriteString(strings.Join(codes, " "))
		if count <= commentedLines {
			b.WriteString(" # " + strings.Join(names, " -> "))
		}
		b.WriteByte('\n')
	}
	for _, r := range o.Rules {
		line(len(o.Rules), r.Premise, r.Conclusion)
	}
	for _, row := range o.Rows {
		line(len(o.Rows), row)
	}
	return b.String()
}

func encodeSet(s words.Set) string {
	var parts []string
	for i, w := range s {
		switch {
		case w != 0 && i == 0:
			parts = append(parts, fmt.Sprintf("%x", w))
		case w != 0:
			parts = append(parts, fmt.Sprintf("%d:%x", i, w))
		}
	}
	if parts == nil {
		return "0"
	}
	return strings.Join(parts, ",")
}
