package baseline

// A benchmark replaces this file with one for its width. The functions are written
// out word by word, since the compiler unrolls no loop.

// width is the number of words in a set.
const width = 1

// Fold returns a word that is not known until all of x is.
func Fold(x *Set) uint64 { return x[0] }

func (x *Set) add(y *Set) { x[0] |= y[0] }
