package gosource_test

import (
	"slices"
	"strings"
	"testing"


	"github.com/closuregen/closuregen/internal/godecl"
)

func TestTypesThatHoldNoFlags(t *testing.T) {
	t.Parallel()
	const file = "-- p.go --\npackage p\n"
	checkRefusals(t, []refusal{
		{archive: file + "var Perm int", want: "p.go:2: Perm is already declared, and is not a type"},
		{archive: file + "type Perm string", want: "p.go:2: Perm is already declared, and is not an integer type"},
		{archive: file + "type Perm = mode\ntype mode int", want: "p.go:2: Perm is an alias of mode"},
		{archive: file + "type Perm[T any] int", want: "p.go:2: type Perm has type parameters"},
		{archive: file + "type Perm missing", want: "p.go:2: type Perm does not load: undefined: missing"},
		{archive: file + "type Perm int\nconst A = 1", want: "p.go:2: the package has no constant of type Perm"},
		{archive: "-- p_test.go --\npackage p\ntype Perm int", want: "p_test.go:2: type Perm is declared in a test file"},
		{archive: "-- p.go --\n//go:build pro\npackage p\ntype Perm int", want: `constraint "pro", which is not met; see --tags`},
	})
}

func TestEnumerationsGetAWarning(t *testing.T) {
	t.Parallel()
	for constants, warns := range map[string]bool{
		"None Perm = iota; A; B; C":    true,
		"A Perm = 1 << iota; B; C":     false,
		"A, B Perm = 1, 2; AB = A | B": false,
	} {
		var warning string
		dir := newModule(t, "-- p.go --\npackage p\n//closure:rule A -> B\ntype Perm int\nconst ("+constants+")")
		if _, err := resolve(t, Options{Dir: dir, Type: "Perm", Warn: func(w string) { warning = w }}, ""); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(warning, "C stands for A|B") != warns || (warning != "") != warns {
			t.Errorf("%s: warning %q", constants, warning)
		}
	}
}

func TestGuardsOfMasksThatVaryWithTheTarget(t *testing.T) {
	t.Parallel()
	dir := newModule(t, `-- p.go --
package p

//closure:rule One -> Concluded
//closure:rule Required -> One
type Perm uintptr

const One, Concluded, Required, Unused Perm = 1, ^Perm(0), ^Perm(1), ^Perm(2)
`)
	result, err := resolve(t, Options{Dir: dir, Type: "Perm"}, "")
	if err != nil {
		t.Fatal(err)
	}
	want := []godecl.Constant{{Name: "One", Value: 1}, {Name: "Concluded", Value: 1<<64 - 1, Truncated: true}, {Name: "Required", Value: 1<<64 - 2}}
	if !slices.Equal(result.Spec.UserType.Constants, want) {
		t.Errorf("guards %+v, want %+v", result.Spec.UserType.Constants, want)
	}
}
