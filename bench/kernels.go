package bench

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/closuregen/closuregen/internal/harness"
	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/mine"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates"
)

// render prints a plan as gen would. The header leaves out why the kernel was
// chosen, so that the same code gives the same files.
func render(sys *mine.System, plan *kernel.Plan) ([]harness.File, error) {
	bare := *plan
	bare.Reason = ""
	files, err := templates.Render(templates.Spec{Package: "timed", Schema: sys.Schema(), Plan: &bare, Source: "input", Command: "gen"})
	return harness.Files(files), err
}

// chosen returns entrants for the code of auto, in every mode.
func (f *field) chosen(plan *kernel.Plan, files []harness.File) ([]entrant, error) {
	c := Contender{Class: Generated, Name: auto, TableBytes: plan.TableBytes()}
	code := f.compile(files, plan.Attrs)
	entrants := append(f.byValue(c, code), f.batch(c, Batch, code))
	portable, err := f.portable(c, plan, files)
	return slices.Concat(entrants, f.into(c, code), []entrant{portable}), err
}

// portable returns an entrant for the batch as the purego tag compiles it.
func (f *field) portable(c Contender, plan *kernel.Plan, files []harness.File) (_ entrant, err error) {
	if plan.Circuit != nil { // a loop is portable as it is
		files, err = harness.Select(files, "", []string{"purego"})
	}
	return f.batch(c, Portable, f.compile(files, plan.Attrs)), err
}

// kernels returns entrants for each named kernel, with a loop for its batch, and
// a note for each that does not fit. The sliced batch goes with the kernel of auto.
func (f *field) kernels(ctx context.Context, sys *mine.System, names []string, chosen *kernel.Plan, chosenFiles []harness.File, o kernel.Options) (entrants []entrant, notes []string, err error) {
	for _, name := range names {
		plan, err := force(ctx, sys, name, *chosen, o)
		if _, ok := errors.AsType[*kernel.FitError](err); ok {
			notes = append(notes, fmt.Sprintf("%s is left out: %v", name, err))
			continue
		} else if err != nil {
			return nil, nil, err
		}
		files, err := render(sys, plan)
		if err != nil {
			return nil, nil, err
		}
		c := Contender{Class: Generated, Name: name, TableBytes: plan.TableBytes()}
		if name != sliced {
			code := f.compile(files, plan.Attrs)
			entrants = append(append(entrants, f.byValue(c, code)...), f.batch(c, Batch, code))
			continue
		}
		portable, err := f.portable(c, plan, files)
		if err != nil {
			return nil, nil, err
		}
		if chosen.Circuit != nil && cpu.X86.HasAVX2 && runtime.GOARCH == "amd64" {
			files = chosenFiles // the two differ only where there is no AVX2, so one compilation serves both
		}
		entrants = append(entrants, f.batch(c, Batch, f.compile(files, plan.Attrs)), portable)
	}
	return entrants, notes, nil
}

// force returns the plan for a name in Kernels. It does not search again for what auto chose.
func force(ctx context.Context, sys *mine.System, name string, chosen kernel.Plan, o kernel.Options) (*kernel.Plan, error) {
	_, mixed := chosen.Kernel.(*kernel.Split)
	switch {
	case name == sliced && chosen.Circuit != nil:
		chosen.Portable, chosen.Few = true, 0
		return &chosen, nil
	case name == sliced:
		o.Batch = sliced
		return kernel.Build(ctx, sys, o)
	case name == chosen.Name() && !mixed:
		chosen.Circuit, chosen.Portable, chosen.Few = nil, false, 0
		return &chosen, nil
	}
	o.Kernel, o.Batch = name, "loop"
	return kernel.Build(ctx, sys, o)
}

const floorSource = `package floor

type Set %s

func Closure(x Set) Set { return x }

func ClosureBatch(dst, src []Set) { copy(dst, src) }
`

// floors returns entrants for a package that does nothing, to be called as generated ones are.
func (f *field) floors(attrs int) []entrant {
	set := "uint64"
	if w := words.For(attrs); w > 1 {
		set = fmt.Sprintf("[%d]uint64", w)
	}
	code := f.compile([]harness.File{{Name: "floor.go", Data: fmt.Appendf(nil, floorSource, set)}}, attrs)
	return append(f.byValue(Contender{Class: Floor, Name: "identity"}, code), f.batch(Contender{Class: Floor, Name: "copy"}, Batch, code))
}
