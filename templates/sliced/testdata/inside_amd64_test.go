//go:build !purego

package p

import (
	"fmt"
	"os"
	"testing"
)

func TestChoice(t *testing.T) {
	if got, want := fmt.Sprint(chainHasAVX512, chainHasAVX2), os.Getenv("WANT"); got != want {
		t.Errorf("AVX-512 and AVX2 found: %s, want %s", got, want)
	}
	sets := make([]bareSet, 600)
	if n := bareSliced(sets, sets); (n == len(sets)) != bareHasAVX2 {
		t.Errorf("AVX2 found: %v, and %d sets closed without a portable form", bareHasAVX2, n)
	}
}
