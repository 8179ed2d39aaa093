package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "roles.basis")
	if err := os.WriteFile(path, []byte("admin -> write, audit\nwrite -> read\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), &out, []string{path}, ""); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`roles( +\d+){7} +0.00, 1.00\n`).MatchString(out.String()) {
		t.Errorf("the report lacks seven times, or calls allocate more than 0 and 1 times:\n%s", out.String())
	}
}
