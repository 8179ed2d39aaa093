package shutdown

import (
	"os"
	"path/filepath"
	"time"
)

// TempDir makes a temporary folder, and returns its absolute path. It goes when
// remove is called, or on [Abort].
func TempDir() (dir string, remove func() error, err error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", nil, err
	}
	var forget func()
	err = Protect(func() error {
		dir, err = os.MkdirTemp(parent, "closuregen-")
		if err == nil {
			forget = OnAbort(func() { _ = removeAll(dir) })
		}
		return err
	})
	if err != nil {
		return "", nil, err
	}
	return dir, func() error {
		defer forget()
		return removeAll(dir)
	}, nil
}

// removeAll tries more than once, since a process that is about to end may still add a file.
func removeAll(dir string) error {
	const retries, pause = 3, 20 * time.Millisecond
	err := os.RemoveAll(dir)
	for try := 0; err != nil && try < retries; try++ {
		time.Sleep(pause)
		err = os.RemoveAll(dir)
	}
	return err
}
