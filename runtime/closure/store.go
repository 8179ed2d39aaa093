package closure

import "math/bits"

// A ruleStore holds the rules of a [Dynamic] in two slices without pointers, so
// that it is cheap to fill and to copy. What a removed rule frees is used again.
type ruleStore struct {
	rules []storedRule
	links []link // the words of premises and conclusions, beyond their first

	freeRule, freeLink ref
}

// A ref is an index plus 1, and 0 at the end of a list.
type ref uint32

// A link is a word of a set, with the way to its next word that is not empty.
type link struct {
	bits uint64
	word uint32
	next ref
}

// end returns one more than the highest attribute in l.
func (l link) end() uint { return uint(l.word)<<6 + uint(bits.Len64(l.bits)) }

// A storedRule that is free has an empty premise and conclusion, so scans need
// not tell it from the others.
type storedRule struct {
	premise, conclusion link
	generation          generation
	next                ref // in a list of the index, or in that of the free rules
}

// take returns a slot for a rule, and gives it the generation of its new use.
func (s *ruleStore) take() uint32 {
	if s.freeRule == 0 {
		s.rules = appendRoomy(s.rules, storedRule{generation: firstUse})
		return uint32(len(s.rules) - 1)
	}
	slot := s.freeRule - 1
	s.freeRule = s.rules[slot].next
	s.rules[slot].generation++
	return uint32(slot)
}

// appendRoomy is append without its first few small allocations.
func appendRoomy[T any](list []T, item T) []T {
	const firstRoom = 8
	if list == nil {
		list = make([]T, 0, firstRoom)
	}
	return append(list, item)
}

// roomyCopy returns a copy of list, with room for the few items that tend to follow.
func roomyCopy[T any](list []T) []T {
	const room = 4
	if list == nil {
		return nil
	}
	return append(make([]T, 0, len(list)+room), list...)
}

// chain returns the last word of a set that is not empty, linked to the others.
func (s *ruleStore) chain(set []uint64) link {
	var head link
	for w, word := range set {
		if word == 0 {
			continue
		}
		if head.bits != 0 {
			head.next = s.putLink(head)
		}
		head.bits, head.word = word, uint32(w)
	}
	return head
}

func (s *ruleStore) putLink(l link) ref {
	place := s.freeLink
	if place == 0 {
		s.links = appendRoomy(s.links, l)
		return ref(len(s.links))
	}
	s.freeLink = s.links[place-1].next
	s.links[place-1] = l
	return place
}

// after returns the link that follows l, or nil.
func (s *ruleStore) after(l *link) *link {
	if l.next == 0 {
		return nil
	}
	return at(s.links, int(l.next-1))
}

// release frees a slot that is in use.
func (s *ruleStore) release(slot uint32) {
	r := &s.rules[slot]
	s.releaseLinks(r.premise.next)
	s.releaseLinks(r.conclusion.next)
	*r = storedRule{generation: r.generation + 1, next: s.freeRule}
	s.freeRule = ref(slot + 1)
}

func (s *ruleStore) releaseLinks(list ref) {
	for list != 0 {
		l := &s.links[list-1]
		list, l.next, s.freeLink = l.next, s.freeLink, list
	}
}

// addsNothing reports whether x plainly holds the conclusion of r.
func (r *storedRule) addsNothing(x []uint64) bool {
	c := &r.conclusion
	return c.bits&^*at(x, int(c.word))|uint64(c.next) == 0
}

// long reports whether the premise of r has several attributes.
func (r *storedRule) long() bool {
	return r.premise.bits&(r.premise.bits-1) != 0 || r.premise.next != 0
}

// lacking returns a word of the premise of r that x does not hold whole, or nil.
func (s *ruleStore) lacking(r *storedRule, x []uint64) *link {
	l := &r.premise
	for l != nil && l.bits&^*at(x, int(l.word)) == 0 {
		l = s.after(l)
	}
	return l
}

// pass applies each rule once to x, and reports whether x grew, and how many fired.
func (s *ruleStore) pass(x []uint64) (grew bool, fired int) {
	var added uint64
	for i := range s.rules {
		r := &s.rules[i]
		if s.lacking(r, x) != nil {
			continue
		}
		fired++
		for l := &r.conclusion; l != nil; l = s.after(l) {
			word := at(x, int(l.word))
			added |= l.bits &^ *word
			*word |= l.bits
		}
	}
	return added != 0, fired
}
