package gosource_test

import "testing"

func TestMalformedDirectives(t *testing.T) {
	t.Parallel()
	const form = `perm.go:11: a rule is written "//closure:rule A -> B"`
	checkRefusals(t, []refusal{
		{archive: perm + "// closure:rule Write -> Read", want: form},
		{archive: perm + "//\t closure:rule Write -> Read", want: form},
		{archive: perm + "//closure-rule Write -> Read", want: form},
		{archive: perm + "//closure:rules Write -> Read", want: form},
		{archive: perm + "/*closure:rule Write -> Read*/", want: form},
		{archive: perm + "//closure:rule", want: "perm.go:11: //closure:rule needs a rule"},
		{archive: perm + "//closure:rule Write, Read", want: "perm.go:11: "},
		{archive: perm + "//closure:rule Wirte -> Raed", want: `perm.go:11: "Wirte" is no constant`},
	})
}
