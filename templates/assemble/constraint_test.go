package assemble

import "testing"

func TestBuildLine(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", ""},
		{"", "amd64", "//go:build amd64"},
		{"pro || trial", "!amd64 || purego", "//go:build (pro || trial) && (!amd64 || purego)"},
		{"pro", "amd64 && gc", "//go:build pro && amd64 && gc"},
	} {
		if got := buildLine(c[0], c[1]); got != c[2] {
			t.Errorf("buildLine(%q, %q) = %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
