package baseline

// A benchmark replaces this file with ../../width.tmpl for its width.

// width is the number of words in a set.
const width = 1

// Fold returns a word that is not known until all of x is.
func Fold(x *Set) uint64 { return x[0] }

func (r *rows) closeInto(dst, x *Set) { dst[0] = r.closeWord(x[0]) }
