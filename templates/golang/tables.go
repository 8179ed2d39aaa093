package golang

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/ir"
)

const (
	tableColumns  = 112 // where a line of a table is broken
	maxShortEntry = 16  // the most integers of an entry that is not broken
)

// printTables names the tables, and declares those that people read as code and the
// others as text, over which go/format would take seconds. They are arrays of
// constants, which the linker lays out, so nothing runs at start-up.
func (p *printer) printTables(tables []*ir.Table) (shown []jen.Code, bulk []byte) {
	count := map[string]int{}
	for _, t := range tables {
		p.tables[t] = p.Name(fmt.Sprint(t.Name, count[t.Name]))
		count[t.Name]++
		if t.Rules != nil {
			shown = append(shown, p.showTable(t))
			continue
		}
		bulk = append(appendTable(bulk, p.tables[t], t), '\n')
	}
	return shown, bulk
}

// showTable declares a table with each entry under its rule.
func (p *printer) showTable(t *ir.Table) jen.Code {
	var lines []jen.Code
	for _, i := range slices.Sorted(maps.Keys(t.Rules)) {
		lines = append(lines, jen.Comment("// "+p.describe(t.Rules[i])), jen.Lit(i).Op(":").Op(string(appendEntry(nil, t.Entry(i)))).Op(","))
	}
	return jen.Commentf("%s holds all that each attribute implies.", p.tables[t]).Line().
		Var().Id(p.tables[t]).Op("=").Op(tableType(t)).Block(lines...)
}

func tableType(t *ir.Table) string {
	if t.Width > 1 {
		return fmt.Sprintf("[%d][%d]%s", t.Len, t.Width, integerType(t))
	}
	return fmt.Sprintf("[%d]%s", t.Len, integerType(t))
}

func integerType(t *ir.Table) string { return fmt.Sprint("uint", 8*t.Bytes) }

func appendTable(text []byte, name string, t *ir.Table) []byte {
	text = fmt.Appendf(text, "var %s = %s{", name, tableType(t))
	if len(t.Words) == 0 {
		return append(text, "}\n"...)
	}
	if t.Width <= maxShortEntry {
		return append(appendLines(text, "\n\t", t.Words, t.Width), "\n}\n"...)
	}
	for i := range t.Len {
		text = append(appendLines(append(text, "\n\t{"...), "\n\t\t", t.Entry(i), 1), "\n\t},"...)
	}
	return append(text, "\n}\n"...)
}

// appendLines appends entries of the given width, in lines that each begin with start.
func appendLines(text []byte, start string, integers []uint64, width int) []byte {
	line := -tableColumns
	for entry := range slices.Chunk(integers, width) {
		if len(text)-line >= tableColumns {
			text = append(text, start...)
			line = len(text)
		} else {
			text = append(text, ' ')
		}
		text = append(appendEntry(text, entry), ',')
	}
	return text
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
