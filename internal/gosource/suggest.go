package gosource

import "github.com/closuregen/closuregen/internal/nearest"

// suggest returns the end of a message that names the candidate nearest to name, if there is one.
func suggest(name string, candidates []string) string {
	if best, found := nearest.Name(name, candidates); found {
		return "; the nearest is " + best
	}
	return ""
}
