package compile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/closuregen/closuregen/internal/output"
)

// Compare works out how to make dir hold r in place of the earlier output for
// its type. It also returns the source of that output, or of r if there is none.
func (r *Result) Compare(dir string) (update *output.Update, source string, err error) {
	source = r.Spec.Source
	update, err = output.Compare(dir, r.Files, func(name string, head []byte) error {
		origin, ok := output.Recognize(head)
		switch {
		case !ok || !strings.Contains(name, "_closure"): // a renamed copy is the user's
			return errors.New("gen did not write it; move it, or choose another --type or --out")
		case origin.Type != r.Spec.TypeName():
			return fmt.Errorf("gen wrote it for type %s", origin.Type)
		}
		source = cmp.Or(origin.Source, source) // a placeholder has none
		return nil
	})
	return update, source, err
}
