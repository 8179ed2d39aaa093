package templates

import (
	"fmt"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/templates/emit"
)

// tableColumns is where a line of a table is broken.
const tableColumns = 112

// printTables names the tables, and returns their file. They are arrays of
// constants, which the linker lays out, so nothing runs at start-up. The text
// is written directly: go/format would take seconds over it.
func (p *printer) printTables(tables []*kernel.Table) emit.Unit {
	u := emit.Unit{Suffix: "_tables.go"}
	p.tables = map[*kernel.Table]string{}
	count := map[string]int{}
	for i, t := range tables {
		name := p.Name(fmt.Sprint(t.Name, count[t.Name]))
		count[t.Name]++
		p.tables[t] = name
		if i > 0 {
			u.Text = append(u.Text, '\n')
		}
		u.Text = appendTable(u.Text, name, t)
	}
	return u
}

func integerType(t *kernel.Table) string { return fmt.Sprint("uint", 8*t.Bytes) }

func appendTable(text []byte, name string, t *kernel.Table) []byte {
	text = fmt.Appendf(text, "var %s = [%d]", name, t.Len)
	if t.Width > 1 {
		text = fmt.Appendf(text, "[%d]", t.Width)
	}
	text = append(text, integerType(t)+"{"...)
	if len(t.Words) == 0 {
		return append(text, "}\n"...)
	}
	line := -tableColumns
	for i := range len(t.Words) / t.Width {
		if len(text)-line >= tableColumns {
			text = append(text, "\n\t"...)
			line = len(text)
		} else {
			text = append(text, ' ')
		}
		text = append(appendEntry(text, t.Entry(i)), ',')
	}
	return append(text, "\n}\n"...)
}

func appendEntry(text []byte, entry []uint64) []byte {
	if len(entry) > 1 {
		text = append(text, '{')
		for i := range entry {
			text = append(appendEntry(text, entry[i:i+1]), ", "...)
		}
		return append(text[:len(text)-2], '}')
	}
	if entry[0] < 256 {
		return strconv.AppendUint(text, entry[0], 10)
	}
	return strconv.AppendUint(append(text, "0x"...), entry[0], 16)
}

// entry returns an entry of a table.
func (p *printer) entry(t *kernel.Table, index jen.Code) *jen.Statement {
	return jen.Id(p.tables[t]).Index(index)
}

// widened returns an integer of the table's type as a uint64.
func widened(t *kernel.Table, value *jen.Statement) *jen.Statement {
	if t.Bytes < 8 {
		return jen.Uint64().Call(value)
	}
	return value
}

// integer returns integer i of an entry, as a uint64.
func (p *printer) integer(t *kernel.Table, index jen.Code, i int) *jen.Statement {
	value := p.entry(t, index)
	if t.Width > 1 {
		value.Index(jen.Lit(i))
	}
	return widened(t, value)
}

// unions returns, for each of n words, the OR of the entries that source
// selects, or nil if no entry reaches the word.
func (p *printer) unions(lookups []kernel.Lookup, source vector, n int) []*jen.Statement {
	terms := make([][]jen.Code, n)
	for _, l := range lookups {
		for i := range l.Table.Width {
			terms[l.To+i] = append(terms[l.To+i], p.integer(l.Table, source.window(l.Window), i))
		}
	}
	unions := make([]*jen.Statement, n)
	for i, list := range terms {
		if list != nil {
			unions[i] = chain("|", list)
		}
	}
	return unions
}

// rows declares a pointer to the entry that x selects in each table, and returns
// the AND of word w of them all, for a loop over w.
func (p *printer) rows(lookups []kernel.Lookup, x vector) (code []jen.Code, word func(w jen.Code) *jen.Statement) {
	for i, l := range lookups {
		row := p.entry(l.Table, x.window(l.Window))
		if l.Table.Width > 1 {
			row = jen.Op("&").Add(row)
		} else {
			row = jen.Index(jen.Lit(1)).Uint64().Values(widened(l.Table, row))
		}
		code = append(code, jen.Id(fmt.Sprint("row", i)).Op(":=").Add(row))
	}
	return code, func(w jen.Code) *jen.Statement {
		terms := make([]jen.Code, len(lookups))
		for i := range terms {
			terms[i] = jen.Id(fmt.Sprint("row", i)).Index(w)
		}
		return chain("&", terms)
	}
}
