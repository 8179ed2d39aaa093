// Package tables reads tables. Text is cut into rows (rows.go) under a dialect
// (dialect.go), gathered in a grid (csv.go, arff.go), and then interpreted.
package tables

import (
	"slices"

	"github.com/closuregen/closuregen/internal/dataset"
	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/scan"
	"github.com/closuregen/closuregen/runtime/basis"
)

// A grid is a table as it was read, before it is known what it stands for.
type grid struct {
	columns  []*column
	top      int   // the line that names the columns
	lines    []int // of each record
	emptyRow int   // the line of the first row of delimiters that was skipped, or 0
}

func newGrid(names []string, top, records int) *grid {
	g := &grid{top: top, lines: make([]int, 0, records)}
	for i, name := range names {
		g.columns = append(g.columns, newColumn(name, i+1, records))
	}
	return g
}

func (g *grid) add(cells []string, line int) {
	g.lines = append(g.lines, line)
	for i, c := range g.columns {
		c.Codes = append(c.Codes, c.code(cells[i]))
	}
}

// lineOf returns the line on which a code first occurs in a column.
func (g *grid) lineOf(c *column, code int) int { return g.lines[slices.Index(c.Codes, uint32(code))] }

// interpret makes of a grid what the options say it stands for.
func interpret(f *input.File, g *grid) (*input.Input, error) {
	if f.As == "" && f.Nulls != input.NullsDistinct && g.couldBeCrossTable() {
		return nil, f.Errorf(0, "this could be a cross table: pass --as binary for the implications between its crosses, or --as fd for the functional dependencies between its columns")
	}
	named := f.RowNames == input.RowNamesYes
	if f.As == input.AsBinary && f.RowNames == input.RowNamesAuto {
		var err error
		if named, err = hasRowNames(f, g); err != nil {
			return nil, err
		}
	}
	if named && len(g.columns) > 0 {
		g.columns = g.columns[1:]
	}
	schema, err := schemaOf(f, g)
	if err != nil {
		return nil, err
	}
	if f.As == input.AsBinary {
		return crossTable(f, g, schema, named)
	}
	if len(g.lines) == 0 {
		f.Warnf(0, "the table has no records, so every rule holds in it")
	}
	table := &dataset.Table{Schema: schema, Records: len(g.lines)}
	for _, c := range g.columns {
		if f.Nulls == input.NullsDistinct {
			separateNulls(f, g, c)
		}
		c.detach()
		table.Columns = append(table.Columns, c.Column)
	}
	if f.As == input.AsNominal {
		return &input.Input{Table: table, As: input.AsNominal}, nil
	}
	return &input.Input{Table: table, As: input.AsFD}, nil
}

func schemaOf(f *input.File, g *grid) (*basis.Schema, error) {
	if len(g.columns) == 0 {
		return nil, f.Errorf(g.top, "the table has no column that could be an attribute")
	}
	var names input.Names
	for _, c := range g.columns {
		if c.name == "" && c.position == 1 {
			return nil, f.Errorf(g.top, "column 1 has no name; give it one, or pass --row-names if it only names the rows, or --no-header if this row is data")
		}
		if c.name == "" {
			return nil, f.Errorf(g.top, "column %d has no name; give it one, or pass --no-header if this row is data, or --skip if it is a title", c.position)
		}
		if twin, ok := names.Find(c.name); ok {
			return nil, f.Errorf(g.top, "columns %d and %d are both named %s; rename one, or pass --no-header if this row is data", g.columns[twin].position, c.position, scan.Show(c.name))
		}
		if err := names.Declare(c.name); err != nil {
			return nil, f.At(g.top, err)
		}
	}
	schema, err := basis.NewSchema(names.List...)
	return schema, f.At(g.top, err)
}

var (
	usualNulls = []string{"", "?", "NULL", `\N`}
	// doubtfulNulls are values too: NA is Namibia, and sodium.
	doubtfulNulls = []string{"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "None"}
)

// separateNulls gives each null of a column a code of its own.
func separateNulls(f *input.File, g *grid, c *column) {
	nulls := f.NullTexts
	if len(nulls) == 0 {
		nulls = usualNulls
		for _, text := range doubtfulNulls {
			if code, ok := c.find(text); ok {
				f.Warnf(g.lineOf(c, int(code)), "%s in column %s is read as a value; --null says which cells are null", scan.Show(text), scan.Show(c.name))
			}
		}
	}
	met := map[uint32]bool{}
	for _, text := range nulls {
		if code, ok := c.find(input.Normalize(text)); ok {
			met[code] = false
		}
	}
	for i, code := range c.Codes {
		if again, null := met[code]; again {
			c.Codes[i] = uint32(len(c.Values))
			c.Values = append(c.Values, c.Values[code])
		} else if null {
			met[code] = true
		}
	}
}
