package gosource

import (
	"fmt"
	"go/types"
	"math/bits"
	"strings"

	"github.com/closuregen/closuregen/internal/format"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/runtime/basis"
)

// constant returns the constant with the given full name, or nil.
func (t *Type) constant(name string) *flagConstant {
	for _, c := range t.constants {
		if format.Normalize(c.Name) == name {
			return c
		}
	}
	return nil
}

// find returns the constant that a rule means by name.
func (t *Type) find(name string) (*flagConstant, error) {
	full, trimmed := t.constant(name), t.constant(t.TrimPrefix+name)
	switch {
	case full != nil && trimmed != nil && full.mask != trimmed.mask:
		return nil, fmt.Errorf("with --trimprefix %s, %q could be %s or %s", t.TrimPrefix, name, full.Name, trimmed.Name)
	case trimmed != nil:
		return trimmed, nil
	case full != nil:
		return full, nil
	}
	return nil, t.unknown(name)
}

// unknown explains why name is no constant of the type.
func (t *Type) unknown(name string) error {
	for _, id := range []string{name, t.TrimPrefix + name} {
		if c, ok := t.pkg.Types.Scope().Lookup(id).(*types.Const); ok {
			if c.Type() == types.Typ[types.Invalid] {
				return t.noValue(c)
			}
			return fmt.Errorf("constant %s has type %s, not %s", id, types.TypeString(c.Type(), types.RelativeTo(t.pkg.Types)), t.Type)
		}
		if f, ok := t.dir.fileOf[id]; ok && !f.inBuild {
			return fmt.Errorf("%s is declared at %s, %s", id, t.dir.declared[id].Where, f.exclusion())
		}
	}
	text := fmt.Sprintf("%q is no constant of type %s", name, t.Type)
	var names []string
	for _, c := range t.constants {
		if prefix, ok := strings.CutSuffix(c.Name, name); ok && t.TrimPrefix == "" {
			return fmt.Errorf("%s; the nearest is %s, which --trimprefix %s would match", text, c.Name, prefix)
		}
		names = append(names, c.Name)
		if short := strings.TrimPrefix(c.Name, t.TrimPrefix); short != c.Name && short != "" {
			names = append(names, short)
		}
	}
	return fmt.Errorf("%s%s", text, suggest(name, names))
}

// Attributes returns the attributes that a rule means by name.
func (t *Type) Attributes(name string) (words.Set, error) {
	c, err := t.find(name)
	if err != nil {
		return nil, err
	}
	return words.Set{c.mask}, nil
}

// Bind returns rules as a basis over the attributes of the type.
func (t *Type) Bind(rules []Rule) (*basis.Basis, error) {
	bound := make([]words.Rule, len(rules))
	var used uint64
	for i, r := range rules {
		var premise, conclusion uint64
		for _, name := range r.Premise {
			c, err := t.find(name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", r.Where, err)
			}
			premise, c.inPremise = premise|c.mask, true
		}
		for _, name := range r.Conclusion {
			c, err := t.find(name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", r.Where, err)
			}
			conclusion, c.inConclusion = conclusion|c.mask, true
		}
		bound[i] = words.Rule{Premise: words.Set{premise}, Conclusion: words.Set{conclusion}}
		used |= premise | conclusion
	}
	schema, err := t.Schema(words.Set{used})
	if err != nil {
		return nil, err
	}
	return words.Basis(schema, bound), nil
}

// Schema has an attribute for each bit up to the highest one used, named for
// the first constant that is that bit alone.
func (t *Type) Schema(used words.Set) (*basis.Schema, error) {
	names := make([]string, bits.Len64(used[0]))
	for bit := range names {
		names[bit] = fmt.Sprintf("bit %d", bit)
		for _, c := range t.constants {
			if c.mask == 1<<bit {
				names[bit] = c.Name
				break
			}
		}
	}
	return basis.NewSchema(names...)
}
