package harness_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/closuregen/closuregen/internal/harness"
	"github.com/closuregen/closuregen/internal/harness/harnesstest"
)

func TestAProgramOf32BitsRuns(t *testing.T) {
	o := harnesstest.For(t, "386")
	o.Files = []harness.File{{Name: "size/main.go", Data: []byte("package main\nimport \"os\"\nfunc main() { os.Stdout.Write([]byte{32 << (^uint(0) >> 63)}) }\n")}}
	m, err := harness.Write(nil, o)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = m.Remove() }()
	out, err := m.Go(t.Context(), "run", "./size")
	if err != nil || len(out) != 1 || out[0] != 32 {
		t.Errorf("a uint has %v bits (%v)", out, err)
	}
}

func TestRunnerWithoutQemu(t *testing.T) {
	t.Setenv("PATH", "")
	runner, err := harness.Runner(t.Context(), runtime.GOARCH)
	if runner != nil || err != nil {
		t.Errorf("this machine's own programs need %q (%v)", runner, err)
	}
	_, err = harness.Runner(t.Context(), "mipsle")
	if !errors.Is(err, harness.ErrCannotRun) || !strings.Contains(err.Error(), "qemu-mipsel") {
		t.Errorf("got %v, want advice to install qemu", err)
	}
}
