package gotext

import (
	"strconv"
	"strings"
	"testing"

	"github.com/closuregen/closuregen/templates/gotext/gotexttest"
)

func TestQuote(t *testing.T) {
	for _, s := range gotexttest.HostileNames {
		for _, quoted := range []string{Quote(s), defuse.Replace(Quote(s))} {
			if back, err := strconv.Unquote(quoted); err != nil || back != s {
				t.Errorf("%q is quoted as %s, which reads as %q, %v", s, quoted, back, err)
			}
			if strings.ContainsAny(quoted, "\n\r\x00\u202e\ufeff\u2028\u3164\U0002EBF0") {
				t.Errorf("%q is quoted as %+q, which hides a character", s, quoted)
			}
		}
	}
}

func TestCommentLabel(t *testing.T) {
	for name, want := range map[string]string{
		"zip code":     `zip code`,
		"größe":        `größe`,
		"bruises?":     `bruises?`,
		"street, no.":  `"street, no."`,
		"a -> b":       `"a -> b"`,
		"line\nbreak":  `"line\nbreak"`,
		"//go:embed x": `"/\x2fgo:embed x"`,
		"x +build y":   `"x \x2bbuild y"`,
		"a`b":          `"a\x60b"`,
		"a\u202eb":     `"a\u202eb"`,
		"Deprecated:":  `"Deprecated:"`,
	} {
		if got := CommentLabel(name); got != want {
			t.Errorf("CommentLabel(%q) = %s, want %s", name, got, want)
		}
	}
}
