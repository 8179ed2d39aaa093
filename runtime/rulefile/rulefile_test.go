package rulefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/closuregen/closuregen/runtime/basis"
)

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"a -> b\nc\n":        `rules:2: "c" has no arrow`,
		"java -> C#\n":       "rules:1: the # after",
		"zip,city\n20,Oslo":  "data in the csv format, not rules",
		"B\n\n1\n1\no\na\nX": "data in the cxt format, not rules",
		"":                   "rules: the file is empty",
	} {
		if b, err := Read(strings.NewReader(text)); b != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want an error with %q", text, b, err, want)
		}
	}
}

func TestAFileIsNamedInMessages(t *testing.T) {
	path := filepath.Join(t.TempDir(), "roles.basis")
	if err := os.WriteFile(path, []byte("admin"), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	if _, err := Read(f); err == nil || !strings.HasPrefix(err.Error(), path+":1: ") {
		t.Errorf("error %v, want one at %s:1", err, path)
	}
}

func TestTheErrorOfAReaderIsKept(t *testing.T) {
	r := io.MultiReader(strings.NewReader("a -> b\n"), iotest.ErrReader(os.ErrDeadlineExceeded))
	if _, err := Read(r); !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("error %v, want that of the reader", err)
	}
}

func TestWriteRefusesWhatWouldNotReadBack(t *testing.T) {
	for _, name := range []string{"e\u0301", "\xff"} {
		schema, err := basis.NewSchema(name)
		if err != nil {
			t.Fatal(err)
		}
		if err := Write(io.Discard, &basis.Basis{Schema: schema}); err == nil {
			t.Errorf("%q is written", name)
		}
	}
	if err := Write(io.Discard, nil); err == nil {
		t.Error("no basis is written")
	}
}

func TestEveryFormatOfRulesIsRead(t *testing.T) {
	for text, form := range map[string]string{
		"admin -> write -> read":                          "",
		`{"admin": ["write"], "write": ["read"]}`:         "",
		"admin: [write]\nwrite: [read]":                   "",
		"[features]\nadmin = ['write']\nwrite = ['read']": "",
		"digraph { admin -> write -> read }":              "",
		"g, admin, write\ng, write, read":                 "",
		"p, read, data\ng, admin, write\ng, write, read":  "casbin",
		"role,implies\nadmin,write\nwrite,read":           "edges",
	} {
		b, err := Options{Format: form}.Read(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := Write(&got, b); err != nil || got.String() != "attributes: admin, write, read\nadmin -> write\nwrite -> read\n" {
			t.Errorf("%q reads as %q, %v", text, &got, err)
		}
	}
}
