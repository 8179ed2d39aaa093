package baseline

import "math/bits"

// Table returns a lookup in a table of all closures under the basis in file, with
// entries of the given number of bytes. It fills the table now.
func Table(file string, attrs, entryBytes int) Ways {
	switch entryBytes {
	case 1:
		return lookUp(fill[uint8](load(file), attrs))
	case 2:
		return lookUp(fill[uint16](load(file), attrs))
	}
	return lookUp(fill[uint32](load(file), attrs))
}

type entry interface{ uint8 | uint16 | uint32 }

// fill first finds what one round of the rules adds to each set, by passing each
// conclusion up from its premise to the supersets. A set that grows then has the
// closure of what it grows to, which is a larger number and so is done before it.
func fill[E entry](rules []uint64, attrs int) []E {
	table := make([]E, 1<<attrs)
	for ; len(rules) > 0; rules = rules[2:] {
		table[rules[0]] |= E(rules[1])
	}
	for bit := 1; bit < len(table); bit *= 2 {
		for x := bit; x < len(table); x = (x + 1) | bit {
			table[x] |= table[x-bit]
		}
	}
	for x := len(table) - 1; x >= 0; x-- {
		table[x] |= E(x)
		table[x] = table[table[x]]
	}
	return table
}

func lookUp[E entry](table []E) Ways {
	return WaysOf(
		func(dst, src []uint64) { each(dst, src, func(x uint64) uint64 { return uint64(table[x]) }) },
		func(dst, src []uint64) { chain(dst, src, func(x uint64) uint64 { return uint64(table[x]) }) })
}

// rows closes a set under rules of one premise, as the union of a row for each member.
type rows struct {
	always   Set // the closure of the empty set
	premises Set // the attributes that imply another; the rest need no row
	of       *[64 * width]Set
}

// Rows returns the union of rows. The file holds the closure of the empty set, and then that of each attribute.
func Rows(file string) Ways {
	slab := load(file)
	r := &rows{always: Set(slab), of: new([64 * width]Set)}
	for a := range len(slab)/width - 1 {
		r.of[a] = Set(slab[(a+1)*width:])
		alone := r.always
		alone[a/64] |= 1 << (a % 64)
		if r.of[a] != alone {
			r.premises[a/64] |= 1 << (a % 64)
		}
	}
	if width > 1 {
		return throughPointers(func(dst, x *Set) { r.closeInto(dst, x) })
	}
	return WaysOf(
		func(dst, src []uint64) { each(dst, src, func(x uint64) uint64 { return r.closeWord(x) }) },
		func(dst, src []uint64) { chain(dst, src, func(x uint64) uint64 { return r.closeWord(x) }) })
}

func (r *rows) closeWord(x uint64) uint64 {
	y := x | r.always[0]
	for todo := x & r.premises[0]; todo != 0; todo &= todo - 1 {
		y |= r.of[bits.TrailingZeros64(todo)][0]
	}
	return y
}
