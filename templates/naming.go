package templates

import (
	"fmt"
	"go/token"
	"go/types"
	"hash/crc32"
	"path"
	"strings"

	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/emit"
)

// imported lists the packages that generated code may import.
var imported = []string{"encoding/binary", "errors", "math/bits", "math/rand", "os", "runtime", "strconv", "strings", "sync", "testing", "unsafe"}

// CheckTypeName reports why name cannot be that of a set type, if it cannot.
func CheckTypeName(name string) error {
	switch {
	case !token.IsIdentifier(name) || name == "_" || name == "init" || name == "main",
		strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !isAlphanumeric(r) }):
		return fmt.Errorf("%q is not a valid type name", name)
	case types.Universe.Lookup(name) != nil:
		return fmt.Errorf("the type cannot be named %s, which Go predeclares", name)
	}
	return nil
}

// A naming holds the names of one run.
//
//	type    function      attribute   internal           file
//	Set     Closure       AttrRead    closureClose       set_closure.go
//	Perm    PermClosure   PermRead    closurePermClose   perm_closure.go
//	perm    permClosure   permRead    closure_permClose  perm_closure.go
type naming struct {
	typ     string
	carry   string            // starts each name of the API
	parse   string            // the name of Parse
	prefix  string            // starts each internal name
	stem    string            // starts each file name
	aliases map[string]string // by import path, where the package's usual name is taken
}

func newNaming(spec Spec) *naming {
	typ := spec.TypeName()
	n := &naming{typ: typ, carry: typ, stem: fileStem(typ, spec.Declared), aliases: map[string]string{}}
	switch {
	case typ == DefaultType && spec.Flags == nil:
		n.carry, n.parse, n.prefix = "", "Parse", "closure"
	case token.IsExported(typ):
		n.parse, n.prefix = "Parse"+typ, "closure"+typ
	default:
		n.parse, n.prefix = "parse"+upperFirst(typ), "closure_"+typ
		if strings.HasPrefix(typ, "closure") {
			n.prefix = "closure0" + typ // or it could start the long form of an attribute
		}
	}
	for _, pkg := range imported {
		name := path.Base(pkg)
		if _, taken := spec.Declared[name]; taken || name == typ {
			n.aliases[pkg] = n.prefix + "Package" + upperFirst(name)
		}
	}
	return n
}

// fileStem ends in "_closure", so that no type can make a file name end in
// _test, _linux or _arm64. Types that differ in case only get a hash as well.
func fileStem(typ string, declared map[string]Declaration) string {
	stem := strings.ToLower(typ)
	if stem[0] == '_' {
		stem = "x" + stem // the go command passes over files that start with an underscore
	}
	for name, d := range declared {
		if d.IsType && name != typ && strings.EqualFold(name, typ) {
			return fmt.Sprintf("%s_%08x_closure", stem, crc32.ChecksumIEEE([]byte(typ)))
		}
	}
	return stem + "_closure"
}

// api returns the name that this run gives to a name of the API, such as "Closure".
func (n *naming) api(name string) string { return n.carry + name }

// test returns the name of a function that go test runs: kind is "Test", "Fuzz" or "Benchmark".
func (n *naming) test(kind, name string) string {
	if n.carry != "" && !token.IsExported(n.carry) {
		kind += "_"
	}
	return kind + n.api(name)
}

// local returns a name for a parameter or variable that does not hide the type.
func (n *naming) local(name string) string {
	if name == n.typ {
		return name + "_"
	}
	return name
}

// internalSet returns a name for the type that no local name hides. For an
// unexported type it is an alias, which the file of the API declares.
func (n *naming) internalSet() string {
	if token.IsExported(n.typ) {
		return n.typ
	}
	return n.prefix + "Set"
}

// attributes returns the identifier of each attribute.
func (n *naming) attributes(names []string) []string {
	if n.carry == "" {
		return identifiers("Attr", names, func(string) bool { return false })
	}
	reserved := map[string]bool{n.parse: true}
	for _, name := range []string{"NumAttrs", "AllAttrs", "Closure", "ClosureBatch", "Implies", "IsClosed", "IsSuperkey"} {
		reserved[n.api(name)] = true
	}
	return identifiers(n.carry, names, func(id string) bool {
		for _, start := range []string{n.prefix, n.test("Test", "Closure"), n.test("Fuzz", "Closure"), n.test("Benchmark", "Closure")} {
			if strings.HasPrefix(id, start) {
				return true
			}
		}
		return reserved[id] || types.Universe.Lookup(id) != nil
	})
}

// target returns the seam for the kernel of this run.
func (n *naming) target(spec Spec) emit.Target {
	t := emit.Target{Attrs: spec.Schema.Len(), Set: n.internalSet(), Prefix: n.prefix, Describe: describer(spec)}
	if spec.Flags.Converts() {
		t.Set, t.Flag, t.FlagBits = "uint64", n.internalSet(), spec.Flags.Bits()
	}
	return t
}

// describer returns a function that lists a set for a comment: "zip, city", or "{}".
func describer(spec Spec) func(words.Set) string {
	labels := spec.Schema.Names()
	for i, name := range labels {
		labels[i] = commentLabel(name)
	}
	return func(s words.Set) string {
		var list []string
		for i := range s.All() {
			list = append(list, labels[i])
		}
		if list == nil {
			return "{}"
		}
		return strings.Join(list, ", ")
	}
}
