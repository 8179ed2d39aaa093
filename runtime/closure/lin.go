package closure

import (
	"bytes"
	"math"
	"math/bits"
)

// LinClosure keeps, for each implication, a count of the attributes of its
// premise that it has not visited. Visiting an attribute counts down the
// implications on its list; one that reaches zero fires, and what it adds waits
// for a visit in turn. Under a, b -> c the count goes 2, 1, 0 as a and b are
// visited. LinClosureDirect visits the attributes of the input only. These are
// the functions LinClosure and LinClosureDirect of Baixeries and Napoli.
// An empty premise is on no list, so it fires before the first visit.

// A counter is as small as the longest premise allows, since all of them are
// reset for each closure.
type counter interface{ uint8 | uint32 }

type lin[N counter] struct {
	*rules
	lists        [][]uint32 // for each attribute, the implications with it in their premise
	facts        []uint32   // the implications with an empty premise
	sizes, count []N
	all          []uint64
	low          []uint64 // narrow: the conclusions
	update       []uint64 // wide: the attributes that wait for a visit
}

func newLin[N counter](r *rules) *lin[N] {
	l := &lin[N]{
		rules:  r,
		lists:  make([][]uint32, r.attrs),
		sizes:  make([]N, len(r.premises)),
		count:  make([]N, len(r.premises)),
		all:    r.universe(),
		update: make([]uint64, r.words()),
	}
	for i, p := range r.premises {
		l.sizes[i] = N(p.size())
		if len(p) == 0 {
			l.facts = append(l.facts, uint32(i))
		}
		for a := range p.members() {
			l.lists[a] = append(l.lists[a], uint32(i))
		}
		if r.narrow() {
			l.low = append(l.low, r.conclusions[i].low())
		}
	}
	return l
}

func (r *rules) longestPremise() int {
	longest := 0
	for _, p := range r.premises {
		longest = max(longest, p.size())
	}
	return longest
}

// shortPremises reports whether counts reach zero so often that a branch on it
// would be mispredicted at a greater cost than two unions for every count.
func (r *rules) shortPremises() bool {
	total := 0
	for _, p := range r.premises {
		total += p.size()
	}
	return total <= 6*len(r.premises)
}

func prepareLin(r *rules) (routine, routine) {
	switch {
	case r.narrow():
		l := newLin[uint8](r)
		return func(x []uint64, c *Counts) { x[0] = linNarrow[plain](l, x[0], c) },
			func(x []uint64, c *Counts) { x[0] = linNarrow[counted](l, x[0], c) }
	case r.words() == 2 && r.shortPremises():
		return prepareLinTwo(r, false)
	case r.longestPremise() <= math.MaxUint8:
		return newLin[uint8](r).wide()
	}
	return newLin[uint32](r).wide()
}

func (l *lin[N]) wide() (routine, routine) {
	return func(x []uint64, c *Counts) { linWide[plain](l, x, c) },
		func(x []uint64, c *Counts) { linWide[counted](l, x, c) }
}

func prepareLinDirect(r *rules) (routine, routine) {
	switch {
	case r.narrow():
		l := newLin[uint8](r)
		return func(x []uint64, c *Counts) { x[0] = linDirectNarrow[plain](l, x[0], c) },
			func(x []uint64, c *Counts) { x[0] = linDirectNarrow[counted](l, x[0], c) }
	case r.words() == 2 && r.shortPremises():
		return prepareLinTwo(r, true)
	case r.longestPremise() <= math.MaxUint8:
		return newLin[uint8](r).wideDirect()
	}
	return newLin[uint32](r).wideDirect()
}

func (l *lin[N]) wideDirect() (routine, routine) {
	return func(x []uint64, c *Counts) { linDirectWide[plain](l, x, c) },
		func(x []uint64, c *Counts) { linDirectWide[counted](l, x, c) }
}

