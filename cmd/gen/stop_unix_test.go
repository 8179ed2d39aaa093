//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// stop signals a running gen, and checks how it ends.
func stop(t *testing.T, cmd *exec.Cmd, stderr *strings.Builder) {
	t.Helper()
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	err := cmd.Wait()
	if cmd.ProcessState.ExitCode() != exitFailure || stderr.String() != "gen: interrupted\n" {
		t.Errorf("%v, standard error %q", err, stderr.String())
	}
}

// No loop that looks at a context can end a write to a full pipe.
func TestACommandThatCannotReturnIsAbandoned(t *testing.T) {
	t.Parallel()
	var chain, stderr strings.Builder
	for i := range 500 {
		fmt.Fprintf(&chain, "a%d -> a%d\n", i, i+1)
	}
	cmd := exec.CommandContext(t.Context(), "gen", "closure", "-", "a0", "--explain")
	cmd.Stdin, cmd.Stderr = strings.NewReader(chain.String()), &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := stdout.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	stop(t, cmd, &stderr)
}

// The go command here starts a child that holds a named pipe open, and waits.
func TestAStoppedBuildLeavesNoProcessOrFolder(t *testing.T) {
	t.Parallel()
	bin, temp := t.TempDir(), t.TempDir()
	pipe := filepath.Join(bin, "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Skip("no named pipes:", err)
	}
	if err := os.WriteFile(filepath.Join(bin, "go"), []byte(`#!/bin/sh
(echo started; sleep 20; echo survived) >"$PIPE" & wait
`), 0o700); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "gen", "verify", "-")
	cmd.Dir, cmd.Stdin, cmd.Stderr = t.TempDir(), strings.NewReader("a -> b\n"), &stderr
	cmd.Env = append(cmd.Environ(), "PATH="+bin+":"+os.Getenv("PATH"), "TMPDIR="+temp, "PIPE="+pipe)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	f, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	child := bufio.NewReader(f)
	if _, err := child.ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	stop(t, cmd, &stderr)
	if rest, err := io.ReadAll(child); err != nil || len(rest) > 0 {
		t.Errorf("the child wrote %q (%v)", rest, err)
	}
	if left, err := os.ReadDir(temp); err != nil || len(left) > 0 {
		t.Errorf("temporary files are left: %v (%v)", left, err)
	}
}
