package output

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/closuregen/closuregen/internal/shutdown"
)

// A disk holds the operations that tests make fail.
type disk struct {
	sync   func(*os.File) error
	link   func(from, to string) error
	rename func(from, to string) error
}

var realDisk = disk{sync: (*os.File).Sync, link: os.Link, rename: os.Rename}

// A move is a change that is ready to be made, and undone, by renames alone.
// Those need no free space.
type move struct {
	Change
	fresh  string // the hidden file with the new content
	backup string // the hidden name of the old content
}

// transact makes all of the changes or none.
func (d disk) transact(changes []Change) error {
	moves := make([]move, len(changes))
	for i, c := range changes {
		moves[i] = move{Change: c, fresh: hide(c.Path), backup: hide(c.Path)}
	}
	discardHidden := func() {
		for _, m := range moves {
			discard(m.fresh, m.backup)
		}
	}
	forget := shutdown.OnAbort(discardHidden)
	defer forget()
	defer discardHidden()
	for _, m := range moves {
		if err := d.prepare(m); err != nil {
			return describe("write", m.Path, err)
		}
	}
	return shutdown.Protect(func() error { return d.commit(moves) })
}

func (d disk) prepare(m move) error {
	switch m.Action {
	case Remove:
		return nil
	case Replace, Retire:
		if err := d.backUp(m.backup, m.Path); err != nil {
			return err
		}
	}
	return d.stage(m.fresh, m.Path, writing(m.data))
}

// backUp gives the content of path a second, hidden name.
func (d disk) backUp(hidden, path string) error {
	if shutdown.Protect(func() error { return d.link(path, hidden) }) == nil {
		return nil
	}
	// Not every file system has hard links.
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return d.stage(hidden, path, writing(old))
}

// commit makes moves that are prepared, all or none.
func (d disk) commit(moves []move) error {
	for i, m := range moves {
		from, to := m.fresh, m.Path
		if m.Action == Remove {
			from, to = m.Path, m.backup
		}
		if err := d.rename(from, to); err != nil {
			return errors.Join(describe("write", m.Path, err), d.undo(moves[:i]))
		}
	}
	return nil
}

// undo takes back moves that were made, the last first.
func (d disk) undo(moves []move) error {
	var errs []error
	for i, m := range slices.Backward(moves) {
		if m.Action == Create {
			if err := os.Remove(m.Path); err != nil {
				errs = append(errs, describe("remove", m.Path, err))
			}
		} else if err := d.rename(m.backup, m.Path); err != nil {
			errs = append(errs, describe("restore", m.Path+" from "+m.backup, err))
			moves[i].backup = "" // the only copy must stay
		}
	}
	return errors.Join(errs...)
}

// stage puts what write gives in a new hidden file, with the permissions of
// path if that exists. The caller discards the file if it is not used.
func (d disk) stage(hidden, path string, write func(io.Writer) error) error {
	var f *os.File
	err := shutdown.Protect(func() (err error) {
		f, err = os.OpenFile(hidden, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
	if err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil {
		_ = f.Chmod(info.Mode().Perm()) // not every file system has permissions
	}
	if err = write(f); err == nil {
		err = d.sync(f)
	}
	return errors.Join(err, f.Close())
}

func writing(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

const hiddenSuffix = ".closuregen-tmp"

// hide returns a new name beside path that the go command ignores.
func hide(path string) string {
	dir, name := filepath.Split(path)
	return filepath.Join(dir, "."+name+"."+rand.Text()[:10]+hiddenSuffix)
}

// hiddenFor returns the name from which hide made the given one, if it did.
func hiddenFor(hidden string) (string, bool) {
	rest, ok := strings.CutSuffix(hidden, hiddenSuffix)
	if !ok {
		return "", false
	}
	return strings.CutPrefix(strings.TrimSuffix(rest, filepath.Ext(rest)), ".")
}

// discard removes hidden files and empty folders. One that stays does no harm.
func discard(paths ...string) {
	for _, path := range paths {
		if path != "" {
			_ = os.Remove(path)
		}
	}
}

// describe words err in terms of the path that the user knows, not a hidden one.
func describe(verb, path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
