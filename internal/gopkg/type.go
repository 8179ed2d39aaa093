// Package gopkg describes the Go package that output goes into, as plain data:
// the names that it declares, and the type that is to get a closure. Package
// gosource fills it in, and the printers read it.
package gopkg

import "go/types"

// A Kind says what the values of a type stand for.
type Kind int

const (
	// Flags is an integer type whose values are sets. Attribute i is bit i.
	Flags Kind = iota
	// Values is a string type or an enum: each value is one attribute.
	// Attribute i is element i of [Type.Distinct].
	Values
)

// A Type is a string or integer type that the user's package declares.
type Type struct {
	Kind       Kind
	Underlying types.BasicKind
	Constraint string // the build constraint of the file that declares the type
	TrimPrefix string // may be left off the names of the constants

	// Constants holds those of the build that was read, in the order of their declarations.
	Constants []Constant
	// Elsewhere holds what other builds must agree with: a constant of Constants
	// once more for each other file that declares it, with that file's constraint.
	Elsewhere []Constant
}

// A Constant is a constant of a [Type].
type Constant struct {
	Name       string
	Value      uint64 // of an integer type; extended by its sign if the type is signed
	Text       string // of a string type
	Constraint string // the build constraint of the file that declares it

	// Truncated says that a 32-bit target may hold the low half of Value, as it does for ^uint(0).
	Truncated bool
	// Unguarded says that the closure does not depend on Value, which varies between targets.
	Unguarded bool
}

// IsFlags reports whether t is a flag type. It may be nil.
func (t *Type) IsFlags() bool { return t != nil && t.Kind == Flags }

// IsValues reports whether t is a string type or an enum. It may be nil.
func (t *Type) IsValues() bool { return t != nil && t.Kind == Values }

// IsString reports whether t is a string type.
func (t *Type) IsString() bool { return t.Underlying == types.String }

// Bits returns the width of an integer type on a 64-bit target.
func (t *Type) Bits() int {
	return 8 * int(types.SizesFor("gc", "amd64").Sizeof(types.Typ[t.Underlying]))
}

// Signed reports whether an integer type has negative values.
func (t *Type) Signed() bool { return types.Typ[t.Underlying].Info()&types.IsUnsigned == 0 }

// Converts reports whether t is a flag type whose values are converted to uint64
// for the kernel. That is right for a signed type too: the sign extends into
// bits that pass through, and the conversion back drops them.
func (t *Type) Converts() bool { return t.IsFlags() && t.Underlying != types.Uint64 }

// Distinct returns the first constant of each value, and for each of
// t.Constants the index of its value among them.
func (t *Type) Distinct() (first []Constant, index []int) {
	seen := map[Constant]int{}
	for _, c := range t.Constants {
		value := Constant{Value: c.Value, Text: c.Text}
		if _, ok := seen[value]; !ok {
			seen[value] = len(first)
			first = append(first, c)
		}
		index = append(index, seen[value])
	}
	return first, index
}
