package assemble

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/closuregen/closuregen/templates/emit"
)

// stamp ties the bodies of units together by a name that holds a hash of them
// all, such as closureRun3fa90c1b77e2d415. The file of the API declares it and
// every other Go file uses it, so files of different runs do not compile
// together: new tables under an old kernel would give wrong closures in silence.
//
// Assembly could see a constant only through go_asm.h, which the structs of
// some packages break. So it defines an empty function with such a name, and
// the Go file beside it calls that: a mix fails to link.
func (r Run) stamp(units []emit.Unit, bodies [][]byte) error {
	h := sha256.New()
	for i, u := range units {
		h.Write(fmt.Appendf(nil, "%s %q %d\n", u.Suffix, u.Constraint, len(bodies[i])))
		h.Write(bodies[i])
	}
	name := fmt.Sprintf("%sRun%x", r.Prefix, h.Sum(nil)[:8])
	for i, u := range units {
		switch {
		case i == 0:
			bodies[i] = fmt.Appendf(bodies[i], declaration, name)
		case isAssembly(u):
			caller := slices.IndexFunc(units, func(v emit.Unit) bool { return !isAssembly(v) && sameBuilds(u, v) })
			if caller < 0 {
				return fmt.Errorf("no Go file is built with %s", r.Stem+u.Suffix)
			}
			function := fmt.Sprint(name, "Assembly", i)
			bodies[i] = fmt.Appendf(bodies[i], emptyFunction, function)
			bodies[caller] = fmt.Appendf(bodies[caller], call, function)
		default:
			bodies[i] = fmt.Appendf(bodies[i], use, name)
		}
	}
	return nil
}

// The parts of a stamp.
const (
	declaration   = "\n// The other files of this run use this name, so that a mix of runs fails to compile.\nconst %s = 1\n"
	use           = "\n// If this name is undefined, the generated files are from different runs: run gen again.\nconst _ = %s\n"
	emptyFunction = "\nTEXT ·%s(SB), 0, $0-0\n\tRET\n"
	call          = "\n// If the linker misses this function, the assembly is from another run: run gen again.\nfunc %s()\n\nfunc init() { %[1]s() }\n"
)

// sameBuilds reports whether two units have one constraint, and one architecture in their names.
func sameBuilds(u, v emit.Unit) bool {
	ending := func(suffix string) string {
		stem, _, _ := strings.Cut(suffix, ".")
		return stem[strings.LastIndexByte(stem, '_')+1:]
	}
	return u.Constraint == v.Constraint && ending(u.Suffix) == ending(v.Suffix)
}
