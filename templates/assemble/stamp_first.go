package assemble

import (
	"crypto/sha256"
	"fmt"
	"strings"
)

// firstHashOf is hashOf for the first release, whose output is still verified.
// That hashed each file before it was stamped, with the test and with the part
// of its build constraint that did not come from the type, in the order of printing.
func firstHashOf(code map[string]string, stem, stamp string) string {
	const (
		assembly = "amd64 && gc && !purego"
		portable = "!amd64 || !gc || purego"
		include  = "#include \"go_asm.h\"\n\n#ifndef const_%s\nTHE_GENERATED_FILES_ARE_FROM_DIFFERENT_RUNS\n#endif\n\n"
	)
	h, hashed := sha256.New(), 0
	add := func(suffix, constraint, before, after string) {
		if text, ok := code[stem+suffix]; ok {
			_, body := cutConstraint(text)
			body = strings.TrimSuffix(strings.TrimPrefix(body, before), after)
			h.Write(fmt.Appendf(nil, "%s %q %d\n%s", suffix, constraint, len(body), body))
			hashed++
		}
	}
	used := fmt.Sprintf(use, stamp)
	add(".go", "", "", fmt.Sprintf(declaration, stamp))
	ofType, _ := cutConstraint(code[stem+".go"])
	for i := 1; i < len(code); i++ {
		suffix := fmt.Sprintf("_guard%d.go", i)
		line, _ := cutConstraint(code[stem+suffix])
		add(suffix, ownConstraint(line, ofType), "", used)
	}
	add("_kernel.go", "", "", used)
	add("_tables.go", "", "", used)
	add("_amd64.go", assembly, "", used)
	add("_amd64.s", assembly, fmt.Sprintf(include, stamp), "")
	add("_noasm.go", portable, "", used)
	add("_sliced.go", "", "", used)
	add("_test.go", "", "", used)
	if hashed < len(code) {
		return ""
	}
	return fmt.Sprintf("Run%x", h.Sum(nil)[:8])
}

// cutConstraint parts code into the expression of its //go:build line, if any, and the rest.
func cutConstraint(code string) (expr, rest string) {
	code, constrained := strings.CutPrefix(code, "//go:build ")
	if !constrained {
		return "", code
	}
	expr, rest, _ = strings.Cut(code, "\n\n")
	return expr, rest
}

// ownConstraint returns OWN from "TYPE && OWN && !generate".
func ownConstraint(line, ofType string) string {
	own := strings.TrimPrefix(strings.TrimPrefix(line, ofType+" && "), "("+ofType+") && ")
	own = strings.TrimSuffix(strings.TrimSuffix(own, "!generate"), " && ")
	inner := strings.TrimSuffix(strings.TrimPrefix(own, "("), ")")
	if strings.ContainsAny(inner, "()") || len(inner) != len(own)-2 {
		return own
	}
	return inner
}
