package output

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/closuregen/closuregen/internal/shutdown"
)

// The test runs itself, as a process that aborts in the middle of a write.
func TestAnAbortLeavesTheFolderAsItWas(t *testing.T) {
	abort := func() error {
		shutdown.Abort()
		os.Exit(3)
		return nil
	}
	switch dir := os.Getenv("ABORT_IN"); os.Getenv("ABORT") {
	case "file":
		t.Fatal(WriteFile(filepath.Join(dir, "new", "deep", "x"), func(io.Writer) error { return abort() }))
	case "update":
		d, u := realDisk, Update{dir: dir, Changes: []Change{{Path: filepath.Join(dir, "old.go"), Action: Replace}}}
		d.sync = func(*os.File) error { return abort() }
		t.Fatal(u.apply(d))
	}
	for _, kind := range []string{"file", "update"} {
		dir := t.TempDir()
		old := filepath.Join(dir, "old.go")
		if err := os.WriteFile(old, []byte("old"), 0o666); err != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(cmd.Environ(), "ABORT="+kind, "ABORT_IN="+dir)
		if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 3 {
			t.Fatalf("%s: %v\n%s", kind, err, out)
		}
		entries, _ := os.ReadDir(dir)
		if data, _ := os.ReadFile(old); len(entries) != 1 || string(data) != "old" {
			t.Errorf("%s: the folder holds %v, and the old file %q", kind, entries, data)
		}
	}
}
