package assemble

import "go/build/constraint"

// buildLine returns the //go:build line that asks for all the given
// expressions, as gofmt would write it, or "" if all are empty.
func buildLine(exprs ...string) string {
	var all constraint.Expr
	for _, text := range exprs {
		if text == "" {
			continue
		}
		expr, err := constraint.Parse("//go:build " + text)
		if err != nil {
			// Expressions are constants of this package or were printed by go/build.
			panic("assemble: bad build constraint " + text)
		}
		if all != nil {
			expr = &constraint.AndExpr{X: all, Y: expr}
		}
		all = expr
	}
	if all == nil {
		return ""
	}
	return "//go:build " + all.String()
}
