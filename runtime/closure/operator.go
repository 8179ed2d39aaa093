// Package closure computes the closure of a set of attributes under a basis
// that is only known at run time. It has the six algorithms that Baixeries and
// Napoli compare in "A minimal base or a direct base? That is the question!":
// [Closure], [LinClosure] and [WildClosure], which take any basis, and their
// Direct versions, which take a [Direct] basis and need only one pass.
//
// [New] and [NewDirect] prepare an [Operator] once; it then closes sets without
// allocating. All six handle empty premises, which the paper leaves out.
//
// For rules that change between queries there is [Dynamic].
package closure

import (
	"fmt"

	"github.com/bits-and-blooms/bitset"

	"github.com/closuregen/closuregen/runtime/basis"
)

// An Algorithm names a way to compute closures.
type Algorithm int

const (
	// Closure tests every premise, again and again until none fires.
	// It suits small bases.
	Closure Algorithm = iota
	// LinClosure counts down the missing attributes of each premise.
	// It takes linear time, and suits long chains over many attributes.
	LinClosure
	// WildClosure rules out implications in bulk, by the attributes that the
	// set lacks. It suits many implications over few attributes.
	WildClosure
)

// String returns the name of the algorithm, such as "LinClosure".
func (a Algorithm) String() string {
	switch a {
	case Closure:
		return "Closure"
	case LinClosure:
		return "LinClosure"
	case WildClosure:
		return "WildClosure"
	}
	return fmt.Sprintf("Algorithm(%d)", int(a))
}

// An Operator is an algorithm prepared for one basis. It keeps its own copy of
// the basis and its own working memory, so each goroutine needs its own Operator.
type Operator struct {
	name           string
	attrs          uint
	plain, counted routine
	counts         Counts
}

// A routine closes x in place. It has a word for every 64 attributes, at least,
// and may have bits past the last attribute, which stay as they are.
type routine func(x []uint64, c *Counts)

// New prepares algorithm a for b, which may be any basis. It fails if b is not
// valid. Later changes to b do not reach the Operator.
func New(b *basis.Basis, a Algorithm) (*Operator, error) {
	r, err := flatten(b)
	if err != nil {
		return nil, err
	}
	o := &Operator{name: a.String(), attrs: uint(r.attrs)}
	switch a {
	case Closure:
		o.plain, o.counted = prepareScan(r)
	case LinClosure:
		o.plain, o.counted = prepareLin(r)
	case WildClosure:
		o.plain, o.counted = prepareWild(r, false)
	default:
		return nil, fmt.Errorf("unknown algorithm %d", a)
	}
	return o, nil
}

// NewDirect prepares the Direct version of algorithm a for d.
func NewDirect(d *Direct, a Algorithm) (*Operator, error) {
	if d == nil || d.rules == nil {
		return nil, errUnmade
	}
	o := &Operator{name: a.String() + "Direct", attrs: uint(d.rules.attrs)}
	switch a {
	case Closure:
		o.plain, o.counted = prepareScanDirect(d.binary.first(d.rules))
	case LinClosure:
		o.plain, o.counted = d.binary.before(prepareLinDirect(d.rules))
	case WildClosure:
		o.plain, o.counted = d.binary.before(prepareWild(d.rules, true))
	default:
		return nil, fmt.Errorf("unknown algorithm %d", a)
	}
	return o, nil
}

// String returns the paper's name for the algorithm, such as "WildClosureDirect".
func (o *Operator) String() string { return o.name }

// Close sets dst to the closure of x; dst may be x. Bits past the schema pass
// through unchanged. Close allocates only if dst has to grow to hold x or the schema.
func (o *Operator) Close(dst, x *bitset.BitSet) {
	d, s := dst.Words(), x.Words()
	if len(d) == 1 && len(s) == 1 && dst.Len() == x.Len() && x.Len() >= o.attrs {
		d[0] = s[0]
	} else {
		d = load(dst, x, o.attrs)
		if len(d) == 0 {
			return
		}
	}
	o.plain(d, nil)
}

// Count is like [Operator.Close], and also returns the work that it took.
func (o *Operator) Count(dst, x *bitset.BitSet) Counts {
	d := load(dst, x, o.attrs)
	if len(d) == 0 {
		return Counts{}
	}
	o.counts = Counts{}
	o.counted(d, &o.counts)
	return o.counts
}

// load copies x to dst, makes room for every attribute and returns the words.
func load(dst, x *bitset.BitSet, attrs uint) []uint64 {
	x.CopyFull(dst)
	if dst.Len() < attrs {
		dst.Set(attrs - 1).Clear(attrs - 1)
	}
	return dst.Words()
}
