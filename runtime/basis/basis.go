// Package basis holds the vocabulary of closure systems: a [Schema] names the
// attributes, an [Implication] says that some attributes bring others with
// them, and a [Basis] is a list of implications. Sets of attributes are
// [bitset.BitSet] values in which bit i stands for attribute i.
package basis

import (
	"errors"
	"fmt"

	"github.com/bits-and-blooms/bitset"
)

// An Implication says that a set holding all of Premise also holds all of
// Conclusion. Either may be empty; neither may be nil.
type Implication struct {
	Premise, Conclusion *bitset.BitSet
}

// A Basis is a list of implications over a schema. It need not be minimal,
// direct or ordered, and may hold duplicates.
type Basis struct {
	Schema       *Schema
	Implications []Implication
}

var errNoSchema = errors.New("the basis has no schema")

// Add appends the implication premise -> conclusion, given by attribute names.
// It fails, and leaves b as it was, on a name that the schema does not have.
func (b *Basis) Add(premise, conclusion []string) error {
	if b.Schema == nil {
		return errNoSchema
	}
	p, err := b.Schema.Set(premise...)
	if err != nil {
		return err
	}
	c, err := b.Schema.Set(conclusion...)
	if err != nil {
		return err
	}
	b.Implications = append(b.Implications, Implication{Premise: p, Conclusion: c})
	return nil
}

// Validate reports the first defect of a basis that was put together field by
// field: no schema, a nil set, or a bit that is no attribute of the schema.
func (b *Basis) Validate() error {
	if b == nil || b.Schema == nil {
		return errNoSchema
	}
	for i, imp := range b.Implications {
		for _, set := range []*bitset.BitSet{imp.Premise, imp.Conclusion} {
			if set == nil {
				return fmt.Errorf("implication %d has a nil set", i)
			}
			if bit, ok := set.NextSet(uint(b.Schema.Len())); ok {
				return fmt.Errorf("implication %d holds bit %d, but the schema has %d attributes", i, bit, b.Schema.Len())
			}
		}
	}
	return nil
}
