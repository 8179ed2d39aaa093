//go:build go1.21

package probe

import (
	"slices"
	"unsafe"
)

// margin is how many sets after the end of a batch are watched for stray stores.
const margin = 8

// bulk calls an entry point of the kernel on each set of q.
func bulk[S comparable](function any, q Request) []uint64 {
	xs, dst := toSets[S](q.Sets), complements[S](q.Sets)
	switch f := function.(type) {
	case func(S) S:
		for i, x := range xs {
			dst[i] = f(x)
		}
	case func(dst, x *S):
		for i := range xs {
			if q.InPlace {
				dst[i] = xs[i]
				f(&dst[i], &dst[i])
			} else {
				f(&dst[i], &xs[i])
			}
		}
	case func(dst, src []S):
		dst = batch(f, q)
	case func(S) bool:
		return truths(len(xs), func(i int) bool { return f(xs[i]) })
	case func(x, y S) bool:
		ys := toSets[S](q.Seconds)
		return truths(len(xs), func(i int) bool { return f(xs[i], ys[i]) })
	}
	return toWords(dst)
}

func truths(count int, holds func(i int) bool) []uint64 {
	words := make([]uint64, count)
	for i := range words {
		if holds(i) {
			words[i] = 1
		}
	}
	return words
}

// batch calls f once, and panics if it stores where it must not.
func batch[S comparable](f func(dst, src []S), q Request) []S {
	sets, fillers := toSets[S](q.Sets), toSets[S](q.Fillers)
	given := sets
	if len(fillers) > 0 {
		given = make([]S, 0, 2*len(sets))
		for i, x := range sets {
			given = append(given, x, fillers[i%len(fillers)])
		}
	}
	length := len(given)
	src := append(slices.Clip(given), make([]S, margin)...)
	dst := complements[S](toWords(src))
	if q.InPlace {
		dst = src
	}
	after := slices.Clone(dst[length:])
	f(dst, src[:length])
	if !slices.Equal(dst[length:], after) || !q.InPlace && !slices.Equal(src[:length], given) {
		panic("it changes src, or dst past the length of src")
	}
	if len(fillers) > 0 {
		for i := range sets {
			dst[i] = dst[2*i]
		}
	}
	return dst[:len(sets)]
}

// complements returns sets to store closures in. No closure is the complement of
// its set, unless that is empty, so a result that is never stored shows.
func complements[S any](words []uint64) []S {
	inverse := make([]uint64, len(words))
	for i, w := range words {
		inverse[i] = ^w
	}
	return toSets[S](inverse)
}

// toSets converts words to sets, which may share their memory. S is an integer type or an array of uint64.
func toSets[S any](words []uint64) []S {
	switch unsafe.Sizeof(*new(S)) {
	case 1:
		return view[S](convert[uint8](words))
	case 2:
		return view[S](convert[uint16](words))
	case 4:
		return view[S](convert[uint32](words))
	}
	return view[S](words)
}

// toWords undoes toSets.
func toWords[S any](sets []S) []uint64 {
	switch unsafe.Sizeof(*new(S)) {
	case 1:
		return convert[uint64](view[uint8](sets))
	case 2:
		return convert[uint64](view[uint16](sets))
	case 4:
		return convert[uint64](view[uint32](sets))
	}
	return view[uint64](sets)
}

func convert[To, From uint8 | uint16 | uint32 | uint64](from []From) []To {
	to := make([]To, len(from))
	for i, x := range from {
		to[i] = To(x)
	}
	return to
}

// view returns the memory of a slice as one of another type.
func view[To, From any](from []From) []To {
	size := uintptr(len(from)) * unsafe.Sizeof(*new(From))
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(from))), size/unsafe.Sizeof(*new(To)))
}
