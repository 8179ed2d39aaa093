package templates

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/synthetic"
	"github.com/closuregen/closuregen/internal/words"
)

func TestEncodeSet(t *testing.T) {
	for want, set := range map[string]words.Set{"0": words.New(200), "11,2:2": words.New(200, 0, 4, 129), "1:1": words.New(65, 64)} {
		if got := encodeSet(set); got != want {
			t.Errorf("%#x is encoded as %s, want %s", set, got, want)
		}
	}
}

func TestEmittedTestIsCompact(t *testing.T) {
	const rules = 10_000
	system := mine.FromBasis(synthetic.Random(256, rules, 1))
	oracle, err := OracleOf(context.Background(), system)
	if err != nil {
		t.Fatal(err)
	}
	spec := Spec{Schema: system.Schema(), Test: oracle}
	test, err := printTest(spec, newNaming(spec))
	if err != nil || len(test.Text) > 60*rules {
		t.Errorf("%d bytes for %d rules, error %v", len(test.Text), rules, err)
	}
}

// Each type has one fault, which its emitted test must find.
func TestEmittedTestFindsFaults(t *testing.T) {
	t.Parallel()
	m := newScratchModule(t)
	rules := synthetic.Random(24, 12, 1)
	fewer := *rules
	fewer.Implications = rules.Implications[1:]
	rows := synthetic.Context(30, 20, 0.5, 1)
	fewerRows := *rows
	fewerRows.Rows = rows.Rows[1:]
	chain := mine.FromBasis(synthetic.Chain(20))

	var wants []string
	for _, c := range []struct {
		typ, subtest     string
		compiled, source *mine.System
		old, new         string // an edit to the API
	}{
		{"Rule", "single", mine.FromBasis(&fewer), mine.FromBasis(rules), "", ""},
		{"Row", "single", mine.FromContext(&fewerRows), mine.FromContext(rows), "", ""},
		{"Past", "single", chain, chain, "closurePastClose(x)", "closurePastClose(x) & PastAllAttrs"},
		{"Tail", "batch", chain, chain, "\tclosureTailBatch(", "\tif len(src) == 513 {\nsrc = src[:512]\n}\nclosureTailBatch("},
		{"Place", "batch", chain, chain, "\tclosurePlaceBatch(", "\tclear(dst[:len(src)])\nclosurePlaceBatch("},
		{"Over", "batch", chain, chain, "\tclosureOverBatch(", "\tclear(dst[len(src):])\nclosureOverBatch("},
		{"Short", "short_dst", chain, chain, "len(dst) < len(src)", "false"},
	} {
		spec := specOf(t, c.compiled, quickKernel)
		spec.Type, spec.Test = c.typ, specOf(t, c.source, quickKernel).Test
		files := mustRender(t, spec)
		files[0].Data = bytes.Replace(files[0].Data, []byte(c.old), []byte(c.new), 1)
		m.write("p", files...)
		wants = append(wants, "FAIL: Test"+c.typ+"Closure/"+c.subtest)
	}
	out, _ := m.run("test", "-vet=off", "-run=^Test", "./p")
	for _, want := range wants {
		if !strings.Contains(out, want) {
			t.Errorf("go test does not say %s", want)
		}
	}
	if t.Failed() {
		t.Log(out)
	}
}