// linNarrow keeps the paper's update as the part of x that is not yet visited.
// One union then does for the three operations that follow a count of zero.
func linNarrow[M mode](l *lin[uint8], x uint64, c *Counts) uint64 {
	x = l.startNarrow(x)
	for unvisited := l.all[0]; x&unvisited != 0; {
		update := x & unvisited
		unvisited &^= update & -update
		list := l.lists[bits.TrailingZeros64(update)]
		x = countDown(list, l.count, l.low, x)
		tally[M](c, 0, 0, len(list), 1)
	}
	if counting[M]() {
		fired := bytes.Count(l.count, []byte{0})
		tally[M](c, fired, 3*fired, 0, 0)
	}
	return x
}

func linDirectNarrow[M mode](l *lin[uint8], x uint64, c *Counts) uint64 {
	add := l.startNarrow(0)
	for update := x & l.all[0]; update != 0; update &= update - 1 {
		list := l.lists[bits.TrailingZeros64(update)]
		add = countDown(list, l.count, l.low, add)
		tally[M](c, 0, 0, len(list), 1)
	}
	if counting[M]() {
		fired := bytes.Count(l.count, []byte{0})
		tally[M](c, fired, fired+1, 0, 0)
	}
	return x | add
}

// startNarrow resets the counts, and returns x with what the empty premises add.
func (l *lin[N]) startNarrow(x uint64) uint64 {
	copy(l.count, l.sizes)
	for _, i := range l.facts {
		x |= l.low[i]
	}
	return x
}

// countDown lowers the count of each implication on a list, and returns x with
// the conclusions of those that reach zero. No processor predicts which do, so
// the test is written to become a conditional move.
func countDown(list []uint32, count []uint8, conclusions []uint64, x uint64) uint64 {
	step := func(i uint32, x uint64) uint64 {
		left, grown := *at(count, int(i))-1, x|*at(conclusions, int(i))
		*at(count, int(i)) = left
		if left == 0 {
			x = grown
		}
		return x
	}
	k := 0
	for ; k+4 <= len(list); k += 4 {
		x = step(*at(list, k), x)
		x = step(*at(list, k+1), x)
		x = step(*at(list, k+2), x)
		x = step(*at(list, k+3), x)
	}
	for ; k < len(list); k++ {
		x = step(list[k], x)
	}
	return x
}

// start resets the counts, and makes the attributes of x wait for a visit.
func (l *lin[N]) start(x []uint64) (count []N, update []uint64) {
	copy(l.count, l.sizes)
	for w, all := range l.all {
		l.update[w] = x[w] & all
	}
	return l.count, l.update
}

func linWide[M mode, N counter](l *lin[N], x []uint64, c *Counts) {
	for _, i := range l.facts {
		l.conclusions[i].addTo(x)
	}
	fired := len(l.facts)
	count, update := l.start(x)
	for w := 0; w < len(update); {
		waiting := update[w]
		if waiting == 0 {
			w++
			continue
		}
		update[w] = waiting & (waiting - 1)
		list := l.lists[w<<6+bits.TrailingZeros64(waiting)]
		for _, i := range list {
			left := at(count, int(i))
			*left--
			if *left != 0 {
				continue
			}
			fired++
			for _, t := range *at(l.conclusions, int(i)) {
				if add := t.bits &^ *at(x, t.word); add != 0 {
					*at(x, t.word) |= add
					*at(update, t.word) |= add
					w = min(w, t.word)
				}
			}
		}
		tally[M](c, 0, 0, len(list), 1)
	}
	tally[M](c, fired, 3*fired, 0, 0)
}

func linDirectWide[M mode, N counter](l *lin[N], x []uint64, c *Counts) {
	// update is a copy of the input, so x itself can collect the paper's add.
	count, update := l.start(x)
	for _, i := range l.facts {
		l.conclusions[i].addTo(x)
	}
	fired := len(l.facts)
	for w, waiting := range update {
		for ; waiting != 0; waiting &= waiting - 1 {
			list := l.lists[w<<6+bits.TrailingZeros64(waiting)]
			for _, i := range list {
				left := at(count, int(i))
				*left--
				if *left == 0 {
					fired++
					at(l.conclusions, int(i)).addTo(x)
				}
			}
			tally[M](c, 0, 0, len(list), 1)
		}
	}
	tally[M](c, fired, fired+1, 0, 0)
}
