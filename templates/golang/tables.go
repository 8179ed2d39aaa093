package golang

import (
	"fmt"
	"strconv"

	"github.com/closuregen/closuregen/internal/ir"
)

// tableColumns is where a line of a table is broken.
const tableColumns = 112

// printTables names the tables, and returns their declarations. They are arrays of
// constants, which the linker lays out, so nothing runs at start-up. The text
// is written directly: go/format would take seconds over it.
func (p *printer) printTables(tables []*ir.Table) []byte {
	var text []byte
	count := map[string]int{}
	for i, t := range tables {
		p.tables[t] = p.Name(fmt.Sprint(t.Name, count[t.Name]))
		count[t.Name]++
		if i > 0 {
			text = append(text, '\n')
		}
		text = appendTable(text, p.tables[t], t)
	}
	return text
}

func integerType(t *ir.Table) string { return fmt.Sprint("uint", 8*t.Bytes) }

func appendTable(text []byte, name string, t *ir.Table) []byte {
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
