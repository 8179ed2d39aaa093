package kernel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/progress"
	"github.com/closuregen/closuregen/internal/words"
)

// Budgets, in bytes of tables.
const (
	DefaultBudget = 1 << 20
	NoTables      = -1 // a budget of nothing, since 0 stands for the default
	maxBudget     = 1 << 30
)

// Options steer Build. The zero value leaves everything to the cost model.
type Options struct {
	Kernel   string // "auto" or one of Names
	Batch    string // "auto", "loop" or "sliced"
	Budget   int
	Optimize Goal
	Sliced   SlicedOptions
	// Converted says that the caller's sets are no words, so that a circuit needs a copy of them.
	Converted bool
}

// Build returns the cheapest plan within the options. It depends on the system
// and the options alone, never on the machine. A kernel that was asked for and
// cannot be built gives a *FitError.
func Build(ctx context.Context, sys *mine.System, o Options) (*Plan, error) {
	p, budget, err := prepare(ctx, sys, o)
	if err != nil {
		return nil, err
	}
	var best choice
	var reason string
	if o.Kernel == "" || o.Kernel == "auto" {
		best, reason, err = p.auto(budget)
	} else {
		best, err = p.best(families[slices.Index(Names(), o.Kernel)], budget)
		reason = "asked for"
	}
	if err != nil {
		return nil, err
	}
	plan := &Plan{Attrs: p.attrs, Kernel: best.kernel, Price: best.price, Reason: reason}
	if err := p.planBatch(plan, o, budget); err != nil {
		return nil, err
	}
	return plan, nil
}

// Variants returns a plan for every variant of every kernel that fits the
// budget, for tests and for fitting the cost model.
func Variants(ctx context.Context, sys *mine.System, budget int) ([]*Plan, error) {
	p, budget, err := prepare(ctx, sys, Options{Budget: budget})
	if err != nil {
		return nil, err
	}
	var plans []*Plan
	for _, f := range families {
		kernels, err := f.build(p, budget)
		if err != nil && !isFit(err) {
			return nil, err
		}
		if err == nil && f.name != "rules" {
			guarded := p.guarded(kernels[len(kernels)-1], budget)
			kernels = append(kernels, guarded[:min(1, len(guarded))]...)
		}
		for _, k := range kernels {
			plans = append(plans, &Plan{Attrs: p.attrs, Kernel: k, Price: p.price(k)})
		}
	}
	return plans, nil
}

func prepare(ctx context.Context, sys *mine.System, o Options) (p *problem, budget int, err error) {
	if !slices.Contains(append(Names(), "", "auto"), o.Kernel) {
		return nil, 0, fmt.Errorf("unknown kernel %q: want auto, %s", o.Kernel, strings.Join(Names(), ", "))
	}
	if !slices.Contains([]string{"", "auto", "loop", "sliced"}, o.Batch) {
		return nil, 0, fmt.Errorf("unknown batch %q: want auto, loop or sliced", o.Batch)
	}
	budget = min(max(o.Budget, 0), maxBudget)
	if o.Budget == 0 {
		budget = DefaultBudget
	}
	p = newProblem(ctx, sys)
	return p, budget, p.drawSamples()
}

// A choice is a kernel with its price.
type choice struct {
	kernel Kernel
	price  Price
	bare   float64  // the mean price without a guard
	rivals []choice // the variants that it was chosen from, itself included
}

func (p *problem) cheapest(kernels []Kernel) choice {
	rivals := make([]choice, len(kernels))
	for i, k := range kernels {
		price := p.price(k)
		rivals[i] = choice{kernel: k, price: price, bare: price.Mean()}
	}
	best := slices.MinFunc(rivals, byPrice)
	best.rivals = rivals
	return best
}

func byPrice(a, b choice) int { return cmp.Compare(a.price.Mean(), b.price.Mean()) }

