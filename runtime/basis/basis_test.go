package basis_test

import (
	"strings"
	"testing"

	"github.com/bits-and-blooms/bitset"

	"github.com/closuregen/closuregen/runtime/basis"
)

func TestFailedAddChangesNothing(t *testing.T) {
	b := &basis.Basis{Schema: newSchema(t, "a")}
	known, unknown := []string{"a"}, []string{"z"}
	if b.Add(known, unknown) == nil || b.Add(unknown, known) == nil || len(b.Implications) != 0 {
		t.Errorf("an unknown name was taken: %v", b.Implications)
	}
}

func TestAddNeedsASchema(t *testing.T) {
	var b basis.Basis
	if b.Add([]string{"a"}, []string{"b"}) == nil {
		t.Error("a basis without a schema took a rule")
	}
}

func TestValidate(t *testing.T) {
	empty := bitset.New(0)
	with := func(premise, conclusion *bitset.BitSet) *basis.Basis {
		return &basis.Basis{Schema: newSchema(t, "a", "b"), Implications: []basis.Implication{{Premise: premise, Conclusion: conclusion}}}
	}
	if err := with(empty, bitset.New(500).Set(1)).Validate(); err != nil {
		t.Errorf("a valid basis gives %v", err)
	}
	for _, c := range []struct {
		basis *basis.Basis
		want  string
	}{
		{nil, "no schema"},
		{&basis.Basis{}, "no schema"},
		{with(nil, empty), "nil set"},
		{with(empty, nil), "nil set"},
		{with(bitset.New(0).Set(2), empty), "bit 2"},
		{with(empty, bitset.New(0).Set(64)), "bit 64"},
	} {
		if err := c.basis.Validate(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
