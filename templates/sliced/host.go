package sliced

import (
	"golang.org/x/sys/cpu"

	"github.com/closuregen/closuregen/internal/circuit"
)

// Supported reports whether this machine runs the assembly for target, and GODEBUG allows it.
func Supported(target *circuit.Target) bool { return target == circuit.AVX2 && cpu.X86.HasAVX2 }
