package sliced

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dave/jennifer/jen"

	"github.com/closuregen/closuregen/internal/circuit"
	"github.com/closuregen/closuregen/internal/harness"
	"github.com/closuregen/closuregen/internal/synthetic"
	"github.com/closuregen/closuregen/internal/words"
	"github.com/closuregen/closuregen/templates/emit"
)

// slicedAPI closes everything with the circuit, a single set in a step of its
// own, so that no other kernel can stand in for it.
const slicedAPI = `package p

type Set %s

func Closure(x Set) Set {
	sets := make([]Set, 256)
	sets[101] = x
	if kSliced(sets, sets) != len(sets) {
		panic("a whole step was not closed")
	}
	return sets[101]
}

func ClosureBatch(dst, src []Set) {
	for i := kSliced(dst, src); i < len(src); i++ {
		dst[i] = Closure(src[i])
	}
}
`

// slicedPackage prints c as a package that the harness can run.
func slicedPackage(tb testing.TB, name string, c *circuit.Circuit, portable bool) harness.Package {
	tb.Helper()
	t := emit.Target{Attrs: c.Attrs, Set: "Set", Prefix: "k"}
	set := "uint64"
	if t.Words() > 1 {
		set = fmt.Sprintf("[%d]uint64", t.Words())
	}
	files := []harness.File{{Name: "api.go", Data: fmt.Appendf(nil, slicedAPI, set)}}
	for _, u := range Print(t, circuit.Batch{Circuit: c, Targets: circuit.Targets, Portable: portable}) {
		var b bytes.Buffer
		if u.Constraint != "" {
			fmt.Fprintf(&b, "//go:build %s\n\n", u.Constraint)
		}
		if u.Code != nil {
			f := jen.NewFile("p")
			for _, code := range u.Code {
				f.Add(code).Line()
			}
			if err := f.Render(&b); err != nil {
				tb.Fatal(err)
			}
		}
		files = append(files, harness.File{Name: "k" + u.Suffix, Data: append(b.Bytes(), u.Text...)})
	}
	return harness.Package{Name: name, Files: files}
}

func buildCircuit(tb testing.TB, src circuit.Source) *circuit.Circuit {
	tb.Helper()
	c, err := circuit.Build(tb.Context(), src)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

// A slicedCase is a closure system, given by rules or by models.
type slicedCase struct {
	name string
	circuit.Source
}

func (c slicedCase) close(x words.Set) words.Set {
	if c.HasRules {
		return words.FixedPoint(c.Rules, x)
	}
	return words.Meet(c.Attrs, c.Models, x.Clone().And(words.Full(c.Attrs))).Or(x)
}

// sets returns sets of all densities, with bits past the last attribute, and their closures.
func (c slicedCase) sets(count int) (sets, closures []words.Set) {
	rng := rand.New(rand.NewPCG(uint64(c.Attrs), uint64(count)))
	sets = words.Many(count, c.Attrs)
	full := words.Full(c.Attrs)
	for i, x := range sets {
		for w := range x {
			x[w] = rng.Uint64()
			for range i % 7 {
				x[w] &= rng.Uint64() | ^full[w]
			}
			if len(c.Models) > 0 && i%3 > 0 {
				x[w] &= c.Models[i%len(c.Models)][w] | ^full[w]
			}
		}
		closures = append(closures, c.close(x))
	}
	return sets, closures
}

func slicedCases() []slicedCase {
	var cases []slicedCase
	byRules := func(name string, n int, rules ...words.Rule) {
		cases = append(cases, slicedCase{fmt.Sprint(name, n), circuit.Source{Attrs: n, Rules: rules, HasRules: true}})
	}
	byModels := func(name string, n int, models []words.Set) {
		cases = append(cases, slicedCase{fmt.Sprint(name, n), circuit.Source{Attrs: n, Models: models, HasModels: true}})
	}
	rule := func(n, conclusion int, premise ...int) words.Rule {
		return words.Rule{Premise: words.New(n, premise...), Conclusion: words.New(n, conclusion)}
	}
	for i, n := range []int{1, 8, 9, 10, 12, 16, 17, 32, 33, 63, 64, 65, 67, 128, 129, 300} {
		byRules("rules", n, append(words.Rules(synthetic.Random(n, n, 1)), rule(n, n/2))...)
		byModels("models", n, synthetic.Context(6+i%3*8, n, 0.8, 1).Rows)
	}
	for _, n := range []int{5, 200} {
		byRules("norules", n)
		byModels("nomodels", n, nil)
	}
	// Only some of the bytes are read, and fewer grow.
	byRules("high", 64, rule(64, 50, 41, 63))
	byRules("low", 64, rule(64, 9, 1, 63))
	byRules("middle", 450, rule(450, 200, 70, 380))
	byRules("chain", 70, words.Rules(synthetic.Chain(70))...)
	byRules("dense", 40, words.Rules(synthetic.Random(40, 300, 2))...)
	// Long enough to prefetch, to spill beyond the windows, and to take several functions.
	byModels("long", 30, synthetic.Context(400, 30, 0.5, 1).Rows)
	byModels("nominal", 24, synthetic.Nominal(90, 6, 4, 1).Rows)
	return cases
}

// runSliced builds the cases, as assembly and as portable Go, and compares both
// with the definition on batches that end at and around each boundary.
func runSliced(t *testing.T, cases []slicedCase, o harness.Options) *harness.Module {
	t.Helper()
	var packages []harness.Package
	for _, c := range cases {
		p := slicedPackage(t, c.name, buildCircuit(t, c.Source), true)
		packages = append(packages, p, harness.Package{Name: c.name + "purego", Files: p.Files, Purego: true})
	}
	m, process := startSliced(t, packages, o)
	for _, c := range cases {
		sets, want := c.sets(600)
		for _, name := range []string{c.name, c.name + "purego"} {
			for _, n := range []int{0, 1, 8, 32, 63, 64, 65, 255, 256, 257, 512, 600} {
				if err := checkSliced(process, name, sets[:n], want[:n]); err != nil {
					t.Errorf("%s, %d sets: %v", name, n, err)
					break
				}
			}
		}
	}
	return m
}

func checkSliced(process *harness.Process, name string, sets, want []words.Set) error {
	answers, err := process.Answers(name, sets)
	if err != nil {
		return err
	}
	return answers.Check(sets, want)
}

func startSliced(tb testing.TB, packages []harness.Package, o harness.Options) (*harness.Module, *harness.Process) {
	tb.Helper()
	m, err := harness.Build(tb.Context(), packages, o)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = m.Remove() })
	process, err := m.Start(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(process.Stop)
	return m, process
}

