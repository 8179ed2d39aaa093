package gosource_test

import "testing"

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

//closure:rule Read -> nothing of Perm's ->
type Mode int

//closure:rule Fast -> Safe
const Fast, Safe Mode = 1, 2

const text = "//closure:rule Read -> Admin"
-- b.go --
package p

//closure:rule	{Audit} => Read
-- c_test.go --
package p

//closure:rule Read -> Admin
`)
	result, err := resolve(t, Options{Dir: dir, Type: "Perm"}, "")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := rulesOf(result.System), "Admin -> Write; Write -> Read; Read, Write -> Audit; Audit -> Read"; got != want {
		t.Errorf("rules %s, want %s", got, want)
	}
}

func TestMalformedDirectives(t *testing.T) {
	t.Parallel()
	const form = `perm.go:11: a rule is written "//closure:rule A -> B"`
	checkRefusals(t, []refusal{
		{archive: perm + "// closure:rule Write -> Read", want: form},
		{archive: perm + "//closure:rules Write -> Read", want: form},
		{archive: perm + "/*closure:rule Write -> Read*/", want: form},
		{archive: perm + "//closure:rule", want: "perm.go:11: //closure:rule needs a rule"},
		{archive: perm + "//closure:rule Write, Read", want: "perm.go:11: "},
		{archive: perm + "//closure:rule Wirte -> Raed", want: `perm.go:11: "Wirte" is no constant`},
	})
}
