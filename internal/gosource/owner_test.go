package gosource_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/closuregen/closuregen/internal/gosource"
)

func TestWhichRulesBelongToAType(t *testing.T) {
	t.Parallel()
	dir := newModule(t, `
-- a.go --
package p

//closure:rule Admin -> Write // cut off by the blank line

// Perm is documented with an example:
//
//	//closure:rule Read -> Admin
//
// closure:rule lines say what implies what.
//
//closure:rule Write -> Read; Read, Write -> Audit # two at once
type Perm uint16

const Read, Write, Audit, Admin Perm = 1, 2, 4, 8

//closure:rule Safe -> Fast
type Mode int

//closure:rule Fast -> Safe
const Fast, Safe Mode = 1, 2

const text = "//closure:rule Read -> Admin"
-- b.go --
package p

//closure:rule	{Audit} => Read
-- other.go --
//go:build other

package p

//closure:rule Audit -> Read

//closure:rule Team -> Solo
const Solo, Team Plan = 1, 2

type Plan int
`)
	wantRules(t, Options{Dir: dir, Type: "Perm"}, "", "Admin -> Write; Write -> Read; Read, Write -> Audit; Audit -> Read")
}

func TestATypeForEachBuild(t *testing.T) {
	t.Parallel()
	const file = "-- %s.go --\n//go:build %s\n\npackage p\n//closure:rule %s\ntype Perm int\nconst A, B Perm = 1, 2\n"
	dir := newModule(t, fmt.Sprintf(file, "a", "!pro", "A -> B")+fmt.Sprintf(file, "b", "pro", "B -> A"))
	wantRules(t, Options{Dir: dir, Type: "Perm"}, "", "A -> B")
	wantRules(t, Options{Dir: dir, Type: "Perm", Tags: []string{"pro"}}, "", "B -> A")
}

func TestRulesThatNoTypeGets(t *testing.T) {
	t.Parallel()
	const (
		ruled = perm + "//closure:rule Write -> Read\n\n"
		mode  = "\n\ntype Mode int\n\nconst ModeRead, ModeFast Mode = 1, 2\n"
	)
	checkRefusals(t, []refusal{
		{archive: ruled + "-- p_test.go --\npackage p_test\n//closure:rule Admin -> Write", want: "p_test.go:2: this rule stands in a test file"},
		{archive: ruled + "-- pro.go --\n//go:build pro\npackage p\n//closure:rule Admin -> Write", want: `pro.go:3: this rule of Perm stands under the build constraint "pro"`},
		{archive: ruled + "//closure:rule Admin -> Write" + mode[1:], want: "perm.go:13: this rule stands with type Mode, but names constants of Perm"},
		{archive: ruled + "//closure:rule ModeFast -> Slow" + mode, want: `perm.go:13: "Slow" is no constant of type Mode`},
		{archive: ruled + "//closure:rule Admin -> ModeFast" + mode, want: "perm.go:13: "},
	})
}

// Two types have constants whose short names overlap, and a third holds some of
// those as full names. Wherever a rule stands, one of the three runs stops, or
// exactly one takes it.
func TestEveryRuleGoesToOneTypeOrStopsARun(t *testing.T) {
	t.Parallel()
	const source = `-- p.go --
package p

@type Perm uint8

@const PermRead, PermWrite, PermAdmin Perm = 1, 2, 4

@type Mode uint8

const (
	ModeRead Mode = 1
	@ModeWrite Mode = 2
)

type Role uint8

@const Admin, Write, Guest Role = 1, 2, 4

@type Old = Perm

@type User struct{}

@
var none = map[string][]string{}
`
	random := rand.New(rand.NewPCG(1, 2))
	rules := []string{"Write -> Read", "Admin -> Write", "Admin -> Read", "ModeWrite -> Read"}
	taken := 0
	for place := range strings.Count(source, "@") {
		for _, i := range random.Perm(len(rules))[:2] {
			parts := strings.Split(source, "@")
			parts[place] += "//closure:rule " + rules[i] + "\n"
			dir := newModule(t, strings.Join(parts, ""))
			takers, stopped := 0, false
			for _, typ := range []string{"Perm", "Mode", "Role"} {
				pkg, err := gosource.Read(t.Context(), gosource.Options{Dir: dir, Type: typ, Named: true, TypeOptions: TypeOptions{TrimPrefix: typ, RulesVar: "none"}})
				if err != nil {
					stopped = true
					continue
				}
				takers += len(pkg.Rules.Implications)
			}
			if takers > 1 || takers == 0 && !stopped {
				t.Errorf("%d types take the rule in\n%s", takers, strings.Join(parts, ""))
			}
			taken += takers
		}
	}
	if taken < 8 {
		t.Errorf("only %d of the rules found a type", taken)
	}
}
