package api

import (
	"fmt"
	"slices"
	"strings"

	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/gotext"
)

// An Attribute is what the API says of one attribute.
type Attribute struct {
	Name      string
	ID        string
	Word, Bit int
	Comment   string // the name, unless the identifier spells it
	Label     string // the name as a list shows it, if that is in quotes
}

// Attributes returns the attributes, in order.
func (p *Printer) Attributes() []Attribute {
	names := p.Schema.Names()
	list := make([]Attribute, len(names))
	for i, id := range p.Names.attributes(names) {
		a := Attribute{Name: names[i], ID: p.marked(id), Word: i / 64, Bit: i % 64}
		if !strings.HasSuffix(id, gotext.UpperFirst(a.Name)) {
			a.Comment = gotext.CommentLabel(a.Name)
		}
		if label := gotext.Label(a.Name); label != a.Name {
			a.Label = label
		}
		list[i] = a
	}
	return list
}

// HasLabels reports whether some name is quoted in a list.
func (p *Printer) HasLabels() bool {
	return slices.ContainsFunc(p.Attributes(), func(a Attribute) bool { return a.Label != "" })
}

// AllWords returns the words of the set of all attributes, for a literal.
func (p *Printer) AllWords() string { return inRows("%#x", words.Full(p.Attrs()), 4) }

// ByName returns the attributes in the order of their names, for a literal.
func (p *Printer) ByName() string {
	var order []int
	for _, name := range slices.Sorted(slices.Values(p.Schema.Names())) {
		i, _ := p.Schema.Index(name)
		order = append(order, i)
	}
	return inRows("%d", order, 16)
}

// inRows formats the elements of a literal in lines of the given length, unless they fit in one.
func inRows[T any](format string, values []T, length int) string {
	var rows []string
	for row := range slices.Chunk(values, length) {
		list := make([]string, len(row))
		for i, v := range row {
			list[i] = fmt.Sprintf(format, v)
		}
		rows = append(rows, strings.Join(list, ", "))
	}
	if len(rows) <= 1 {
		return strings.Join(rows, "")
	}
	return "\n" + strings.Join(rows, ",\n") + ",\n"
}
