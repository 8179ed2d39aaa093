package main

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func paper(t *testing.T, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if code := run(t.Context(), args, &out, &errs); code != exitOK {
		t.Fatalf("paper %q exits %d: %s", args, code, &errs)
	}
	return out.String(), errs.String()
}

func TestShardsMergeIntoOneReport(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("=rules.basis", []byte("a, b -> c\nc, d -> a\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	// The outputs lie inside --data, where they must not be taken for datasets.
	for out, shard := range map[string]string{"one": "1/2", "two": "2/2"} {
		if _, notes := paper(t, "--data", ".", "--out", out, "--shard", shard, "--quick", "--synthetic", "1", "--sets", "300"); !strings.Contains(notes, "lacks 1 of the run's 2") {
			t.Errorf("a shard does not say that it is one: %s", notes)
		}
	}
	summary, notes := paper(t, "--merge", "one", "--merge", "two", "--out", "all")
	if !strings.Contains(summary, "Direct versions beat classical ones") || notes != "" {
		t.Errorf("merging prints %q and %q", summary, notes)
	}
	text, err := os.ReadFile(filepath.Join("all", "results.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 1+2*18 || rows[1][0] != "'=rules" {
		t.Errorf("results.csv (%v) is:\n%s", err, text)
	}
	for _, name := range []string{"report.html", "speedup.svg"} {
		if text, err := os.ReadFile(filepath.Join("all", name)); err != nil || !strings.Contains(string(text), "=rules") {
			t.Errorf("%s does not name the dataset (%v)", name, err)
		}
	}
}

func TestHelpStatesDefaults(t *testing.T) {
	if help, _ := paper(t, "--help"); !strings.Contains(strings.Join(strings.Fields(help), " "), "as it is drawn (default 0.1)") {
		t.Errorf("the help is:\n%s", help)
	}
}

func TestGenDoesNotImportPlotting(t *testing.T) {
	deps, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../gen").Output()
	if err != nil {
		t.Fatal(err)
	}
	for dep := range strings.FieldsSeq(string(deps)) {
		if strings.HasPrefix(dep, "gonum.org/v1/plot") {
			t.Errorf("cmd/gen imports %s", dep)
		}
	}
}
