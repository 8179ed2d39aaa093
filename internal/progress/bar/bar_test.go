package bar

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// A screen shows text as a terminal does: \r goes back to overwrite the line.
type screen struct {
	lines  []string
	line   []rune
	column int
}

func (s *screen) Write(p []byte) (int, error) {
	for _, r := range string(p) {
		switch {
		case r == '\n':
			s.lines, s.line, s.column = append(s.lines, strings.TrimRight(string(s.line), " ")), nil, 0
		case r == '\r':
			s.column = 0
		case s.column < len(s.line):
			s.line[s.column] = r
			s.column++
		default:
			s.line = append(s.line, r)
			s.column++
		}
	}
	return len(p), nil
}

func TestBarOnATerminal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := new(screen)
		b := newBar(s, true)
		after := func(wait time.Duration, want ...string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			b.mu.Lock()
			defer b.mu.Unlock()
			got := strings.TrimSpace(string(s.line))
			if len(want) == 0 && got != "" {
				t.Errorf("the line shows %q, want nothing", got)
			}
			for _, w := range want {
				if !strings.Contains(got, w) {
					t.Errorf("the line shows %q, want %q in it", got, w)
				}
			}
		}
		b.Report("agree sets", 1, 4)
		after(patience / 2)
		after(patience, "agree sets", "25%", "1/4")
		b.Report("closed sets", 1234, 0)
		after(interval, "closed sets", "1234")
		if _, err := fmt.Fprintln(b.Above(s), "a warning"); err != nil {
			t.Fatal(err)
		}
		after(interval)
		b.Report("keys", 9, 9)
		after(interval, "keys")
		b.Close()
		after(interval)
		if got := strings.Join(s.lines, "\n"); got != "a warning" {
			t.Errorf("the screen keeps %q, want the warning alone", got)
		}
	})
}

func TestBarIsSilentElsewhere(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		b := New(&out)
		b.Report("agree sets", 1, 4)
		time.Sleep(time.Minute)
		b.Close()
		if out.Len() > 0 {
			t.Errorf("wrote %q", out.String())
		}
	})
}
