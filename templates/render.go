// Package templates prints a kernel, and the API around it, as the files of a
// Go package. It serves closuregen's commands only and is no stable library.
//
// [Render] is the way in. The API is printed here; each kernel prints its own
// data behind the seam that package emit describes.
package templates

import (
	"bytes"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/runtime/basis"
	"github.com/closuregen/closuregen/templates/emit"
)

// DefaultType is the name of the set type where none is asked for.
const DefaultType = "Set"

// A Spec says what to print.
type Spec struct {
	Package string
	Type    string // "" means DefaultType; any other type lends its name to the whole API
	Schema  *basis.Schema
	Plan    *kernel.Plan

	Source  string   // what the closure was made from, for the header
	Command string   // the command that makes it, for the header
	Credit  []string // lines that the header repeats from the input

	// Flags is set if the package declares Type itself. The API is then a few
	// methods on that type, and attribute i of Schema is its bit i.
	Flags *Flags
	// Test, if set, adds a test file that compares the kernel with it.
	Test *Oracle
	// Declared holds what the package declares apart from these files.
	// A method of Type stands under the key "Type.Method".
	Declared map[string]Declaration
	// Cgo says that the package uses cgo, and so cannot hold Go assembly.
	Cgo bool
}

// TypeName returns the name of the set type.
func (s Spec) TypeName() string {
	if s.Type == "" {
		return DefaultType
	}
	return s.Type
}

// A File is one file of output. Its name holds no folder.
type File struct {
	Name string
	Data []byte
}

// Render returns the files for spec, the API first. The same spec gives the
// same bytes. It fails if the files would clash with spec.Declared.
func Render(spec Spec) ([]File, error) {
	if err := spec.validate(); err != nil {
		return nil, err
	}
	n := newNaming(spec)
	units := slices.Concat(printAPI(spec, n), printKernel(n.target(spec), spec.Plan))
	if spec.Test != nil {
		test, err := printTest(spec, n)
		if err != nil {
			return nil, err
		}
		units = append(units, test)
	}

	bodies := make([][]byte, len(units))
	for i, u := range units {
		var err error
		if bodies[i], err = fileBody(u, spec, n); err != nil {
			return nil, fmt.Errorf("printing %s: %w", n.stem+u.Suffix, err)
		}
	}
	run := newStamp(n, units, bodies)
	files := make([]File, len(units))
	for i, u := range units {
		data := slices.Concat(header(spec, u, i == 0), run.apply(bodies[i], u, i == 0))
		files[i] = File{Name: n.stem + u.Suffix, Data: data}
	}
	if err := checkClashes(spec, files); err != nil {
		return nil, err
	}
	return files, nil
}

func (s Spec) validate() error {
	switch {
	case s.Schema == nil || s.Plan == nil:
		return errors.New("nothing to print: the schema or the plan is missing")
	case s.Plan.Attrs != s.Schema.Len():
		return fmt.Errorf("the plan has %d attributes, but the schema has %d", s.Plan.Attrs, s.Schema.Len())
	case s.Flags != nil && s.Schema.Len() > s.Flags.Bits():
		return fmt.Errorf("%d attributes do not fit in type %s", s.Schema.Len(), s.Type)
	case s.Cgo && s.Plan.Circuit != nil:
		return errors.New("the package uses cgo, and so cannot hold the assembly of a sliced batch; use --batch loop")
	case !token.IsIdentifier(s.Package) || s.Package == "_":
		return fmt.Errorf("%q is not a valid package name; choose one with --package", s.Package)
	}
	return CheckTypeName(s.TypeName())
}

func isAssembly(u emit.Unit) bool { return strings.HasSuffix(u.Suffix, ".s") }

// body returns what follows the header in the file of u, ending in one line break.
func fileBody(u emit.Unit, spec Spec, n *naming) ([]byte, error) {
	var out bytes.Buffer
	if !isAssembly(u) {
		f := jen.NewFile(spec.Package)
		for path, alias := range n.aliases {
			f.ImportAlias(path, alias)
		}
		for _, decl := range u.Code {
			f.Add(decl)
			f.Line()
		}
		if err := f.Render(&out); err != nil {
			return nil, err
		}
	}
	if text := bytes.Trim(u.Text, "\n"); len(text) > 0 {
		if out.Len() > 0 {
			out.WriteByte('\n')
		}
		out.Write(text)
		out.WriteByte('\n')
	}
	return out.Bytes(), nil
}
