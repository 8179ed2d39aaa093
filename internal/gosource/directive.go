package gosource

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/closuregen/closuregen/internal/format"
)

const directive = "//closure:rule"

// nearMiss matches a comment that was meant as a rule, but would be passed over.
var nearMiss = regexp.MustCompile(`(?i)^(//closure:\w|(// ?|/\*\s*)closure ?: ?rules?\b.*(->|=>|→))`)

// A Rule is an implication between names.
type Rule struct {
	format.NamedRule
	Where string // file:line
}

// commentRules returns the rules of the type, in the order of files and lines.
//
// A rule in the doc comment of a type is that type's. One anywhere else belongs
// to the type whose constants it names, so that a stray blank line loses no
// rule, and a file may bring rules along with its constants.
func (t *Type) commentRules() ([]Rule, error) {
	var rules []Rule
	for _, f := range t.dir.files {
		if !f.inBuild || f.writtenFor != "" {
			continue
		}
		owners := documentedTypes(f.syntax)
		for _, group := range f.syntax.Comments {
			owner, attached := owners[group]
			if attached && owner != t.Type {
				continue
			}
			for _, c := range group.List {
				where := t.dir.where(c.Pos())
				parsed, err := parseDirective(c.Text)
				if err != nil {
					return nil, fmt.Errorf("%s: %w", where, err)
				}
				for _, r := range parsed {
					if attached || !t.isAnothers(r) {
						rules = append(rules, Rule{NamedRule: r, Where: where})
					}
				}
			}
		}
	}
	return rules, nil
}

// parseDirective returns the rules in a comment: none if it is no directive.
func parseDirective(comment string) ([]format.NamedRule, error) {
	text, ok := strings.CutPrefix(comment, directive)
	if !ok || text != "" && text[0] != ' ' && text[0] != '\t' {
		if nearMiss.MatchString(comment) {
			return nil, fmt.Errorf("a rule is written \"%s A -> B\", with no space after the slashes", directive)
		}
		return nil, nil
	}
	text, _, _ = strings.Cut(text, "//") // no name of a constant holds a slash
	rules, err := format.ParseRules(text)
	if err == nil && len(rules) == 0 {
		err = fmt.Errorf("%s needs a rule, as in A -> B", directive)
	}
	return rules, err
}

// documentedTypes returns the type that each doc or line comment belongs to.
func documentedTypes(f *ast.File) map[*ast.CommentGroup]string {
	owners := map[*ast.CommentGroup]string{}
	for _, decl := range f.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok || decl.Tok != token.TYPE {
			continue
		}
		for _, spec := range decl.Specs {
			spec := spec.(*ast.TypeSpec)
			owners[spec.Doc], owners[spec.Comment] = spec.Name.Name, spec.Name.Name
			if len(decl.Specs) == 1 {
				owners[decl.Doc] = spec.Name.Name
			}
		}
	}
	return owners
}

// isAnothers reports whether r names constants of another type, and none of this one by its full name.
func (t *Type) isAnothers(r format.NamedRule) bool {
	another := false
	for _, name := range slices.Concat(r.Premise, r.Conclusion) {
		if t.constant(name) != nil {
			return false
		}
		if c, ok := t.pkg.Types.Scope().Lookup(name).(*types.Const); ok {
			_, named := types.Unalias(c.Type()).(*types.Named)
			another = another || named
		}
	}
	return another
}
