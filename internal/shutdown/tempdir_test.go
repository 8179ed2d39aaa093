package shutdown

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestTempDirGoesEitherWay(t *testing.T) {
	for _, aborted := range []bool{false, true} {
		dir, remove, err := TempDir()
		if err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, "file"), nil, 0o666); err != nil {
			t.Fatal(err)
		}
		if aborted {
			Abort()
			protected.Unlock()
		} else if err := remove(); err != nil {
			t.Fatal(err)
		}
		if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("aborted: %v; the folder is still there (%v)", aborted, err)
		}
	}
}
