package asm

import (
	"fmt"
	"math/bits"

	"github.com/closuregen/closuregen/internal/circuit"
)

// The vector transposition has two phases. The 256 sets of a step are eight
// groups of 32. gather shuffles bytes, so that vector 8j+g of the frame holds
// byte j of each set of group g. flip then transposes the bits of each eight
// such vectors, so that vector 8j+k holds bit k of byte j of every set. Which
// set ends up in which lane does not matter, since flip and scatter undo it.
const (
	groups    = 8
	groupSets = circuit.VectorLanes / groups
)

const flipMasks = `
// The low 1, 2 and 4 bits of every 2, 4 and 8.
DATA halves<>+0(SB)/4, $0x55555555
DATA halves<>+4(SB)/4, $0x33333333
DATA halves<>+8(SB)/4, $0x0f0f0f0f
GLOBL halves<>(SB), RODATA|NOPTR, $12
`

const byteOrder = `
// For VPSHUFB: transposes 4×4 bytes.
DATA order<>+0(SB)/8, $0x0d0905010c080400
DATA order<>+8(SB)/8, $0x0f0b07030e0a0602
GLOBL order<>(SB), RODATA|NOPTR, $16
`

// eachGroup runs body with SI and DI at a group of src and of dst, and AX at its first vector.
func (a *assembler) eachGroup(name string, body func()) {
	a.op("MOVQ R12, SI")
	a.op("MOVQ R13, DI")
	a.op("MOVQ R11, AX")
	a.repeat(name, "CX", groups, func() {
		body()
		a.op("ADDQ $%d, SI", groupSets*8*a.Words())
		a.op("ADDQ $%d, DI", groupSets*8*a.Words())
		a.op("ADDQ $%d, AX", vectorBytes)
	})
}

// interleave transposes the elements of a square of registers, within each half
// of 128 bits, by one round of unpacking for each of sizes. It uses spare, and
// returns where the rows are then.
func (a *assembler) interleave(rows []int, spare int, sizes ...string) []int {
	for _, size := range sizes {
		next := make([]int, len(rows))
		for i := range len(rows) / 2 {
			x, y := rows[2*i], rows[2*i+1]
			a.op("VPUNPCKL%s Y%d, Y%d, Y%d", size, y, x, spare)
			a.op("VPUNPCKH%s Y%d, Y%d, Y%d", size, y, x, y)
			next[i], next[i+len(rows)/2], spare = spare, y, x
		}
		rows = next
	}
	// Each round put its choice of low or high at the top of the row number.
	ordered := make([]int, len(rows))
	for i, r := range rows {
		reversed := 0
		for bit := range sizes {
			reversed = reversed<<1 | i>>bit&1
		}
		ordered[reversed] = r
	}
	return ordered
}

func (a *assembler) gather(used circuit.Span) {
	if circuit.IsShort(a.Attrs, used) {
		a.gatherShort(used)
		return
	}
	if a.Words() > 1 {
		a.eachGroup("gather", func() { a.eachPair(a.gatherPair) })
		return
	}
	a.op("VBROADCASTI128 order<>(SB), Y15")
	a.eachGroup("gather", func() {
		for half, pick := range []int{0x88, 0xdd} { // the low and the high four bytes of each set
			if used.Hi <= 4*half || used.Lo >= 4*half+4 {
				continue
			}
			for r := range 4 {
				a.op("VMOVDQU %d(SI), Y%d", 2*r*vectorBytes, r)
				a.op("VSHUFPS $%#x, %d(SI), Y%d, Y%d", pick, (2*r+1)*vectorBytes, r, r)
				a.op("VPSHUFB Y15, Y%d, Y%d", r, r)
			}
			for j, r := range a.interleave([]int{0, 1, 2, 3}, 4, "DQ", "QDQ") {
				if used.Has(4*half + j) {
					a.op("VMOVDQA Y%d, %d(AX)", r, (4*half+j)*windowBytes)
				}
			}
		}
	})
}

