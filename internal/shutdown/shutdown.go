// Package shutdown lets a command end at any moment and leave nothing behind.
//
// Work that is told to stop normally returns, and tidies up on its way. But a
// loop may not look at its context, and a read or a write may block for ever.
// Then the command calls [Abort] and exits without the work. For that to be
// safe, whatever reaches outside the process goes through this package: a
// temporary file is in a [TempDir] or announced by [OnAbort], a change that must
// not stop halfway runs under [Protect], and a program that starts others is run
// by [Command].
package shutdown

import (
	"slices"
	"sync"
)

var (
	protected sync.RWMutex // read-locked by Protect, and locked for good by Abort

	mu      sync.Mutex
	pending []*func() // the cleanups, oldest first
)

// Protect runs change, which should be brief, so that [Abort] comes before it
// or after it. Calls must not nest.
func Protect(change func() error) error {
	protected.RLock()
	defer protected.RUnlock()
	return change()
}

// OnAbort has [Abort] call cleanup, unless forget was called before. What it
// removes must be made under [Protect], or it could appear after the cleanup.
func OnAbort(cleanup func()) (forget func()) {
	mu.Lock()
	defer mu.Unlock()
	pending = append(pending, &cleanup)
	return func() {
		mu.Lock()
		defer mu.Unlock()
		pending = slices.DeleteFunc(pending, func(other *func()) bool { return other == &cleanup })
	}
}

// Abort waits for the protected changes that are under way, and runs the
// cleanups, the newest first. No change can start after it: the caller must exit.
func Abort() {
	protected.Lock()
	mu.Lock()
	cleanups := slices.Clone(pending)
	mu.Unlock()
	for _, cleanup := range slices.Backward(cleanups) {
		(*cleanup)()
	}
}
