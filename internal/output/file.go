package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/closuregen/closuregen/internal/shutdown"
)

// WriteFile makes the file at path hold what write gives, or leaves it as it
// was. It creates missing folders and follows a symbolic link. A device or a
// pipe, which has no content to protect, is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return writeDirectly(path, write)
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	return inFolder(filepath.Dir(target), func() error {
		fresh := hide(target)
		forget := shutdown.OnAbort(func() { discard(fresh) })
		defer forget()
		err := realDisk.stage(fresh, target, write)
		if err == nil {
			err = shutdown.Protect(func() error { return realDisk.rename(fresh, target) })
		}
		if err != nil {
			discard(fresh)
			return describe("write", path, err)
		}
		return nil
	})
}

func writeDirectly(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		err = errors.Join(write(f), f.Close())
	}
	if err != nil {
		return describe("write", path, err)
	}
	return nil
}
