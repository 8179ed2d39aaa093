package proof

import (
	"go/ast"
	"go/types"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Each exported type that implements kernel.Kernel must be a case in the prover's switch.
func TestEveryKernelHasAnArgument(t *testing.T) {
	config := &packages.Config{Context: t.Context(), Mode: packages.NeedName | packages.NeedTypes | packages.NeedSyntax | packages.NeedTypesInfo}
	loaded := map[string]*packages.Package{}
	for _, p := range must(packages.Load(config, ".", "../../kernel")) {
		loaded[p.Name] = p
	}
	argued := map[string]bool{}
	for _, file := range loaded["proof"].Syntax {
		for node := range ast.Preorder(file) {
			if clause, ok := node.(*ast.CaseClause); ok {
				for _, expr := range clause.List {
					argued[types.ExprString(expr)] = true
				}
			}
		}
	}
	scope, kernels := loaded["kernel"].Types.Scope(), 0
	for _, name := range scope.Names() {
		if ast.IsExported(name) && types.Implements(types.NewPointer(scope.Lookup(name).Type()), scope.Lookup("Kernel").Type().Underlying().(*types.Interface)) {
			kernels++
			if !argued["*kernel."+name] {
				t.Errorf("kernel.%s has no exact argument: add a file for it, and a case in prover.kernel", name)
			}
		}
	}
	if kernels == 0 {
		t.Error("found no kernel")
	}
}
