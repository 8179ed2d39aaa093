package compile

import (
	"context"

	"github.com/closuregen/closuregen/internal/godecl"
	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/output"
	"github.com/closuregen/closuregen/templates"
)

// APIOptions say what the output holds beside the closure.
type APIOptions struct {
	Test bool // a test against the source
}

func (APIOptions) validate() error { return nil }

// describeAPI adds to spec what the printer of the API needs to know of the
// system, the package and its type, which is nil if the output declares it.
func describeAPI(ctx context.Context, spec *templates.Spec, system *mine.System, pkg godecl.Package, typ *godecl.Type, o APIOptions) (err error) {
	spec.Cgo, spec.Declared = pkg.Cgo, map[string]templates.Declaration{}
	for name, d := range pkg.Declared {
		spec.Declared[name] = templates.Declaration(d)
	}
	if typ != nil {
		spec.Flags = &templates.Flags{Underlying: typ.Underlying, Constraint: typ.Constraint}
		for _, c := range typ.Constants {
			spec.Flags.Constants = append(spec.Flags.Constants, templates.Constant{Name: c.Name, Value: c.Value, Constraint: c.Constraint, Truncated: c.Truncated})
		}
	}
	if o.Test {
		spec.Test, err = templates.OracleOf(ctx, system)
	}
	return err
}

func render(spec templates.Spec) ([]output.File, error) {
	rendered, err := templates.Render(spec)
	files := make([]output.File, len(rendered))
	for i, f := range rendered {
		files[i] = output.File(f)
	}
	return files, err
}
