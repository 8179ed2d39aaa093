package api

import (
	"fmt"
	"slices"
	"strings"
)

// With is a set of the parts of the API that are printed only on request.
type With uint

// The parts, in the order of their names below.
const (
	Into With = 1 << iota
	Reduce
	Remove
	Dependents
	Why
	Lookup
	Iter
	Text

	All With = 1<<iota - 1
)

var partNames = []string{"into", "reduce", "remove", "dependents", "why", "lookup", "iter", "text"}

// ParseWith returns the named parts. The name "all" stands for every one.
func ParseWith(names ...string) (w With, err error) {
	for _, name := range names {
		i := slices.Index(partNames, name)
		switch {
		case name == "all":
			w = All
		case i < 0:
			return 0, fmt.Errorf("%q is no part of the API; choose from %s, or all", name, strings.Join(partNames, ", "))
		default:
			w |= 1 << i
		}
	}
	return w, nil
}

// Has reports whether w holds any of the given parts.
func (w With) Has(parts With) bool { return w&parts != 0 }

// String returns w as --with takes it.
func (w With) String() string {
	if w == All {
		return "all"
	}
	var names []string
	for i, name := range partNames {
		if w.Has(1 << i) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}
