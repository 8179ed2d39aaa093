// Package asm prints the step of a bit-sliced batch in Go's assembly language.
package asm

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/templates/emit"
)

const (
	vectorBytes = 32
	lineBytes   = 64
	// A displacement of one byte reaches eight vectors around a base register.
	windowSlots = 8
	windowBytes = windowSlots * vectorBytes
)

// windowRegisters hold the middles of the busiest windows while the gates run.
// The first six give the shortest encodings. R11 points at the planes, and R12
// and R13 at src and dst.
var windowRegisters = []string{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R14"}

// An assembler prints one step in Go's assembly language. The frame holds the
// planes, 64 for each word of a set, and after them the spilled wires.
type assembler struct {
	emit.Target
	bytes.Buffer
	circuit *circuit.Circuit
	windows []int // for each of the first windowRegisters, its window
	labels  int
}

// Print returns the text of the assembly file.
func Print(t emit.Target, c *circuit.Circuit) []byte {
	a := &assembler{Target: t, circuit: c}
	program := c.Vector()
	used, grown := c.Spans()
	a.WriteString("#include \"textflag.h\"\n")
	fmt.Fprintf(&a.Buffer, checkAVX2, t.Name("CheckAVX2"))
	a.WriteString(flipMasks)
	if circuit.IsShort(a.Attrs, used) {
		a.WriteString(shortOrders)
	} else {
		a.WriteString(byteOrder)
	}
	fmt.Fprintf(&a.Buffer, "\n// func %s(dst, src *[%d]%s)\n", t.Name("AVX2Step"), circuit.VectorLanes, t.Set)
	slots := a.planes() + max(program.Spills, windowSlots)
	fmt.Fprintf(&a.Buffer, "TEXT ·%s(SB), 0, $%d-16\n", t.Name("AVX2Step"), (slots+1)*vectorBytes)
	a.op("MOVQ dst+0(FP), R13")
	a.op("MOVQ src+8(FP), R12")
	a.op("LEAQ %d(SP), R11", vectorBytes-1)
	a.op("ANDQ $-%d, R11", vectorBytes)

	a.comment("Transpose: the vector at %d*a(R11) gets a bit for each set that holds attribute a.", vectorBytes)
	a.gather(used)
	a.flip(used, false)
	a.comment("Run %d gates, made from the %s.", c.Gates(), c.Form)
	a.gates(program, circuit.IsShort(a.Attrs, used))
	a.comment("Transpose back what can have grown, and add it to the sets.")
	a.flip(grown, true)
	a.scatter(used, grown)
	a.op("VZEROUPPER")
	a.op("RET")
	return a.Bytes()
}

const checkAVX2 = `
// func %[1]s() bool
TEXT ·%[1]s(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)

	// CPUID must have leaf 7.
	XORL AX, AX
	CPUID
	CMPL AX, $7
	JCS done

	// Leaf 1 must report OSXSAVE and AVX.
	MOVL $1, AX
	CPUID
	NOTL CX
	TESTL $(1<<27|1<<28), CX
	JNE done

	// The operating system must save the XMM and YMM registers.
	XORL CX, CX
	XGETBV
	NOTL AX
	TESTL $(1<<1|1<<2), AX
	JNE done

	// Leaf 7 must report AVX2.
	MOVL $7, AX
	XORL CX, CX
	CPUID
	TESTL $(1<<5), BX
	SETNE ret+0(FP)

done:
	RET
`

func (a *assembler) op(format string, args ...any) {
	a.WriteByte('\t')
	fmt.Fprintf(&a.Buffer, format, args...)
	a.WriteByte('\n')
}

func (a *assembler) comment(format string, args ...any) {
	a.WriteByte('\n')
	a.op("// "+format, args...)
}

func (a *assembler) label(name string) string {
	a.labels++
	name = fmt.Sprint(name, a.labels)
	fmt.Fprintf(&a.Buffer, "\n%s:\n", name)
	return name
}

// repeat prints body to run count times, which counter counts down.
func (a *assembler) repeat(name, counter string, count int, body func()) {
	switch count {
	case 0:
	case 1:
		body()
	default:
		a.op("MOVL $%d, %s", count, counter)
		top := a.label(name)
		body()
		a.op("DECL %s", counter)
		a.op("JNE %s", top)
	}
}

func (a *assembler) planes() int { return 64 * a.Words() }

// place returns where a slot of the program is in the frame, in vectors.
func (a *assembler) place(slot int32) int {
	if int(slot) < a.circuit.Attrs {
		return int(slot)
	}
	return int(slot) - a.circuit.Attrs + a.planes()
}

func (a *assembler) memory(slot int32) string {
	at := a.place(slot)
	// Outside the windows the first register serves: R11 would take a byte more.
	i := max(0, slices.Index(a.windows, at/windowSlots))
	return fmt.Sprintf("%d(%s)", at*vectorBytes-middle(a.windows[i]), windowRegisters[i])
}

// middle returns where in the frame the register of a window points.
func middle(window int) int { return window*windowBytes + windowBytes/2 }

// pointWindows gives a register to each of the busiest windows.
func (a *assembler) pointWindows(p circuit.Program) {
	uses := make([]int, (a.planes()+p.Spills)/windowSlots+1)
	for _, in := range slices.Concat(p.Stages...) {
		if in.UsesSlot() {
			uses[a.place(in.Slot)/windowSlots]++
		}
	}
	var busy []int
	for window, n := range uses {
		if n > 0 {
			busy = append(busy, window)
		}
	}
	slices.SortStableFunc(busy, func(i, j int) int { return cmp.Compare(uses[j], uses[i]) })
	a.windows = busy[:min(len(busy), len(windowRegisters))]
	for i, window := range a.windows {
		a.op("LEAQ %d(R11), %s", middle(window), windowRegisters[i])
	}
}

// minFetchGap is the fewest instructions between two prefetches. In a shorter
// program they cost more than they save, unless its transposition is the short
// one, which waits for memory: that gains from fetching src alone, at any gap.
const minFetchGap = 12

// gates prints the program. Between its instructions it fetches the sets of the
// next step into the cache, while the memory has nothing else to do.
func (a *assembler) gates(p circuit.Program, short bool) {
	a.pointWindows(p)
	stepBytes := circuit.VectorLanes * 8 * a.Words()
	streams, leastGap := 2, minFetchGap // src and dst
	if short {
		streams, leastGap = 1, 1
	}
	fetches := streams * stepBytes / lineBytes
	gap := len(slices.Concat(p.Stages...)) / fetches
	printed, fetched := 0, 0
	for i, code := range p.Stages {
		var top string
		if a.circuit.Stages[i].Repeat {
			top = a.label("pass")
			a.op("VPXOR Y15, Y15, Y15")
		}
		for _, in := range code {
			if printed++; gap >= leastGap && printed%gap == 0 && fetched < fetches {
				a.op("PREFETCHT0 %d(R%d)", stepBytes+fetched/streams*lineBytes, 12+fetched%streams)
				fetched++
			}
			a.instr(in)
		}
		if a.circuit.Stages[i].Repeat {
			a.op("VPTEST Y15, Y15")
			a.op("JNE %s", top)
		}
	}
}

func (a *assembler) instr(in circuit.Instr) {
	switch in.Op {
	case circuit.And, circuit.Or:
		name := "VPAND"
		if in.Op == circuit.Or {
			name = "VPOR"
		}
		if in.B == circuit.InMemory {
			a.op("%s %s, Y%d, Y%d", name, a.memory(in.Slot), in.A, in.Dst)
		} else { // Y8 and up take a byte more in the first place
			a.op("%s Y%d, Y%d, Y%d", name, min(in.A, in.B), max(in.A, in.B), in.Dst)
		}
	case circuit.Fill:
		a.op("VPCMPEQB Y0, Y0, Y%d", in.Dst)
	case circuit.Load:
		a.op("VMOVDQA %s, Y%d", a.memory(in.Slot), in.Dst)
	case circuit.StoreWatched:
		a.op("VPXOR %s, Y%d, Y14", a.memory(in.Slot), in.A)
		a.op("VPOR Y14, Y15, Y15")
		fallthrough
	case circuit.Store:
		a.op("VMOVDQA Y%d, %s", in.A, a.memory(in.Slot))
	}
}