// best returns the cheapest variant of a family, behind a guard if that pays.
func (p *problem) best(f family, budget int) (choice, error) {
	kernels, err := f.build(p, budget)
	if fit, ok := errors.AsType[*FitError](err); ok {
		named := *fit
		named.Kernel = f.name
		return choice{}, &named
	}
	if err != nil {
		return choice{}, err
	}
	best := p.cheapest(kernels)
	// The rules stay free of tables, and nothing as quick as a guard needs one.
	if f.name != "rules" && best.price[0] > 2 {
		guarded := p.cheapest(append([]Kernel{best.kernel}, p.guarded(best.kernel, budget)...))
		best.kernel, best.price = guarded.kernel, guarded.price
	}
	return best, p.ctx.Err()
}

// mixtureMargin is the most that a mixture may cost, beside the best kernel alone.
// Its parts were picked where their prices look best, so its own errs on the low side.
const mixtureMargin = 0.8

// auto returns the cheapest kernel or mixture, and in words how the others fared.
func (p *problem) auto(budget int) (choice, string, error) {
	choices, misfits, err := p.contest(budget)
	if err != nil {
		return choice{}, "", err
	}
	mixed, err := p.mixture(choices[0], budget)
	if err != nil {
		return choice{}, "", err
	}
	worthwhile := mixtureMargin * choices[0].price.Mean()
	for _, c := range []choice{mixed, p.dispatch(choices, budget)} {
		if c.kernel != nil && c.price.Mean() < min(worthwhile, choices[0].price.Mean()) {
			choices = slices.Insert(choices, 0, c)
		}
	}
	notes := []string{fmt.Sprintf("the cheapest by the cost model, at %s ns", round(choices[0].price.Mean()))}
	for _, c := range choices[1:] {
		notes = append(notes, c.String())
	}
	return choices[0], strings.Join(append(notes, misfits...), "; "), nil
}

func (c choice) String() string { return c.kernel.Name() + " " + round(c.price.Mean()) + " ns" }

func round(ns float64) string {
	if ns < 10 {
		return fmt.Sprintf("%.1f", ns)
	}
	return fmt.Sprintf("%.0f", ns)
}

// contest tries every family that has a chance. It returns their best variants,
// cheapest first, and why the others do not fit.
func (p *problem) contest(budget int) (choices []choice, misfits []string, err error) {
	for i, f := range families {
		progress.Report(p.ctx, "kernels", i, len(families))
		if choices != nil && (f.fromRules && !p.hasBasis() || f.floor(p) >= choices[0].bare) {
			continue
		}
		c, err := p.best(f, budget)
		if fit, ok := errors.AsType[*FitError](err); ok {
			misfits = append(misfits, f.name+" does not fit ("+fit.cause()+")")
			continue
		}
		if err != nil {
			return nil, nil, err
		}
		choices = append(choices, c)
		slices.SortStableFunc(choices, byPrice)
	}
	if choices == nil {
		return nil, nil, errors.New("no kernel fits; a larger budget may help: " + strings.Join(misfits, "; "))
	}
	return choices, misfits, nil
}

// mixture gives each of the largest independent components of the basis a
// kernel of its own, and the rest one together. It returns no kernel if there is
// one component, or if whole is too quick to gain.
func (p *problem) mixture(whole choice, budget int) (choice, error) {
	const most = 4
	if !p.hasBasis() || whole.bare < 4 {
		return choice{}, nil
	}
	rules, err := p.rules()
	if err != nil {
		return choice{}, err
	}
	groups := components(p.attrs, rules)
	slices.SortStableFunc(groups, func(a, b []words.Rule) int { return len(b) - len(a) })
	if len(groups) > most {
		groups = append(groups[:most-1], slices.Concat(groups[most-1:]...))
	}
	if len(groups) < 2 || len(groups[len(groups)-1]) > 3*len(rules)/4 {
		return choice{}, nil
	}
	split := &Split{}
	for i, group := range slices.Backward(groups) { // small ones first: they leave their budget to the rest
		part := newProblem(p.ctx, mine.FromBasis(words.Basis(p.sys.Schema(), group)))
		part.samples = p.samples
		choices, _, err := part.contest((budget - tableBytes(split)) / (i + 1))
		if err != nil {
			return choice{}, err
		}
		split.Parts = append(split.Parts, choices[0].kernel)
	}
	return p.cheapest([]Kernel{split}), nil
}
