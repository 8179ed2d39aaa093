package closure

import (
	"math/bits"
	"slices"
)

const (
	// maxFew is how many rules over one word are quicker to scan than to index,
	// since a scan has no branch to mispredict.
	maxFew = 64
	// maxTiny is how many rules are quicker to scan twice than to ask whether
	// once was enough.
	maxTiny = 6
)

// fewRules holds the rules of a [Dynamic] for as long as they are few and fit one
// word. Slots and generations are those of a [ruleStore], which takes over from it.
type fewRules struct {
	rules       []wordRule
	generations []generation // of all slots; nil, for firstUse, until a rule is removed
	free        uint64       // a bit for each slot that was released
	premises    uint64       // all that there have been, united
}

type wordRule struct{ premise, conclusion uint64 }

func (f *fewRules) generation(slot uint32) generation {
	if f.generations == nil {
		return firstUse
	}
	return f.generations[slot]
}

// putNew stores a rule in a slot that was never used.
func (f *fewRules) putNew(r wordRule) RuleID {
	f.premises |= r.premise
	f.rules = appendRoomy(f.rules, r)
	return newRuleID(uint32(len(f.rules)-1), firstUse)
}

// putAgain stores a rule in a slot that was released.
func (f *fewRules) putAgain(r wordRule) RuleID {
	slot := bits.TrailingZeros64(f.free)
	f.free &= f.free - 1
	f.premises |= r.premise
	f.rules[slot] = r
	f.generations[slot]++
	return newRuleID(uint32(slot), f.generations[slot])
}

func (f *fewRules) countGenerations() { f.generations = slices.Repeat([]generation{firstUse}, maxFew) }

// release removes a rule, if it is there. The generations must be counted.
func (f *fewRules) release(id RuleID) bool {
	slot := id.slot()
	if uint(slot) >= uint(len(f.rules)) || !id.names(f.generations[slot]) {
		return false
	}
	f.rules[slot].conclusion = 0
	f.generations[slot]++
	f.free |= 1 << (slot % maxFew)
	return true
}

// close returns the closure of x, or a part of it that holds goal. As in a
// [narrowRule], each test becomes a conditional move. A pass is the last if it
// adds nothing that stands in a premise.
func (f *fewRules) close(x, goal uint64) uint64 {
	missing := ^x
	var news uint64
	if len(f.rules) <= maxTiny {
		news = f.premises // forces a second pass
	}
	for ; ; news = 0 {
		before := missing
		for _, r := range f.rules {
			rest := missing &^ r.conclusion
			if r.premise&missing == 0 {
				missing = rest
			}
		}
		if (news|(before^missing))&f.premises == 0 || goal&missing == 0 {
			return ^missing
		}
	}
}

// store returns the same rules, in the same slots, in a store.
func (f *fewRules) store() ruleStore {
	var s ruleStore
	for slot, r := range f.rules {
		stored := storedRule{generation: f.generation(uint32(slot))}
		if stored.generation.inUse() {
			stored.premise.bits, stored.conclusion.bits = r.premise, r.conclusion
		} else {
			stored.next, s.freeRule = s.freeRule, ref(slot+1)
		}
		s.rules = appendRoomy(s.rules, stored)
	}
	return s
}
