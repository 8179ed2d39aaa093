// Package output writes files so that a failure never damages earlier output.
//
// New content goes to hidden files beside its place and is synced to the disk.
// Only when all of it is there does each file take its place, by a rename; if
// a rename fails, those before it are undone. A kill between two renames is the
// one way to be left with some old and some new files. Each of them is whole,
// and the stamp that package templates prints keeps such a mix from compiling.
package output

import (
	"bytes"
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

// A File is the content that a name in a folder should have.
type File struct {
	Name string
	Data []byte
}

// An Owner decides from its name and first bytes whether a file comes from an
// earlier run for the same output. It returns nil if so, and else says whose
// the file is, in words that can follow the name of the file.
type Owner func(name string, head []byte) error

// headBytes is how much of a file an Owner sees.
const headBytes = 4096

// An Action is what an Update does to a file.
type Action int

// The actions.
const (
	Create Action = iota
	Replace
	Remove
	Retire // remove by way of a placeholder; see [Update.Retire]
)

// A Change is an action on one file.
type Change struct {
	Path   string
	Action Action
	data   []byte
}

// An Update is what it takes to make a folder hold the wanted files.
type Update struct {
	// Changes is empty if the folder is up to date. Removals come first.
	Changes []Change

	dir       string
	leftovers []string // placeholders, and hidden files of a run that was killed
}

// Compare works out, without writing, how to make dir hold files and nothing
// else of their owner. It fails if a file of someone else is in the way.
// Line ends do not count as a difference, since Git may change them.
func Compare(dir string, files []File, owner Owner) (*Update, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, describe("read the folder", dir, err)
	}
	u := &Update{dir: dir}
	ours := make(map[string]bool)
	for _, f := range files {
		ours[f.Name] = true
	}
	for _, entry := range entries {
		name := entry.Name()
		if ours[name] || !isSource(name) {
			continue
		}
		// A file that cannot be read is not known to be ours, so it stays.
		path := filepath.Join(dir, name)
		head, err := claim(path, name, owner)
		switch {
		case err != nil:
			continue
		case isPlaceholder(head):
			u.leftovers = append(u.leftovers, path)
		default:
			u.Changes = append(u.Changes, Change{Path: path, Action: Remove})
		}
		ours[name] = true
	}
	for _, f := range files {
		if err := u.want(f, owner); err != nil {
			return nil, err
		}
	}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		name, hidden := hiddenFor(entry.Name())
		if !hidden {
			continue
		}
		if _, err := claim(path, name, owner); err == nil || ours[name] {
			u.leftovers = append(u.leftovers, path)
		}
	}
	return u, nil
}

// want adds the change, if any, that gives f its content.
func (u *Update) want(f File, owner Owner) error {
	path := filepath.Join(u.dir, f.Name)
	_, err := claim(path, f.Name, owner)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		u.Changes = append(u.Changes, Change{Path: path, Action: Create, data: f.Data})
		return nil
	case err != nil:
		return fmt.Errorf("will not replace %s: %w", path, err)
	}
	old, err := os.ReadFile(path)
	if err != nil {
		return describe("read", path, err)
	}
	if !bytes.Equal(old, f.Data) && !bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), f.Data) {
		u.Changes = append(u.Changes, Change{Path: path, Action: Replace, data: f.Data})
	}
	return nil
}

// isSource reports whether the go command would read a file of this name.
// Backups such as x.go.orig or _x.go carry our header, but are the user's.
func isSource(name string) bool {
	return slices.Contains([]string{".go", ".s"}, filepath.Ext(name)) &&
		!strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "_")
}

// claim returns the head of the file at path if that, written under the given name, is the owner's.
func claim(path, name string, owner Owner) ([]byte, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	head, err := io.ReadAll(io.LimitReader(f, headBytes))
	if err := errors.Join(err, f.Close()); err != nil {
		return nil, err
	}
	return head, owner(name, head)
}

// Apply makes the changes, all or none, and creates the folder if need be.
func (u *Update) Apply() error { return u.apply(realDisk) }

func (u *Update) apply(d disk) error {
	discard(u.leftovers...)
	return inFolder(u.dir, func() error { return d.transact(u.Changes) })
}

// inFolder creates dir and its parents, and runs fill. Unless that succeeds, the
// folders that were missing go again.
func inFolder(dir string, fill func() error) error {
	var missing []string // the innermost first
	for d := filepath.Clean(dir); d != filepath.Dir(d); d = filepath.Dir(d) {
		if _, err := os.Lstat(d); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, d)
	}
	forget := shutdown.OnAbort(func() { discard(missing...) })
	defer forget()
	err := shutdown.Protect(func() error { return os.MkdirAll(dir, 0o777) })
	if err != nil {
		err = describe("create the folder", dir, err)
	} else {
		err = fill()
	}
	if err != nil {
		discard(missing...)
	}
	return err
}
