// Package input holds what all readers share: the options and limits under
// which a file is read, its faults and warnings, and the result.
package input

import (
	"fmt"

	"github.com/closuregen/closuregen/internal/dataset"
	"github.com/closuregen/closuregen/runtime/basis"
)

// An Input is what a file holds. Exactly one of Basis, Context and Table is set.
type Input struct {
	Name   string // as given to Read
	Format string // one of InputFormats

	Basis   *basis.Basis
	Context *dataset.Context
	Table   *dataset.Table

	// As is AsFD or AsNominal for a Table, AsBinary for a Context that was
	// read from a table, and empty otherwise.
	As As

	// Comments are the comment lines at the top of a basis file, without
	// their "#". They carry its credit into generated code.
	Comments []string

	FirstLines []int // where each attribute is first named, in the text form
}

// Where returns the place that first names an attribute: file:line for the
// text form, and else the file.
func (in *Input) Where(attribute int) string {
	if attribute < len(in.FirstLines) {
		return fmt.Sprintf("%s:%d", in.Name, in.FirstLines[attribute])
	}
	return in.Name
}

// Schema returns the attributes of a basis or context, or the columns of a table.
func (in *Input) Schema() *basis.Schema {
	switch {
	case in.Basis != nil:
		return in.Basis.Schema
	case in.Context != nil:
		return in.Context.Schema
	}
	return in.Table.Schema
}
