package bench

import (
	"context"
	"fmt"
	"go/parser"
	"go/token"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/closuregen/closuregen/internal/harness"
)

// measure runs work in this process, and samples the memory that the process holds meanwhile.
func measure(work func() error) (Cost, error) {
	debug.FreeOSMemory() // of earlier inputs
	done, peak := make(chan struct{}), make(chan int64)
	go func() {
		tick := time.NewTicker(2 * time.Millisecond)
		defer tick.Stop()
		for most := int64(0); ; {
			select {
			case <-tick.C:
				most = max(most, heldBytes())
			case <-done:
				peak <- max(most, heldBytes())
				return
			}
		}
	}()
	start := time.Now()
	err := work()
	elapsed := time.Since(start)
	close(done)
	return Cost{Seconds: elapsed.Seconds(), PeakBytes: <-peak}, err
}

func heldBytes() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// measureCompile compiles one package of a module that is not built yet. The
// build cache holds nothing for it, since the module's folder is new; what it
// imports is compiled first, so as not to count.
func measureCompile(ctx context.Context, m *harness.Module, p code) (Cost, error) {
	var imports []string
	for _, f := range p.files {
		if !strings.HasSuffix(f.Name, ".go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), f.Name, f.Data, parser.ImportsOnly)
		if err != nil {
			return Cost{}, err
		}
		for _, spec := range file.Imports {
			imports = append(imports, strings.Trim(spec.Path.Value, `"`))
		}
	}
	if _, err := m.Go(ctx, "build", append(imports, "runtime")...); err != nil {
		return Cost{}, err
	}
	out, err := m.Go(ctx, "run", "./"+meterFolder, "go", "build", "./"+p.folder)
	if err != nil {
		return Cost{}, err
	}
	var c Cost
	if _, err := fmt.Sscan(string(out), &c.Seconds, &c.PeakBytes); err != nil {
		return Cost{}, fmt.Errorf("reading the cost of compiling from %q: %w", out, err)
	}
	return c, nil
}
