package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
)

// ErrCannotRun says that this machine has no way to run a program.
var ErrCannotRun = errors.New("this machine cannot run programs")

var (
	// narrower holds the 32-bit architecture that a processor may also run, if the kernel lets it.
	narrower = map[string]string{"amd64": "386", "arm64": "arm"}
	// qemuNames holds the architectures that qemu and Go name differently.
	qemuNames = map[string]string{"386": "i386", "amd64": "x86_64", "arm64": "aarch64", "loong64": "loongarch64", "mipsle": "mipsel", "mips64le": "mips64el"}
	// firstCPU finds, in the status of a Linux process, a processor that it may use.
	firstCPU = regexp.MustCompile(`Cpus_allowed_list:\s*(\d+)`)
)

// Runner returns the command that runs a program built for goarch, for
// [Options]: none if the machine runs it itself, or else qemu. If there is
// neither way, the error is [ErrCannotRun].
func Runner(ctx context.Context, goarch string) ([]string, error) {
	if goarch == runtime.GOARCH || goarch == narrower[runtime.GOARCH] && runsNatively(ctx, goarch) {
		return nil, nil
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	qemu := "qemu-" + cmp.Or(qemuNames[goarch], goarch)
	for _, name := range []string{qemu, qemu + "-static"} {
		_, err := exec.LookPath(name)
		if err != nil || runtime.GOOS != "linux" { // elsewhere qemu runs only whole systems
			continue
		}
		if goarch == "386" {
			return oneThreadAtATime(name), nil
		}
		return []string{name}, nil
	}
	return nil, fmt.Errorf("%w for %s without %s, which Linux has in the package qemu-user", ErrCannotRun, goarch, qemu)
}

// oneThreadAtATime returns a command line for qemu-i386. In version 7.2 its threads share one
// table of segments, so a thread that starts, or returns from a signal, can get another's local
// storage and crash. One processor keeps the starts apart, and Go signals itself only to preempt.
func oneThreadAtATime(qemu string) []string {
	line := []string{qemu, "-E", "GODEBUG=asyncpreemptoff=1"}
	status, _ := os.ReadFile("/proc/self/status") // without it there is no match
	cpu := firstCPU.FindSubmatch(status)
	taskset, err := exec.LookPath("taskset")
	if cpu == nil || err != nil {
		return line
	}
	return append([]string{taskset, "-c", string(cpu[1])}, line...)
}

// runsNatively tries an empty program, since only trying tells what a kernel allows.
func runsNatively(ctx context.Context, goarch string) bool {
	m, err := Write(nil, Options{GOARCH: goarch, Files: []File{{Name: "empty/main.go", Data: []byte("package main\n\nfunc main() {}\n")}}})
	if err != nil {
		return false
	}
	defer func() { _ = m.Remove() }() // the answer stands
	_, err = m.Go(ctx, "run", "./empty")
	return err == nil
}
