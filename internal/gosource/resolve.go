// Package gosource reads the Go package that output goes into: the names it
// declares and, for a flag type, its constants and rules.
//
//	//closure:rule Write -> Read
//	type Perm uint16
//
//	const (
//		Read  Perm = 1 << 0
//		Write Perm = 1 << 2
//	)
//
// The closure system of a flag type is over its bits, here Read, an unnamed
// bit 1 that stands in no rule, and Write. So a kernel works on the values as
// they are, and nothing is gathered or scattered at run time.
package gosource

import (
	"context"
	"errors"
	"fmt"

	"github.com/closuregen/closuregen/internal/godecl"
)

// Options say where output goes, and for which type.
type Options struct {
	Dir        string // need not exist
	Type       string // the name of the set type
	Named      bool   // the user gave that name, so the package may declare it
	TrimPrefix string // may be left off the names of constants in rules
	Tags       []string
	RulesFile  string // the name of the input, if the rules are not in the package
	Warn       func(string)
}

func (o Options) warn(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
}

// Read returns what the package in o.Dir declares, and o.Type if it is among that.
func Read(ctx context.Context, o Options) (godecl.Package, *Type, error) {
	dir, err := readFolder(o.Dir, o.Type, o.Tags)
	if err != nil {
		return godecl.Package{}, nil, err
	}
	var typ *Type
	_, declared := dir.declared[o.Type]
	switch {
	case declared && o.Named:
		typ, err = readType(ctx, o, dir)
	case o.RulesFile == "" && !o.Named:
		err = errors.New("give an input, or a flag type with --type")
	case o.RulesFile == "":
		err = dir.missingType(o.Type)
	case o.TrimPrefix != "":
		err = fmt.Errorf("--trimprefix is for the constants of a flag type, but %w", dir.missingType(o.Type))
	case o.Named:
		err = dir.syntaxError() // which may hide the declaration of the type
	}
	return godecl.Package{Name: dir.pkg, Declared: dir.declared, Cgo: dir.usesCgo()}, typ, err
}

// readType returns the type with its rules.
func readType(ctx context.Context, o Options, dir *folder) (*Type, error) {
	t, err := loadFlagType(ctx, o, dir)
	if err != nil {
		return nil, err
	}
	if t.Rules, err = t.commentRules(); err != nil {
		return nil, err
	}
	t.Source = fmt.Sprintf("the %s comments of type %s", directive, o.Type)
	switch {
	case o.RulesFile != "" && len(t.Rules) > 0:
		o.warn("%s: the rules come from %s, so the %s comments of %s are not used", t.Rules[0].Where, o.RulesFile, directive, o.Type)
	case o.RulesFile == "" && len(t.Rules) == 0:
		return nil, fmt.Errorf("%s: type %s has no rules; write \"%s A -> B\" above it, or name a file of rules", dir.declared[o.Type].Where, o.Type, directive)
	}
	return t, nil
}
