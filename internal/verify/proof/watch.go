package proof

import (
	"math/bits"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/words"
)

// A watchReader reads the tables of a Watch, and notes whether they ever point outside themselves.
type watchReader struct {
	*kernel.Watch
	broken bool
}

func (r *watchReader) word(t *kernel.Table, entry, i int) uint64 {
	if entry < 0 || entry >= len(t.Words)/t.Width {
		r.broken = true
		return 0
	}
	return t.Entry(entry)[i]
}

func (r *watchReader) number(t *kernel.Table, entry, i int) int {
	n := r.word(t, entry, i)
	if n > 1<<30 {
		r.broken = true
		return 0
	}
	return int(n)
}

// set returns the union of the terms from one position up to another.
func (r *watchReader) set(from, to int) words.Set {
	s := words.New(r.Attrs)
	for t := from; t < to && !r.broken; t++ {
		w := r.number(r.TermWord, t, 0)
		if r.broken = r.broken || w >= len(s); !r.broken {
			s[w] |= r.word(r.TermBits, t, 0)
		}
	}
	r.broken = r.broken || !s.SubsetOf(words.Full(r.Attrs))
	return s
}

// filed returns, for each rule, the attributes of its premise whose visit tests
// it once some other attribute of the premise has been visited.
func (r *watchReader) filed(rules []words.Rule) []words.Set {
	under := words.Many(len(rules), r.Attrs)
	for a := 0; r.Paired && a < r.Attrs; a++ {
		for t := r.number(r.Partners, a, 0); t < r.number(r.Partners, a+1, 0) && !r.broken; t++ {
			w, list := r.number(r.PairWord, t, 0), r.number(r.PairBase, t, 0)
			for rest := r.word(r.PairBits, t, 0); rest != 0; rest, list = rest&(rest-1), list+1 {
				partner := 64*w + bits.TrailingZeros64(rest)
				for i := r.number(r.Lists, list, 0); i < r.number(r.Lists, list+1, 0) && !r.broken; i++ {
					rule := r.number(r.Filed, i, 0)
					if r.broken = r.broken || rule < r.Attrs || rule >= len(rules) || partner >= r.Attrs; !r.broken && rules[rule].Premise.Has(partner) {
						under[rule].Add(a)
					}
				}
			}
		}
	}
	return under
}

// watch reads the rules from the kernel's tables, and shows that its visits
// leave none of them unfired. A longer rule is tested by whichever attribute of
// its premise is visited last. An attribute whose own rule is passed over must
// have nothing to add: it starts no rule, or it came in a conclusion that holds all it implies alone.
func (p *prover) watch(k *kernel.Watch, s *Source) error {
	r := &watchReader{Watch: k}
	idle, shared := side(k.Sides, 0), side(k.Sides, 1)
	rules := make([]words.Rule, k.Spans.Len-1)
	for i := range rules {
		middle := r.number(k.Spans, i, 1)
		rules[i] = words.Rule{Premise: r.set(r.number(k.Spans, i, 0), middle), Conclusion: r.set(middle, r.number(k.Spans, i+1, 0))}
		if i < s.n {
			rules[i].Premise = words.New(s.n, i)
		}
	}
	under := r.filed(rules)
	if r.broken || len(rules) < s.n || !outside(64*len(idle), words.Full(s.n)).SubsetOf(idle) {
		return flawf("its tables point outside themselves")
	}
	if !k.Paired && !shared.IsEmpty() {
		return flawf("it leaves attributes to a second sweep that it does not make")
	}
	for i, rule := range rules {
		if i < s.n && idle.Has(i) && !rule.Conclusion.IsEmpty() ||
			i >= s.n && (rule.Premise.IsEmpty() || rule.Premise.Intersects(idle) || !rule.Premise.SubsetOf(shared) || !rule.Premise.SubsetOf(under[i])) {
			return &Flaw{"it can pass over a rule whose premise holds", rule.Premise}
		}
		if !k.Closed {
			continue
		}
		present := rule.Premise.Clone().Or(rule.Conclusion)
		for a := range rule.Conclusion.All() {
			if !rules[a].Conclusion.SubsetOf(present) {
				return &Flaw{"a conclusion that it takes for closed is not", rule.Premise}
			}
		}
	}
	return p.equivalent(append(rules, words.Rule{Premise: words.New(s.n), Conclusion: k.Start}), s)
}
