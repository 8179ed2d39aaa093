package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestInfoKeepsItsJSONKeys(t *testing.T) {
	t.Parallel()
	input := filepath.Join(t.TempDir(), "x.basis")
	if err := os.WriteFile(input, []byte("a -> b\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(mustGen(t, "info", input, "--json")), &object); err != nil {
		t.Fatal(err)
	}
	for key := range strings.FieldsSeq("format records rules objects attributes cdub cdub_unit d dg predicted kernel batch table_bytes reason omitted") {
		if object[key] == nil {
			t.Errorf("the key %q is gone", key)
		}
	}
}
