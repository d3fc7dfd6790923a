package docs

import (
	"slices"
	"strings"
	"testing"
)

// elision is a line that stands for any number of lines of output.
const elision = "..."

func matches(shown, printed []string) bool {
	switch {
	case len(shown) == 0:
		return len(printed) == 0
	case shown[0] != elision:
		return len(printed) > 0 && shown[0] == printed[0] && matches(shown[1:], printed[1:])
	}
	for skipped := range len(printed) + 1 {
		if matches(shown[1:], printed[skipped:]) {
			return true
		}
	}
	return false
}

// refresh returns printed, elided as shown is. A passage at either end stays at
// that end, and one in the middle goes where the most of its words are.
func refresh(shown, printed []string) []string {
	var fresh []string
	rest := printed
	for {
		n := slices.Index(shown, elision)
		if n < 0 {
			if fresh == nil || len(shown) > len(rest) {
				return printed
			}
			return append(fresh, rest[len(rest)-len(shown):]...)
		}
		if n > len(rest) {
			return printed
		}
		best := 0
		for at := 1; fresh != nil && at+n <= len(rest); at++ {
			if sharedWords(shown[:n], rest[at:]) > sharedWords(shown[:n], rest[best:]) {
				best = at
			}
		}
		fresh = slices.Concat(fresh, rest[best:best+n], []string{elision})
		shown, rest = shown[n+1:], rest[best+n:]
	}
}

func sharedWords(passage, printed []string) (n int) {
	for i, l := range passage {
		for _, word := range strings.Fields(l) {
			if slices.Contains(strings.Fields(printed[i]), word) {
				n++
			}
		}
	}
	return n
}

func TestElision(t *testing.T) {
	printed := []string{"title", "a 1", "b 2", "end"}
	for shown, want := range map[string]string{
		"title|a 1|b 2|end":   "title|a 1|b 2|end",
		"...":                 "...",
		"title|...|a 1|...":   "title|...|a 1|...",
		"title|a 1":           "title|a 1|b 2|end",
		"old|...":             "title|...",
		"...|b 2":             "...|end",
		"...|b 3|...":         "...|b 2|...",
		"v|w|x|...|y|z":       "title|a 1|b 2|end",
		"...|b 2|...|a 1|...": "...|b 2|...|end|...",
	} {
		lines := strings.Split(shown, "|")
		if got := matches(lines, printed); got != (shown == want) {
			t.Errorf("matches(%q) = %v", shown, got)
		}
		if got := strings.Join(refresh(lines, printed), "|"); got != want {
			t.Errorf("refresh(%q) = %q, want %q", shown, got, want)
		}
	}
}
