package main

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/closuregen/closuregen/runtime/basis"
	"github.com/closuregen/closuregen/runtime/closure"
)

// A contender keeps rules that change. All take and give the same bitsets.
type contender interface {
	// build starts again from nothing, with the rules of b.
	build(b *basis.Basis)
	// replace puts a rule in the place of rule i.
	replace(i int, rule basis.Implication)
	// closeAll closes each set in turn into dst.
	closeAll(dst *bitset.BitSet, sets []*bitset.BitSet)
}

type dynamic struct {
	rules closure.Dynamic
	ids   []closure.RuleID
}

func (d *dynamic) build(b *basis.Basis) {
	d.rules, d.ids = closure.Dynamic{}, d.ids[:0]
	for _, rule := range b.Implications {
		d.ids = append(d.ids, d.rules.Add(rule.Premise, rule.Conclusion))
	}
}

func (d *dynamic) replace(i int, rule basis.Implication) {
	d.rules.Remove(d.ids[i])
	d.ids[i] = d.rules.Add(rule.Premise, rule.Conclusion)
}

func (d *dynamic) closeAll(dst *bitset.BitSet, sets []*bitset.BitSet) {
	for _, x := range sets {
		d.rules.Close(dst, x)
	}
}

// lin prepares LinClosure afresh after each change. It is given its schema free.
type lin struct {
	basis basis.Basis
	op    *closure.Operator
}

func (l *lin) build(b *basis.Basis) {
	l.basis = basis.Basis{Schema: b.Schema, Implications: append(l.basis.Implications[:0], b.Implications...)}
	l.prepare()
}

func (l *lin) replace(i int, rule basis.Implication) {
	l.basis.Implications[i] = rule
	l.prepare()
}

func (l *lin) prepare() {
	var err error
	if l.op, err = closure.New(&l.basis, closure.LinClosure); err != nil {
		panic(err) // the rules were valid when they were read
	}
}

func (l *lin) closeAll(dst *bitset.BitSet, sets []*bitset.BitSet) {
	for _, x := range sets {
		l.op.Close(dst, x)
	}
}

// newPlain returns the loop that one would write for sets of so many words: it
// appends each rule to a slice, and applies all until none adds anything. Unlike
// Dynamic it knows the width beforehand, and checks nothing.
func newPlain(width int) contender {
	if width == 1 {
		return new(plainWord)
	}
	return &plainWords{width: width}
}

type wordRule struct{ premise, conclusion uint64 }

func wordRuleOf(rule basis.Implication) wordRule {
	return wordRule{rule.Premise.Words()[0], rule.Conclusion.Words()[0]}
}

type plainWord struct{ rules []wordRule }

func (p *plainWord) build(b *basis.Basis) {
	p.rules = nil
	for _, rule := range b.Implications {
		p.rules = append(p.rules, wordRuleOf(rule))
	}
}

func (p *plainWord) replace(i int, rule basis.Implication) { p.rules[i] = wordRuleOf(rule) }

func (p *plainWord) closeAll(dst *bitset.BitSet, sets []*bitset.BitSet) {
	for _, set := range sets {
		x := set.Words()[0]
		for before := ^x; x != before; {
			before = x
			for _, r := range p.rules {
				if r.premise&^x == 0 {
					x |= r.conclusion
				}
			}
		}
		dst.Words()[0] = x
	}
}

type plainWords struct {
	width int
	rules []uint64 // premise and conclusion in turn
}

func (p *plainWords) build(b *basis.Basis) {
	p.rules = nil
	for _, rule := range b.Implications {
		p.rules = append(append(slices.Grow(p.rules, 2*p.width), rule.Premise.Words()...), rule.Conclusion.Words()...)
	}
}

func (p *plainWords) replace(i int, rule basis.Implication) {
	copy(p.rules[2*i*p.width:], rule.Premise.Words())
	copy(p.rules[(2*i+1)*p.width:], rule.Conclusion.Words())
}

func (p *plainWords) closeAll(dst *bitset.BitSet, sets []*bitset.BitSet) {
	x := dst.Words()
	for _, set := range sets {
		copy(x, set.Words())
		for added := uint64(1); added != 0; {
			added = 0
		rules:
			for rest := p.rules; len(rest) > 0; rest = rest[2*len(x):] {
				for w, premise := range rest[:len(x)] {
					if premise&^x[w] != 0 {
						continue rules
					}
				}
				for w, conclusion := range rest[len(x):][:len(x)] {
					added |= conclusion &^ x[w]
					x[w] |= conclusion
				}
			}
		}
	}
}
