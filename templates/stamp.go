package templates

import (
	"crypto/sha256"
	"fmt"

	"github.com/closuregen/closuregen/templates/emit"
)

// A stamp is the name of a constant that holds a hash of all the code of a run,
// such as closureRun3fa90c1b77e2d415. The file of the API declares it and every
// other file uses it, so files of different runs do not compile together: new
// tables under an old kernel would otherwise give wrong closures in silence.
// A missing file needs no more than that, since another one calls into it.
type stamp string

func newStamp(n *naming, units []emit.Unit, bodies [][]byte) stamp {
	h := sha256.New()
	for i, u := range units {
		h.Write(fmt.Appendf(nil, "%s %q %d\n", u.Suffix, u.Constraint, len(bodies[i])))
		h.Write(bodies[i])
	}
	return stamp(fmt.Sprintf("%sRun%x", n.prefix, h.Sum(nil)[:8]))
}

// apply returns the body of u with its part of the stamp.
func (s stamp) apply(body []byte, u emit.Unit, isAPI bool) []byte {
	switch {
	case isAPI:
		return fmt.Appendf(body, "\n// The other files of this run use this name, so that a mix of runs fails to compile.\nconst %s = 1\n", s)
	case isAssembly(u):
		// The compiler lists the package's constants in go_asm.h. The go command
		// first scans assembly with that file still empty; the scan stops at
		// #error, but passes over an unknown instruction.
		return fmt.Appendf(nil, "#include \"go_asm.h\"\n\n#ifndef const_%s\nTHE_GENERATED_FILES_ARE_FROM_DIFFERENT_RUNS\n#endif\n\n%s", s, body)
	default:
		return fmt.Appendf(body, "\n// If this name is undefined, the generated files are from different runs: run gen again.\nconst _ = %s\n", s)
	}
}
