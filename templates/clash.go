package templates

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// checkClashes reports the names that both the package and files declare, and
// the predeclared names that files need but the package has given a new meaning.
func checkClashes(spec Spec, files []File) error {
	if len(spec.Declared) == 0 {
		return nil
	}
	clashes := map[string]string{}
	fset := token.NewFileSet()
	for _, file := range files {
		if !strings.HasSuffix(file.Name, ".go") {
			continue
		}
		f, err := parser.ParseFile(fset, file.Name, file.Data, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for name := range Declarations(fset, f) {
			if d, ok := spec.Declared[name]; ok {
				clashes[name] = fmt.Sprintf("%s: %s is already declared, and the generated code declares it too", d.Where, name)
			}
		}
		for node := range ast.Preorder(f) {
			if id, ok := node.(*ast.Ident); ok && types.Universe.Lookup(id.Name) != nil {
				if d, ok := spec.Declared[id.Name]; ok {
					clashes[id.Name] = fmt.Sprintf("%s: %s hides the predeclared %[2]s, which the generated code needs", d.Where, id.Name)
				}
			}
		}
	}
	if len(clashes) == 0 {
		return nil
	}
	const shown = 10
	lines := slices.Sorted(maps.Values(clashes))
	if len(lines) > shown {
		lines = append(lines[:shown], fmt.Sprintf("and %d more", len(lines)-shown))
	}
	advice := "rename what clashes, or give the generated names another type with --type or another package with --out"
	if spec.Flags != nil {
		advice = "rename what clashes"
	}
	return errors.New(strings.Join(append(lines, advice), "\n"))
}
