package tables

import (
	"slices"
	"strings"

	"github.com/closuregen/closuregen/internal/dataset"
	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/scan"
)

// A column gives equal cells one code.
type column struct {
	dataset.Column
	name     string
	position int // in the file, from 1

	// The codes by text, as written and as normalized. Most cells fit in a
	// word, and looking one up so need not fetch an earlier cell from memory.
	short map[uint64]uint32
	long  map[string]uint32
}

func newColumn(name string, position, records int) *column {
	c := &column{name: input.Normalize(scan.Trim(name)), position: position, short: map[uint64]uint32{}, long: map[string]uint32{}}
	c.Codes = make([]uint32, 0, records)
	return c
}

// packed returns a 1 followed by the bytes of a cell, or 0 if they do not fit.
func packed(cell string) uint64 {
	if len(cell) > 7 {
		return 0
	}
	key := uint64(1)
	for i := range len(cell) {
		key = key<<8 | uint64(cell[i])
	}
	return key
}

func (c *column) find(cell string) (code uint32, ok bool) {
	if key := packed(cell); key != 0 {
		code, ok = c.short[key]
	} else {
		code, ok = c.long[cell]
	}
	return code, ok
}

func (c *column) has(cell string) bool { _, ok := c.find(cell); return ok }

// code returns the code of a cell, which is a new one if no equal cell came before.
func (c *column) code(cell string) uint32 {
	code, ok := c.find(cell)
	if ok {
		return code
	}
	if normal := input.Normalize(cell); normal != cell {
		code, ok = c.find(normal)
		if !ok {
			code = c.newValue(normal)
		}
		c.remember(cell, code)
		return code
	}
	return c.newValue(cell)
}

func (c *column) newValue(cell string) uint32 {
	code := uint32(len(c.Values))
	c.Values = append(c.Values, cell)
	c.remember(cell, code)
	return code
}

func (c *column) remember(cell string, code uint32) {
	if key := packed(cell); key != 0 {
		c.short[key] = code
	} else {
		c.long[cell] = code
	}
}

func (c *column) isBlank() bool { return c.every(func(value string) bool { return value == "" }) }

// every reports whether every cell passes the test.
func (c *column) every(test func(string) bool) bool { return c.firstNot(test) < 0 }

// firstNot returns the code of the first cell that fails the test, or -1.
func (c *column) firstNot(test func(string) bool) int {
	return slices.IndexFunc(c.Values, func(value string) bool { return !test(value) })
}

// detach copies the values out of the file's text, so that it can be freed.
func (c *column) detach() {
	c.short, c.long = nil, nil
	all := strings.Join(c.Values, "")
	if len(c.Values) == 1 {
		all = strings.Clone(all)
	}
	for i, value := range c.Values {
		c.Values[i], all = all[:len(value)], all[len(value):]
	}
}
