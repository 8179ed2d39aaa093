package rules

import (
	"github.com/closuregen/closuregen/internal/format/input"
	"github.com/closuregen/closuregen/internal/format/jsonwalk"
	"github.com/closuregen/closuregen/internal/format/ruletext"
	"github.com/closuregen/closuregen/internal/format/scan"
)

// NotesKey is the one place for free text that conexp-clj's schema allows
// (implications_schema_v1.0.json). The format has no list of attributes, so an
// attributes line there keeps their order, and those that are in no rule.
const NotesKey = "additional information"

// ReadConexpJSON reads conexp-clj's implications:
//
//	{"implications": [{"premise": ["a"], "conclusion": ["b"]}]}
func ReadConexpJSON(f *input.File) (*input.Input, error) {
	root, err := jsonwalk.Parse(f, f.Text, 1)
	if err != nil {
		return nil, err
	}
	top, err := jsonwalk.Members(root, 1, "implications", NotesKey)
	if err != nil {
		return nil, f.At(0, err)
	}
	sets := &input.Sets{Limits: f.Limits}
	if list, ok := ruletext.CutDeclaration(top[1].Str); ok {
		if err := ruletext.DeclareList(&sets.Names, list); err != nil {
			return nil, f.At(scan.LineAt(f.Text, top[1].Index), err)
		}
	} else if top[0].IsArray() && !top[0].Get("0").Exists() {
		return nil, f.Errorf(0, "the file has no implications, and so no attributes")
	}
	return jsonRules(f, top[0], "premise", "conclusion", sets, sets.AddNamed)
}
