package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/closuregen/closuregen/internal/harness"
	"github.com/closuregen/closuregen/internal/ir"
	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/workload"
	"github.com/closuregen/closuregen/templates"
)

const (
	rounds = 12
	// reach leaves out variants priced this many times above the best: no choice turns on them.
	reach = 5
	// seed is not that of the published workloads.
	seed = 3
)

// A sample is one variant on one workload.
type sample struct {
	plan     *kernel.Plan
	variant  int
	workload workload.Kind
	work     ir.Work
	call     harness.Call
	ns       float64 // the least of all rounds
}

func measure(ctx context.Context, sys *mine.System) (samples []sample, err error) {
	plans, err := kernel.Variants(ctx, sys, kernel.DefaultBudget)
	if err != nil {
		return nil, err
	}
	best := math.Inf(1)
	for _, plan := range plans {
		best = min(best, plan.Price.Mean())
	}
	plans = slices.DeleteFunc(plans, func(p *kernel.Plan) bool { return p.Price.Mean() > reach*best })
	packages := make([]harness.Package, len(plans))
	for i, plan := range plans {
		files, err := templates.Render(templates.Spec{Package: "p", Schema: sys.Schema(), Plan: plan})
		if err != nil {
			return nil, err
		}
		packages[i] = harness.Package{Name: fmt.Sprint("v", i), Files: harness.Files(files)}
	}
	module, err := harness.Build(ctx, packages, harness.Options{})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, module.Remove()) }()
	process, err := module.Start(ctx)
	if err != nil {
		return nil, err
	}
	defer process.Stop()

	for input, kind := range workload.Kinds {
		sets, err := workload.Sets(ctx, sys, kind, workload.Size, seed)
		if err != nil {
			return nil, err
		}
		if err := process.Store(input, sets); err != nil {
			return nil, err
		}
		for i, plan := range plans {
			s := sample{plan: plan, variant: i, workload: kind, work: plan.Work(sets[:1024]), ns: math.Inf(1)}
			// Slow variants are timed on fewer sets, quick ones several times over.
			count := int(float64(time.Millisecond) / plan.Price[input])
			span := harness.Span{To: max(1000, min(len(sets), count))}
			s.call = harness.Call{Routine: harness.Single(packages[i].Name), Input: input, Sets: span, Warm: span, Repeats: max(1, count/len(sets)/2)}
			samples = append(samples, s)
		}
	}
	// Rounds go over all samples, so that a busy spell of the machine spoils none of them.
	for range rounds {
		for i, s := range samples {
			outcome, err := process.Call(s.call)
			if err != nil {
				return nil, err
			}
			samples[i].ns = min(s.ns, float64(outcome.Elapsed)/float64(s.call.Repeats*s.call.Sets.Len()))
		}
	}
	return samples, nil
}
