package templates

import (
	"github.com/closuregen/closuregen/internal/godecl"
	"github.com/closuregen/closuregen/internal/output"
	"github.com/closuregen/closuregen/templates/api"
)

// The former names of what other packages now hold.
type (
	File     = output.File
	Origin   = output.Origin
	Flags    = godecl.Type
	Constant = godecl.Constant
)

// DefaultType is [api.DefaultType].
const DefaultType = api.DefaultType

// Recognize is [output.Recognize].
var Recognize = output.Recognize
