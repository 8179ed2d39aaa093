package templates

import "github.com/closuregen/closuregen/internal/gopkg"

// The former names of what package gopkg holds.
type (
	Flags       = gopkg.Type
	Constant    = gopkg.Constant
	Declaration = gopkg.Declaration
	Origin      = gopkg.Origin
)

// The former names of the functions of package gopkg.
var (
	Declarations = gopkg.Declarations
	Recognize    = gopkg.Recognize
)
