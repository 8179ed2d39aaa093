package asm

import "github.com/closuregen/closuregen/internal/circuit"

// A circuit that stays within the low 16 bits of a set spends most of its time
// on the transposition. This file has a shorter gather and scatter for it.

const shortOrders = `
// For VPSHUFB: the even bytes, then the odd ones.
DATA order<>+0(SB)/8, $0x0e0c0a0806040200
DATA order<>+8(SB)/8, $0x0f0d0b0907050301
// Each keeps one quarter of every 64 bits, and moves it to the bottom.
DATA order<>+16(SB)/8, $0x8080808080800100
DATA order<>+24(SB)/8, $0x8080808080800908
DATA order<>+32(SB)/8, $0x8080808080800302
DATA order<>+40(SB)/8, $0x8080808080800b0a
DATA order<>+48(SB)/8, $0x8080808080800504
DATA order<>+56(SB)/8, $0x8080808080800d0c
DATA order<>+64(SB)/8, $0x8080808080800706
DATA order<>+72(SB)/8, $0x8080808080800f0e
GLOBL order<>(SB), RODATA|NOPTR, $80
`

// gatherShort packs four vectors of sets into one. A load from 2q bytes before
// a vector has the low 16 bits of each set in quarter q, ready to be blended.
func (a *assembler) gatherShort(used circuit.Span) {
	a.op("VBROADCASTI128 order<>(SB), Y15")
	a.eachGroup("gather", func() {
		for r := range 2 {
			a.op("VMOVDQU %d(SI), Y%d", 4*r*vectorBytes, r)
			for q := 1; q < 4; q++ {
				a.op("VPBLENDW $%#x, %d(SI), Y%d, Y%d", 0x11<<q, (4*r+q)*vectorBytes-2*q, r, r)
			}
			a.op("VPSHUFB Y15, Y%d, Y%d", r, r)
		}
		for j := used.Lo; j < used.Hi; j++ {
			a.op("VPUNPCK%cQDQ Y1, Y0, Y2", "LH"[j])
			a.op("VMOVDQA Y2, %d(AX)", j*windowBytes)
		}
	})
}

// scatterShort undoes gatherShort.
func (a *assembler) scatterShort(grown circuit.Span) {
	for q := range 4 {
		a.op("VBROADCASTI128 order<>+%d(SB), Y%d", 16+16*q, 12+q)
	}
	a.op("VPXOR Y0, Y0, Y0")
	a.op("VPXOR Y1, Y1, Y1")
	a.eachGroup("scatter", func() {
		for j := grown.Lo; j < grown.Hi; j++ {
			a.op("VMOVDQA %d(AX), Y%d", j*windowBytes, j)
		}
		for r := range 2 {
			a.op("VPUNPCK%cBW Y1, Y0, Y2", "LH"[r])
			for q := range 4 {
				a.op("VPSHUFB Y%d, Y2, Y3", 12+q)
				a.op("VPOR %d(SI), Y3, Y3", (4*r+q)*vectorBytes)
				a.op("VMOVDQU Y3, %d(DI)", (4*r+q)*vectorBytes)
			}
		}
	})
}
