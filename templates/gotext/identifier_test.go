package gotext

import (
	"slices"
	"testing"

	"github.com/closuregen/closuregen/templates/gotext/gotexttest"
)

func TestIdentifiers(t *testing.T) {
	cases := [][2]string{
		{"zip_code", "AttrZipCode"}, {"userID", "AttrUserID"}, {"bruises?", "AttrBruises"}, {"bw/me", "AttrBwMe"},
		{"type", "AttrType"}, {"1st", "Attr1st"}, {"größe", "AttrGröße"}, {"Closure", "AttrClosure"}, {"名前", "Attr名前"},
		{"age<=30", "AttrAgeLe30"}, {"age>30", "AttrAgeGt30"}, {"x=1.5", "AttrX1_5"}, {"x=15", "AttrX15"}, {"x=-15", "AttrXMinus15"},
		{"a b", "Attr_a_20b"}, {"a_b", "Attr_a_5Fb"}, {"q", "Attr_q"}, {"Q", "Attr_Q"},
		{"*/", "Attr__2A_2F"}, {"\xff", "Attr__FF"}, {"\u3164", "Attr__E3_85_A4"}, {"taken", "Attr_taken"},
	}
	// The order of the attributes must not matter.
	for range 2 {
		var names []string
		for _, c := range cases {
			names = append(names, c[0])
		}
		for i, id := range Identifiers("Attr", names, func(id string) bool { return id == "AttrTaken" }) {
			if id != cases[i][1] {
				t.Errorf("%q is named %s, want %s", names[i], id, cases[i][1])
			}
		}
		slices.Reverse(cases)
	}
}

func TestAnIdentifierNeverChangesItsMeaning(t *testing.T) {
	meaning := map[string]string{}
	for from := range gotexttest.HostileNames {
		for to := from; to <= len(gotexttest.HostileNames); to++ {
			names := gotexttest.HostileNames[from:to]
			for i, id := range Identifiers("Attr", names, func(string) bool { return false }) {
				// A short form can pass to a name that reads the same, once the first has gone.
				if before, ok := meaning[id]; ok && before != names[i] && slices.Contains(names, before) {
					t.Fatalf("%s meant %q, and now means %q", id, before, names[i])
				}
				meaning[id] = names[i]
			}
		}
	}
}
