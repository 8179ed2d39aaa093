package gosource

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/closuregen/closuregen/internal/godecl"
	"github.com/closuregen/closuregen/internal/output"
)

// A folder is a package as its syntax shows it. Reading one needs no go
// command, no module, and no code that compiles.
type folder struct {
	path     string
	pkg      string // "" if there is no Go file
	fset     *token.FileSet
	files    []goFile // those of pkg, under any build constraint, without the earlier output
	stale    []string // files of gen that must not take part in type checking
	declared map[string]godecl.Declaration
	fileOf   map[string]*goFile // by declared name
}

type goFile struct {
	path       string
	syntax     *ast.File // as much as parses
	err        error     // from the parser
	constraint string
	inBuild    bool   // with the given tags, on this machine; never for a test
	writtenFor string // the type, if gen wrote the file
}

// readFolder reads the package in path, but for the earlier output for typ.
func readFolder(path, typ string, tags []string) (*folder, error) {
	dir := &folder{path: path, fset: token.NewFileSet(), declared: map[string]godecl.Declaration{}, fileOf: map[string]*goFile{}}
	entries, err := os.ReadDir(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	target := build.Default
	target.BuildTags = tags
	var files []goFile
	for _, e := range entries {
		name := e.Name()
		if !strings.HasSuffix(name, ".go") || name[0] == '.' || name[0] == '_' {
			continue
		}
		f := goFile{path: filepath.Join(path, name)}
		if info, err := os.Stat(f.path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		data, err := os.ReadFile(f.path)
		if err != nil {
			return nil, err
		}
		mode := parser.ParseComments | parser.SkipObjectResolution
		if origin, ok := output.Recognize(data); ok {
			f.writtenFor = origin.Type
		}
		if f.writtenFor == typ {
			mode |= parser.PackageClauseOnly
		}
		f.syntax, f.err = parser.ParseFile(dir.fset, f.path, data, mode)
		f.constraint = fileConstraint(name, f.syntax)
		match, err := target.MatchFile(path, name)
		f.inBuild = (match || err != nil) && !strings.HasSuffix(name, "_test.go")
		if f.constraint != "ignore" {
			files = append(files, f)
		}
	}

	dir.pkg = packageName(files)
	for _, f := range files {
		foreign := f.syntax.Name.Name != dir.pkg
		if f.writtenFor == typ || f.writtenFor != "" && (foreign || f.err != nil) {
			dir.stale = append(dir.stale, f.path)
		} else if !foreign || f.inBuild && f.err != nil {
			dir.files = append(dir.files, f)
		}
	}
	for _, inBuild := range []bool{false, true} { // a name in the build wins
		for i, f := range dir.files {
			if f.inBuild == inBuild {
				for name, d := range godecl.Declarations(dir.fset, f.syntax) {
					dir.declared[name], dir.fileOf[name] = d, &dir.files[i]
				}
			}
		}
	}
	return dir, nil
}

// packageName trusts the user's files in the build most, and gen's own least.
func packageName(files []goFile) string {
	for _, trusted := range []func(goFile) bool{
		func(f goFile) bool { return f.writtenFor == "" && f.inBuild },
		func(f goFile) bool { return f.writtenFor == "" },
		func(goFile) bool { return true },
	} {
		for _, f := range files {
			if name := f.syntax.Name.Name; name != "" && trusted(f) {
				if strings.HasSuffix(f.path, "_test.go") {
					return strings.TrimSuffix(name, "_test")
				}
				return name
			}
		}
	}
	return ""
}

// usesCgo reports whether any build of the package imports "C".
func (dir *folder) usesCgo() bool {
	return slices.ContainsFunc(dir.files, func(f goFile) bool {
		return slices.ContainsFunc(f.syntax.Imports, func(imp *ast.ImportSpec) bool { return imp.Path.Value == `"C"` })
	})
}

// where returns a position as file:line.
func (dir *folder) where(pos token.Pos) string {
	at := dir.fset.Position(pos)
	return fmt.Sprintf("%s:%d", at.Filename, at.Line)
}

// syntaxError returns the first syntax error in the build, which might hide a constant or a rule.
func (dir *folder) syntaxError() error {
	for _, f := range dir.files {
		if f.inBuild && f.err != nil {
			return f.err
		}
	}
	return nil
}

// missingType explains that the folder does not declare the type.
func (dir *folder) missingType(typ string) error {
	if err := dir.syntaxError(); err != nil {
		return err
	}
	if len(dir.files) == 0 {
		return fmt.Errorf("no Go file in %q declares a type %s", dir.path, typ)
	}
	var names []string
	for name, d := range dir.declared {
		if d.IsType {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return fmt.Errorf("package %s declares no type %s%s", dir.pkg, typ, suggest(typ, names))
}
