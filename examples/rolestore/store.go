package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/bits-and-blooms/bitset"

	"github.com/closuregen/closuregen/runtime/basis"
	"github.com/closuregen/closuregen/runtime/compiled"
	"github.com/closuregen/closuregen/runtime/rulefile"
)

// A Store knows what each role grants. Any number of goroutines may ask it,
// without a lock, while one reloads it.
type Store struct {
	path    string
	text    []byte // of the file when it was last read, good or bad
	current atomic.Pointer[roles]
}

// roles is one version of the file. Bit positions change between versions, so
// the names and the operator are replaced together.
type roles struct {
	schema   *basis.Schema
	operator *compiled.Operator
}

// Open reads a file of rules in any format.
func Open(ctx context.Context, path string) (*Store, error) {
	s := &Store{path: path}
	if err := s.reload(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Watch reloads the file at each interval until ctx ends. If that fails, the old
// roles stay. Replace the file by a rename, so that it is never read half written.
func (s *Store) Watch(ctx context.Context, interval time.Duration, report func(error)) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		if err := s.reload(ctx); err != nil {
			report(err)
		}
	}
}

func (s *Store) reload(ctx context.Context) error {
	text, err := os.ReadFile(s.path)
	if err != nil {
		return err
	}
	if s.current.Load() != nil && bytes.Equal(text, s.text) {
		return nil
	}
	s.text = text
	rules, err := rulefile.Read(namedReader{bytes.NewReader(text), s.path})
	if err != nil {
		return err
	}
	operator, err := compiled.New(ctx, rules)
	if err != nil {
		return err
	}
	s.current.Store(&roles{schema: rules.Schema, operator: operator})
	return nil
}

// A namedReader gives rulefile the file's name, for its messages and its extension.
type namedReader struct {
	io.Reader
	name string
}

func (r namedReader) Name() string { return r.name }

// Allows reports whether the roles that are held grant all that is wanted. A
// name that the file does not have grants nothing, and is never granted.
func (s *Store) Allows(held, wanted []string) bool {
	r := s.current.Load()
	want, err := r.schema.Set(wanted...)
	if err != nil {
		return false
	}
	have := bitset.New(uint(r.schema.Len()))
	for _, name := range held {
		if i, known := r.schema.Index(name); known {
			have.Set(uint(i))
		}
	}
	return r.operator.Implies(have, want)
}
