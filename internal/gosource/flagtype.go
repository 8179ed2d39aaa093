package gosource

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/bits"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/closuregen/closuregen/internal/godecl"
)

// A Type is an integer type of the user's package, with its constants.
type Type struct {
	Options
	Rules  []Rule // those that the package holds
	Source string // where it holds them, in words

	dir       *folder
	pkg       *packages.Package
	flags     godecl.Type     // without the constants
	constants []*flagConstant // in the order of their declarations
}

type flagConstant struct {
	godecl.Constant
	mask                    uint64 // Value, within the width of the type
	inPremise, inConclusion bool
}

func loadFlagType(ctx context.Context, o Options, dir *folder) (*Type, error) {
	if err := dir.syntaxError(); err != nil {
		return nil, err
	}
	declared, file := dir.declared[o.Type], dir.fileOf[o.Type]
	switch {
	case !declared.IsType:
		return nil, fmt.Errorf("%s: %s is already declared, and is not a type", declared.Where, o.Type)
	case file.writtenFor != "":
		return nil, fmt.Errorf("%s: %s is already declared by the output for type %s", declared.Where, o.Type, file.writtenFor)
	case !file.inBuild:
		return nil, fmt.Errorf("%s: type %s is declared %s", declared.Where, o.Type, file.exclusion())
	}
	pkg, err := typeCheck(ctx, dir, o.Tags)
	if err != nil {
		return nil, err
	}
	t := &Type{Options: o, dir: dir, pkg: pkg, flags: godecl.Type{Constraint: file.constraint}}
	named, err := t.lookUp()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", declared.Where, err)
	}
	if err := t.readConstants(named); err != nil {
		return nil, err
	}
	if len(t.constants) == 0 {
		return nil, fmt.Errorf("%s: the package has no constant of type %s", declared.Where, o.Type)
	}
	t.warnOfEnumeration()
	return t, nil
}

// exclusion says why a file is not in the build.
func (f goFile) exclusion() string {
	if strings.HasSuffix(f.path, "_test.go") {
		return "in a test file, which generated code cannot use"
	}
	return fmt.Sprintf("under the build constraint %q, which is not met; see --tags", f.constraint)
}

// lookUp returns the type, if it can take methods and hold bits.
func (t *Type) lookUp() (*types.Named, error) {
	obj, ok := t.pkg.Types.Scope().Lookup(t.Type).(*types.TypeName)
	if !ok {
		return nil, fmt.Errorf("type %s does not load: %w", t.Type, cause(t.pkg, 0))
	}
	named, ok := obj.Type().(*types.Named)
	if !ok || obj.IsAlias() {
		actual := types.TypeString(types.Unalias(obj.Type()), types.RelativeTo(t.pkg.Types))
		return nil, fmt.Errorf("%s is an alias of %s; --type needs a type that the package defines", t.Type, actual)
	}
	basic, ok := named.Underlying().(*types.Basic)
	switch {
	case ok && basic.Kind() == types.Invalid:
		return nil, fmt.Errorf("type %s does not load: %w", t.Type, cause(t.pkg, obj.Pos()))
	case !ok || basic.Info()&types.IsInteger == 0:
		return nil, fmt.Errorf("%s is already declared, and is not an integer type", t.Type)
	case named.TypeParams().Len() > 0:
		return nil, fmt.Errorf("type %s has type parameters, which a flag type cannot have", t.Type)
	}
	t.flags.Underlying = basic.Kind()
	return named, nil
}

func (t *Type) readConstants(named *types.Named) error {
	scope := t.pkg.Types.Scope()
	var found []*types.Const
	for _, name := range scope.Names() {
		if c, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(c.Type(), named) {
			found = append(found, c)
		}
	}
	// Files are parsed side by side, so positions alone do not order them.
	slices.SortFunc(found, func(a, b *types.Const) int {
		p, q := t.pkg.Fset.Position(a.Pos()), t.pkg.Fset.Position(b.Pos())
		return cmp.Or(cmp.Compare(p.Filename, q.Filename), cmp.Compare(p.Offset, q.Offset))
	})
	for _, c := range found {
		file, ok := t.dir.fileOf[c.Name()]
		if !ok {
			continue // cgo's
		}
		if c.Val().Kind() != constant.Int {
			return t.noValue(c)
		}
		value, _ := constant.Uint64Val(c.Val())
		if t.flags.Signed() {
			signed, _ := constant.Int64Val(c.Val())
			value = uint64(signed)
		}
		t.constants = append(t.constants, &flagConstant{
			Constant: godecl.Constant{Name: c.Name(), Value: value, Constraint: file.constraint},
			mask:     value & (math.MaxUint64 >> (64 - t.flags.Bits())),
		})
	}
	return nil
}

func (t *Type) noValue(c *types.Const) error {
	return fmt.Errorf("%s: constant %s has no value: %w", t.dir.declared[c.Name()].Where, c.Name(), cause(t.pkg, c.Pos()))
}

// warnOfEnumeration warns of constants that count 1, 2, 3, since the third is
// taken for the first two together. That can be meant, as in Read, Write, ReadWrite.
func (t *Type) warnOfEnumeration() {
	var counted []*flagConstant
	for _, c := range t.constants {
		if c.Value == uint64(len(counted)+1) {
			counted = append(counted, c)
		} else if c.Value != 0 {
			break
		}
	}
	if len(counted) >= 3 && !t.spelledAsUnion(counted[2].Name) {
		t.warn("%s: the constants of %s count 1, 2, 3, so %s stands for %s|%s; flags need a bit each, as in 1 << iota",
			t.dir.declared[counted[2].Name].Where, t.Type, counted[2].Name, counted[0].Name, counted[1].Name)
	}
}

// spelledAsUnion reports whether the named constant is declared as a | b.
func (t *Type) spelledAsUnion(name string) bool {
	for node := range ast.Preorder(t.dir.fileOf[name].syntax) {
		if spec, ok := node.(*ast.ValueSpec); ok {
			for i, value := range spec.Values {
				if op, ok := ast.Unparen(value).(*ast.BinaryExpr); ok && i < len(spec.Names) && spec.Names[i].Name == name {
					return op.Op == token.OR
				}
			}
		}
	}
	return false
}

// Guarded returns the type with the constants whose change must fail the build.
//
// A constant of an int, uint or uintptr that needs more than 32 bits either
// does not compile on a 32-bit target, or has another value there, as ^uint(0)
// does. That is harmless if no rule uses it, and if it is cut to its low half
// and only concluded. In a premise it would change the closure, so there the
// guard fails on such a target.
func (t *Type) Guarded() *godecl.Type {
	flags := t.flags
	varies := slices.Contains([]types.BasicKind{types.Int, types.Uint, types.Uintptr}, flags.Underlying)
	for _, c := range t.constants {
		fits := c.Value == uint64(uint32(c.Value))
		if flags.Signed() {
			fits = int64(c.Value) == int64(int32(c.Value))
		}
		guard := c.Constant
		if varies && !fits && bits.OnesCount64(c.mask) > 1 && !c.inPremise {
			if !c.inConclusion {
				continue
			}
			guard.Truncated = !flags.Signed()
		}
		flags.Constants = append(flags.Constants, guard)
	}
	return &flags
}
