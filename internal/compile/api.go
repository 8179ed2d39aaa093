package compile

import (
	"context"

	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates"
	"github.com/closuregen/closuregen/templates/api"
)

// mostRows is the most rows that a test holds as they were given.
const mostRows = 10_000

// define returns as much of the source of system as the API of spec is printed
// from. Of very many rows it keeps those that are no intersection of others.
func define(ctx context.Context, system *mine.System, spec templates.Spec) (d api.Definition, err error) {
	given := system.Given()
	d.FromRows = given == nil
	switch {
	case !spec.Test:
	case given != nil:
		d.Rules = words.Rules(given)
	case len(system.Rows()) > mostRows:
		d.Rows, err = system.Models(ctx, mine.Limit{})
	default:
		d.Rows = system.Rows()
	}
	return d, err
}
