// Package bar draws progress on a terminal. Only commands import it, since its
// library links net/http.
package bar

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A Bar shows the latest report on one line of a terminal, and lets other text
// pass without tearing it. Quick work shows nothing, and so does a stream that
// is no terminal. A Bar is safe for concurrent use.
type Bar struct {
	out        io.Writer
	stop, done chan struct{} // nil if nothing is drawn

	mu     sync.Mutex
	latest state
	shown  state
	writes int                      // under way; nothing is drawn during one
	bar    *progressbar.ProgressBar // nil while the line is clear
}

type state struct {
	stage       string
	done, total int
}

const (
	patience = 400 * time.Millisecond // before the first drawing
	interval = 100 * time.Millisecond
)

// New returns a bar that draws on out. The caller must Close it.
func New(out io.Writer) *Bar {
	f, ok := out.(*os.File)
	return newBar(out, ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb")
}

func newBar(out io.Writer, terminal bool) *Bar {
	b := &Bar{out: out}
	if terminal {
		b.stop, b.done = make(chan struct{}), make(chan struct{})
		go b.animate()
	}
	return b
}

// Report is a progress.Reporter. It only takes note, so work never waits for drawing.
func (b *Bar) Report(stage string, done, total int) {
	if b.stop == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.latest = state{stage, done, total}
}

// Above returns a writer to w, which may be the same terminal. Writing takes
// the bar away until the next report. A write that blocks holds up no other writer.
func (b *Bar) Above(w io.Writer) io.Writer { return &above{bar: b, w: w} }

type above struct {
	bar *Bar
	mu  sync.Mutex
	w   io.Writer
}

func (a *above) Write(p []byte) (int, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.bar.countWrite(+1)
	defer a.bar.countWrite(-1)
	return a.w.Write(p)
}

func (b *Bar) countWrite(change int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.writes += change
	b.latest = state{}
	b.erase()
}

// Close takes the bar away for good.
func (b *Bar) Close() {
	if b.stop != nil {
		close(b.stop)
		<-b.done
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
}

func (b *Bar) animate() {
	defer close(b.done)
	for wait := patience; ; wait = interval {
		select {
		case <-b.stop:
			return
		case <-time.After(wait):
			b.draw()
		}
	}
}

// draw and erase ignore errors: work goes on even if it cannot be shown.
func (b *Bar) draw() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.writes > 0 {
		return
	}
	now := b.latest
	if now.stage != b.shown.stage || now.total != b.shown.total || now.done < b.shown.done {
		b.erase()
	}
	if now.stage == "" {
		return
	}
	done, total := now.done, -1 // a spinner
	if now.total > 0 {
		// A full bar would count as finished, and could not be erased.
		done, total = min(now.done, now.total-1), now.total
	}
	if b.bar == nil {
		options := []progressbar.Option{
			progressbar.OptionSetWriter(b.out),
			progressbar.OptionSetDescription(now.stage),
			progressbar.OptionSetWidth(16),
			progressbar.OptionSetPredictTime(false), // units of mining take very unequal times
			progressbar.OptionSetElapsedTime(true),
			progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionShowTotalBytes(total > 0),
			progressbar.OptionShowCount(),
		}
		b.bar = progressbar.NewOptions(total, options...)
	}
	b.shown = now
	_ = b.bar.Set(done)
}

func (b *Bar) erase() {
	if b.bar != nil {
		_ = b.bar.Clear()
		b.bar = nil
	}
}
