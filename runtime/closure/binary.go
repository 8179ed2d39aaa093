package closure

import "math/bits"

// A binaryPart is the paper's Σ0, made ready to apply: the closure under the
// implications with at most one attribute in their premise. That closure
// distributes over union, so one set for each attribute describes it. Under
// a -> b, b -> c the set of a is {b, c}. A nil binaryPart adds nothing.
type binaryPart struct {
	always sparse   // what the empty set implies
	of     []sparse // what each attribute implies
	active []uint64 // the attributes that imply anything
}

func newBinaryPart(r *rules) *binaryPart {
	// Node r.attrs stands for the empty premise.
	edges := make([][]sparse, r.attrs+1)
	for i, p := range r.premises {
		if len(p) == 0 {
			edges[r.attrs] = append(edges[r.attrs], r.conclusions[i])
		} else if p.size() == 1 {
			a := p[0].word<<6 + bits.TrailingZeros64(p[0].bits)
			edges[a] = append(edges[a], r.conclusions[i])
		}
	}
	b := &binaryPart{of: make([]sparse, r.attrs), active: make([]uint64, r.words())}
	b.always = reach(edges, r.attrs, r.words())
	for a := range b.of {
		b.of[a] = reach(edges, a, r.words())
		if len(b.of[a]) > 0 {
			b.active[a>>6] |= 1 << (a & 63)
		}
	}
	return b
}

// reach returns the attributes that one or more edges lead to from a node.
func reach(edges [][]sparse, from, words int) sparse {
	if len(edges[from]) == 0 {
		return nil
	}
	seen := make([]uint64, words)
	for stack := []int{from}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, conclusion := range edges[node] {
			for _, t := range conclusion {
				for w := t.bits &^ seen[t.word]; w != 0; w &= w - 1 {
					stack = append(stack, t.word<<6+bits.TrailingZeros64(w))
				}
				seen[t.word] |= t.bits
			}
		}
	}
	_, reached := appendSparse(nil, seen)
	return reached
}

// apply closes x under the binary part.
func (b *binaryPart) apply(x []uint64) {
	if b == nil {
		return
	}
	for w, active := range b.active {
		for todo := x[w] & active; todo != 0; todo &= todo - 1 {
			b.of[w<<6+bits.TrailingZeros64(todo)].addTo(x)
		}
	}
	b.always.addTo(x)
}

// before returns routines that apply the binary part, uncounted as in the
// paper, and then run the given ones.
func (b *binaryPart) before(plain, counted routine) (routine, routine) {
	if b == nil {
		return plain, counted
	}
	return b.then(plain), b.then(counted)
}

func (b *binaryPart) then(next routine) routine {
	if len(b.active) > 1 {
		return func(x []uint64, c *Counts) {
			b.apply(x)
			next(x, c)
		}
	}
	always, active := b.always.low(), b.active[0]
	if always|active == 0 {
		return next
	}
	of := new(wordTable)
	for a, implied := range b.of {
		of[slot(1<<a)] = implied.low()
	}
	return func(x []uint64, c *Counts) {
		x[0] |= always | of.union(x[0]&active)
		next(x, c)
	}
}

// first returns r in the order in which one scan is enough: the binary part
// first, each conclusion closed under it. A D-basis in its usual order is
// unchanged by this.
func (b *binaryPart) first(r *rules) *rules {
	if b == nil {
		return r
	}
	ordered := &rules{attrs: r.attrs}
	add := func(premise, conclusion sparse) {
		ordered.premises = append(ordered.premises, premise)
		ordered.conclusions = append(ordered.conclusions, conclusion)
	}
	for _, p := range r.premises {
		if len(p) == 0 {
			add(p, b.always)
		} else if p.size() == 1 {
			add(p, b.of[p[0].word<<6+bits.TrailingZeros64(p[0].bits)])
		}
	}
	for i, p := range r.premises {
		if p.size() > 1 {
			add(p, r.conclusions[i])
		}
	}
	return ordered
}
