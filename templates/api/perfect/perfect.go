// Package perfect builds perfect hash functions, by the method of Czech, Havas
// and Majewski: a key selects a slot in each half of a table, and their XOR is its number.
//
// Take the slots for the nodes of a graph, and each key for an edge. If there is
// no cycle, some slot belongs to one key alone, and can be filled last with
// whatever makes that key come out right; and so on for the other keys. With two
// slots for each key, a random graph often has no cycle.
//
// Any other key gets some number too, so the caller has to compare.
package perfect

import (
	"math/bits"
	"slices"
)

// A Hash numbers a list of keys.
type Hash struct {
	Multiplier uint64
	// Mixed adds a second round. After only one, keys that follow a pattern can form cycles for every multiplier.
	Mixed bool
	Slots []int // a power of two of them
}

// Bits returns the number of bits that select a slot within a half.
func (h Hash) Bits() int { return bits.Len(uint(h.Half() - 1)) }

// Half returns the number of slots in each half.
func (h Hash) Half() int { return len(h.Slots) / 2 }

// slots returns the two slots of key.
func (h Hash) slots(key uint64) (a, b uint64) {
	key *= h.Multiplier
	if h.Mixed {
		key = (key ^ key>>32) * h.Multiplier
	}
	half := uint64(h.Half())
	return key >> (64 - h.Bits()), half + key>>(64-2*h.Bits())%half
}

// Of returns the index of key in the list, if it is there.
func (h Hash) Of(key uint64) int {
	a, b := h.slots(key)
	return h.Slots[a] ^ h.Slots[b]
}

// tries is the number of multipliers to try for one size and one number of rounds.
const tries = 100

// New returns a hash for keys, which must be distinct.
func New(keys []uint64) Hash {
	const golden = 0x9e3779b97f4a7c15
	for size := 2 << bits.Len(uint(max(len(keys), 2)-1)); ; size *= 2 {
		h := Hash{Multiplier: 1, Slots: make([]int, size)}
		for try := range 2 * tries {
			h.Multiplier *= golden
			h.Mixed = try >= tries
			if order, ok := h.peel(keys); ok {
				h.fill(keys, order)
				return h
			}
		}
	}
}

// An owner is a key, by its index, and a slot that no key peeled after it uses.
type owner struct {
	key  int
	slot uint64
}

// peel takes away keys that are alone in a slot, and reports whether it got them all.
func (h Hash) peel(keys []uint64) (order []owner, ok bool) {
	users := make([]int, len(h.Slots))
	xor := make([]int, len(h.Slots)) // of the users of a slot: the user itself, if it has one
	change := func(key, by int) (a, b uint64) {
		a, b = h.slots(keys[key])
		for _, slot := range []uint64{a, b} {
			users[slot] += by
			xor[slot] ^= key
		}
		return a, b
	}
	for key := range keys {
		change(key, +1)
	}
	for start := range h.Slots {
		for slot := uint64(start); users[slot] == 1; {
			order = append(order, owner{xor[slot], slot})
			a, b := change(xor[slot], -1)
			slot ^= a ^ b // the key's other slot
		}
	}
	return order, len(order) == len(keys)
}

func (h Hash) fill(keys []uint64, order []owner) {
	for _, o := range slices.Backward(order) {
		h.Slots[o.slot] = h.Of(keys[o.key]) ^ o.key
	}
}
