// This file tests the printed examples from within their package.

package p

import (
	"bytes"
	"os"
	"runtime"
	"sync/atomic"
	"testing"
	"unsafe"
)

// check compares sliced with the file of that name, which holds sets and then
// their closures, on batches that end at and around each boundary.
func check[S comparable](t *testing.T, name string, sliced func(dst, src []S) int) {
	data, err := os.ReadFile(name + ".bin")
	if err != nil {
		t.Fatal(err)
	}
	var zero S
	all := unsafe.Slice((*S)(unsafe.Pointer(&data[0])), len(data)/int(unsafe.Sizeof(zero)))
	sets, want := all[:len(all)/2], all[len(all)/2:]
	before := bytes.Clone(data)
	for _, n := range []int{0, 1, 8, 32, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513, 1024, len(sets) - 1} {
		for _, inPlace := range []bool{false, true} {
			dst, src := make([]S, n+2), sets[1:1+n]
			if inPlace {
				src = dst[1 : 1+copy(dst[1:], src)]
			}
			done := sliced(dst[1:1+n], src)
			if done != n && (done != 0 || n >= 512) || dst[0] != zero || dst[n+1] != zero {
				t.Fatalf("%s: %d of %d sets closed, between %#v and %#v", name, done, n, dst[0], dst[n+1])
			}
			for i := 1; i <= done; i++ {
				if dst[i] != want[i] {
					t.Fatalf("%s, %d sets, in place %v: the closure of %#v is %#v, want %#v", name, n, inPlace, sets[i], dst[i], want[i])
				}
			}
		}
	}
	if !bytes.Equal(data, before) {
		t.Errorf("%s: src has changed", name)
	}
}

func TestAllocs(t *testing.T) {
	for _, n := range []int{40, 600} {
		allocs := testing.AllocsPerRun(3, func() {
			var sets [600]chainSet // on the stack, unless chainSliced lets it escape
			chainSliced(sets[:n], sets[:n])
		})
		if allocs != 0 {
			t.Errorf("%d sets: %v allocations", n, allocs)
		}
	}
}

// With one thread, this goroutine runs only when the other is preempted. It must
// get to see a batch whose two ends come from different rounds.
func TestPreemption(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const n = 1 << 16
	dst, src := make([]chainSet, n), [2][]chainSet{make([]chainSet, n), make([]chainSet, n)}
	src[1][0], src[1][n-1] = 1<<63, 1<<63
	var stop atomic.Bool
	defer stop.Store(true)
	go func() {
		for i := 0; !stop.Load(); i++ {
			chainSliced(dst, src[i%2])
		}
	}()
	for i := 0; i < 200; i++ {
		runtime.Gosched()
		if dst[0] != dst[n-1] {
			return
		}
	}
	t.Fatal("no batch was preempted midway")
}

// The kernel of this example knows no rule, so an answer tells which gave it.
func TestStepsOfSmallSetsGoToTheKernel(t *testing.T) {
	// Three steps: at the limit of two attributes, one past it, and at the limit again.
	const step, two = 64, 1<<5 | 1<<37
	sets := make([]fewSet, 3*step)
	for i := range sets {
		sets[i] = two
	}
	sets[2*step-1] |= 1 << 9
	fewSliced(sets, sets)
	for i, x := range sets {
		if byKernel := x == two; byKernel != (i/step != 1) {
			t.Fatalf("set %d is %#x", i, x)
		}
	}
}