func (a *assembler) scatter(used, grown circuit.Span) {
	if circuit.IsShort(a.Attrs, used) {
		a.scatterShort(grown)
		return
	}
	a.op("VPXOR Y14, Y14, Y14")
	if a.Words() > 1 {
		// Planes that did not grow are not turned back, so they must not be added.
		for _, idle := range used.Without(grown) {
			a.eachByte("clear", idle, func() {
				for k := range 8 {
					a.op("VMOVDQA Y14, %s", byteVector(k))
				}
			})
		}
		a.eachGroup("scatter", func() { a.eachPair(a.scatterPair) })
		return
	}
	a.op("VBROADCASTI128 order<>(SB), Y15")
	a.eachGroup("scatter", func() {
		halves := [2][]int{{14, 14, 14, 14}, {14, 14, 14, 14}}
		for half := range halves {
			if grown.Hi <= 4*half || grown.Lo >= 4*half+4 {
				continue
			}
			first := 5 * half
			rows := []int{first, first + 1, first + 2, first + 3}
			for j, r := range rows {
				if grown.Has(4*half + j) {
					a.op("VMOVDQA %d(AX), Y%d", (4*half+j)*windowBytes, r)
				} else {
					a.op("VPXOR Y%d, Y%d, Y%d", r, r, r)
				}
			}
			halves[half] = a.interleave(rows, first+4, "DQ", "QDQ")
			for _, r := range halves[half] {
				a.op("VPSHUFB Y15, Y%d, Y%d", r, r)
			}
		}
		for i := range 8 {
			a.op("VPUNPCK%cDQ Y%d, Y%d, Y10", "LH"[i%2], halves[1][i/2], halves[0][i/2])
			a.op("VPOR %d(SI), Y10, Y10", i*vectorBytes)
			a.op("VMOVDQU Y10, %d(DI)", i*vectorBytes)
		}
	})
}

// eachPair runs body with R8, R9 and BX at two words of src, of dst and of the
// frame. If the words are odd in number, the last two pairs overlap.
func (a *assembler) eachPair(body func()) {
	a.op("MOVQ SI, R8")
	a.op("MOVQ DI, R9")
	a.op("MOVQ AX, BX")
	advance := func(words int) {
		a.op("ADDQ $%d, R8", 8*words)
		a.op("ADDQ $%d, R9", 8*words)
		a.op("ADDQ $%d, BX", 8*words*windowBytes)
	}
	if a.Words()%2 == 1 {
		body()
		advance(1)
	}
	a.repeat("pair", "DX", a.Words()/2, func() {
		body()
		if a.Words() > 3 {
			advance(2)
		}
	})
}

// loadPairs loads two words of the sets 2i and 2i+1 of a group into register r.
func (a *assembler) loadPairs(i, r int) {
	stride := 8 * a.Words()
	if a.Words() == 2 {
		a.op("VMOVDQU %d(R8), Y%d", 2*i*stride, r)
		return
	}
	a.op("VMOVDQU %d(R8), X%d", 2*i*stride, r)
	a.op("VINSERTI128 $1, %d(R8), Y%d, Y%d", (2*i+1)*stride, r, r)
}

// waiting returns where row i of a transposition of 16 rows waits for a register:
// among the spilled wires, which are not in use then.
func (a *assembler) waiting(i int) string {
	return fmt.Sprintf("%d(R11)", (a.planes()+i)*vectorBytes)
}

// gatherPair transposes 16×16 bytes. The first round parts the two words.
func (a *assembler) gatherPair() {
	rows := []int{0, 1, 2, 3, 4, 5, 6, 7}
	for _, r := range rows {
		a.loadPairs(2*r, 8)
		a.loadPairs(2*r+1, 9)
		a.op("VPUNPCKLBW Y9, Y8, Y%d", r)
		a.op("VPUNPCKHBW Y9, Y8, Y9")
		a.op("VMOVDQA Y9, %s", a.waiting(r))
	}
	for word := range 2 {
		for _, r := range rows[:8*word] {
			a.op("VMOVDQA %s, Y%d", a.waiting(r), r)
		}
		for j, r := range a.interleave(rows, 8, "WD", "DQ", "QDQ") {
			a.op("VMOVDQA Y%d, %d(BX)", r, (8*word+j)*windowBytes)
		}
	}
}

// scatterPair undoes gatherPair. The last round joins the two words.
func (a *assembler) scatterPair() {
	word := func(w int) []int {
		rows := []int{0, 1, 2, 3, 4, 5, 6, 7}
		for j, r := range rows {
			a.op("VMOVDQA %d(BX), Y%d", (8*w+j)*windowBytes, r)
		}
		return a.interleave(rows, 8, "BW", "WD", "DQ")
	}
	for i, r := range word(1) {
		a.op("VMOVDQA Y%d, %s", r, a.waiting(i))
	}
	low := word(0)
	stride := 8 * a.Words()
	for i := range 16 {
		a.op("VPUNPCK%cQDQ %s, Y%d, Y9", "LH"[i%2], a.waiting(i/2), low[i/2])
		a.loadPairs(i, 10)
		a.op("VPOR Y9, Y10, Y9")
		if a.Words() == 2 {
			a.op("VMOVDQU Y9, %d(R9)", 2*i*stride)
			continue
		}
		a.op("VMOVDQU X9, %d(R9)", 2*i*stride)
		a.op("VEXTRACTI128 $1, Y9, %d(R9)", (2*i+1)*stride)
	}
}

