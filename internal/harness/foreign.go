package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
)

// ErrCannotRun says that this machine has no way to run a program.
var ErrCannotRun = errors.New("this machine cannot run programs")

var (
	// narrower holds the 32-bit architecture that a processor may also run, if the kernel lets it.
	narrower = map[string]string{"amd64": "386", "arm64": "arm"}
	// qemuNames holds the architectures that qemu and Go name differently.
	qemuNames = map[string]string{"386": "i386", "amd64": "x86_64", "arm64": "aarch64", "loong64": "loongarch64", "mipsle": "mipsel", "mips64le": "mips64el"}
	// The threads of qemu-i386 7.2 share one table of segments, so a thread that returns from
	// a signal can get another's local storage. Go sends itself signals only to preempt.
	qemuFlags = map[string][]string{"386": {"-E", "GODEBUG=asyncpreemptoff=1"}}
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
		if err == nil && runtime.GOOS == "linux" { // elsewhere qemu runs only whole systems
			return append([]string{name}, qemuFlags[goarch]...), nil
		}
	}
	return nil, fmt.Errorf("%w for %s without %s, which Linux has in the package qemu-user", ErrCannotRun, goarch, qemu)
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