func TestSlicedAgreesWithTheDefinition(t *testing.T) {
	m := runSliced(t, slicedCases(), harness.Options{})
	if _, err := m.Go(t.Context(), "vet", "-asmdecl", "-framepointer", "-buildtag", "-directive", "./pkg/..."); err != nil {
		t.Error(err)
	}
}

func TestSlicedUnderTheRaceDetector(t *testing.T) {
	if out, err := exec.CommandContext(t.Context(), "go", "env", "CGO_ENABLED").Output(); err != nil || string(out) != "1\n" {
		t.Skip("the race detector needs cgo")
	}
	cases := slices.DeleteFunc(slicedCases(), func(c slicedCase) bool { return !strings.HasPrefix(c.name, "rules") })
	runSliced(t, cases, harness.Options{Race: true})
}

// slicedInside tests a printed package from within. The circuit is a chain over
// 40 attributes, and only assembly is printed.
const slicedInside = `package p

import (
	"os"
	"runtime"
	"strconv"
	"sync/atomic"
	"testing"
)

func TestCheck(t *testing.T) {
	if want := os.Getenv("WANT_AVX2"); want != "" && want != strconv.FormatBool(kHasAVX2) {
		t.Fatalf("AVX2 found: %v", kHasAVX2)
	}
	sets := make([]Set, 300)
	if n := kSliced(sets, sets); kHasAVX2 && n != 300 || !kHasAVX2 && n != 0 {
		t.Fatalf("AVX2 found: %v, and %d sets closed", kHasAVX2, n)
	}
}

// With one thread, this goroutine runs only when the other is preempted. It must
// get to see a batch whose two ends come from different rounds.
func TestPreemption(t *testing.T) {
	if !kHasAVX2 {
		t.Skip()
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const n = 1 << 16
	dst, src := make([]Set, n), [2][]Set{make([]Set, n), make([]Set, n)}
	src[1][0], src[1][n-1] = 1<<63, 1<<63
	var stop atomic.Bool
	defer stop.Store(true)
	go func() {
		for i := 0; !stop.Load(); i++ {
			kSliced(dst, src[i%2])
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
`

const slicedAllocs = `package p

import "testing"

func TestAllocs(t *testing.T) {
	for _, n := range []int{40, 600} {
		if allocs := testing.AllocsPerRun(3, func() {
			var sets [600]Set // on the stack, unless kSliced lets it escape
			kSliced(sets[:n], sets[:n])
		}); allocs != 0 {
			t.Errorf("%d sets: %v allocations", n, allocs)
		}
	}
}
`

func TestSlicedFromWithin(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the assembly is for amd64")
	}
	c := buildCircuit(t, circuit.Source{Attrs: 40, Rules: words.Rules(synthetic.Chain(40)), HasRules: true})
	allocs := harness.File{Name: "allocs_test.go", Data: []byte(slicedAllocs)}
	asm, both := slicedPackage(t, "asm", c, false), slicedPackage(t, "both", c, true)
	asm.Files = append(asm.Files, allocs, harness.File{Name: "inside_test.go", Data: []byte(slicedInside)})
	both.Files = append(both.Files, allocs)
	m, err := harness.Write([]harness.Package{asm, both}, harness.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = m.Remove() }()
	binary := filepath.Join(m.Dir, "asm.test")
	for _, args := range [][]string{
		{"vet", "./pkg/..."},
		{"test", "-c", "-o", binary, m.Folder("asm")},
		{"test", "-tags", "purego", m.Folder("both")},
	} {
		if out, err := m.Go(t.Context(), args[0], args[1:]...); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
	}
	run := func(t *testing.T, want string, command ...string) {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Env = append(os.Environ(), "WANT_AVX2="+want)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	}
	want := ""
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		want = strconv.FormatBool(bytes.Contains(info, []byte(" avx2")))
	}
	run(t, want, binary)

	// No AVX at all; AVX without AVX2; AVX2 whose registers nobody saves.
	for _, cpu := range []string{"Nehalem", "SandyBridge", "Haswell,-xsave"} {
		t.Run(cpu, func(t *testing.T) {
			qemu, err := exec.LookPath("qemu-x86_64")
			if err != nil {
				t.Skip("qemu-x86_64 is not installed")
			}
			run(t, "false", qemu, "-cpu", cpu, binary, "-test.run", "Check")
		})
	}
}