// eachByte runs body with AX amid the eight vectors of each byte in span.
func (a *assembler) eachByte(name string, span circuit.Span, body func()) {
	a.op("LEAQ %d(R11), AX", middle(span.Lo))
	a.repeat(name, "CX", span.Len(), func() {
		body()
		a.op("ADDQ $%d, AX", windowBytes)
	})
}

func byteVector(k int) string { return fmt.Sprintf("%d(AX)", k*vectorBytes-windowBytes/2) }

// flip transposes 8×8 bits by swapping the off-diagonal blocks of size 4, 2 and
// 1, which is its own inverse. Where the last byte holds four attributes or
// fewer, a round that would move only the planes past them is cut short: there it
// folds two vectors into one, or on the way back unfolds one into two.
func (a *assembler) flip(span circuit.Span, back bool) {
	for d := 4; d > 0; d /= 2 {
		a.op("VPBROADCASTD halves<>+%d(SB), Y%d", d/2*4, flipMask(d))
	}
	last, planes := a.Attrs/8, 8
	if rest := a.Attrs % 8; span.Has(last) && rest <= 4 {
		span.Hi, planes = last, 1<<bits.Len(uint(rest-1))
	}
	a.eachByte("flip", span, func() {
		a.loadByte(8)
		a.swaps(8)
		a.storeByte(8)
	})
	if planes == 8 {
		return
	}
	a.op("LEAQ %d(R11), AX", middle(last))
	if back {
		a.loadByte(planes)
		a.swaps(planes)
		for d := planes; d < 8; d *= 2 {
			a.round(d, d, "VPSRLQ $%[1]d, Y%[2]d, Y%[3]d", "VPAND Y%[5]d, Y%[2]d, Y%[2]d", "VPAND Y%[5]d, Y%[3]d, Y%[3]d")
		}
		a.storeByte(8)
		return
	}
	a.loadByte(8)
	for d := 4; d >= planes; d /= 2 {
		a.round(d, d, "VPAND Y%[5]d, Y%[2]d, Y%[2]d", "VPAND Y%[5]d, Y%[3]d, Y%[3]d", "VPSLLQ $%[1]d, Y%[3]d, Y%[3]d", "VPOR Y%[3]d, Y%[2]d, Y%[2]d")
	}
	a.swaps(planes)
	a.storeByte(planes)
}

// flipMask returns the register that holds the low d bits of every 2d.
func flipMask(d int) int { return 13 + d/2 }

func (a *assembler) loadByte(vectors int) {
	for k := range vectors {
		a.op("VMOVDQA %s, Y%d", byteVector(k), k)
	}
}

func (a *assembler) storeByte(vectors int) {
	for k := range vectors {
		a.op("VMOVDQA Y%d, %s", k, byteVector(k))
	}
}

// swaps transposes the bits of the first 1, 2, 4 or 8 registers.
func (a *assembler) swaps(vectors int) {
	for d := vectors / 2; d > 0; d /= 2 {
		a.round(d, vectors/2,
			"VPSRLQ $%[1]d, Y%[2]d, Y%[4]d", "VPXOR Y%[3]d, Y%[4]d, Y%[4]d", "VPAND Y%[5]d, Y%[4]d, Y%[4]d",
			"VPXOR Y%[4]d, Y%[3]d, Y%[3]d", "VPSLLQ $%[1]d, Y%[4]d, Y%[4]d", "VPXOR Y%[4]d, Y%[2]d, Y%[2]d")
	}
}

// round prints steps for so many pairs of registers d apart, side by side. A
// step can name d, the two registers, a spare one of the pair's own, and the mask.
func (a *assembler) round(d, pairs int, steps ...string) {
	for _, step := range steps {
		for i := range pairs {
			k := i/d*2*d + i%d
			a.op(step, d, k, k+d, 8+i, flipMask(d))
		}
	}
}
