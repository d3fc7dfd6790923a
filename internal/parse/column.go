package parse

import (
	"strings"

	"github.com/ozc/ozc/internal/diag"
)

// column is how far a line is indented, keys aside. Authors differ on two
// things, so it is measured in all four ways: a key may stand in a margin, or
// push its statement to the right; and a tab may be narrow or wide.
type column [4]int

// measure returns the column of a line, given what stands before its key, the
// key, and what stands between the key and the statement.
func measure(indent, key, gap string) column {
	inMargin, pushing := indent+key+gap, indent+strings.TrimPrefix(gap, " ")
	return column{width(inMargin, 2), width(inMargin, 8), width(pushing, 2), width(pushing, 8)}
}

func width(text string, tab int) int {
	cells := 0
	for {
		before, after, found := strings.Cut(text, "\t")
		if cells += diag.Width(before); !found {
			return cells
		}
		cells, text = cells+tab-cells%tab, after
	}
}

// leftOf reports whether c is left of other by every measure.
func (c column) leftOf(other column) bool {
	for i := range c {
		if c[i] >= other[i] {
			return false
		}
	}
	return true
}

// inside reports whether a line at c is indented under a line at margin. Where
// the measures disagree, it has to line up with its sibling, so that a doubt
// ends in an error and not in a guess.
func (c column) inside(margin, sibling column) bool {
	for i := range c {
		if c[i] > margin[i] && c[i] == sibling[i] {
			return true
		}
	}
	return margin.leftOf(c)
}

// lineColumn remembers the column of the line that starts at an offset.
type lineColumn struct {
	line   int
	column column
}

// columnOf returns the column of the line that holds t.
func (n *nester) columnOf(t *token) column {
	if n.measured.line != t.line {
		n.measured = lineColumn{t.line, measure(n.in.characters.text[t.line:t.lead], "", "")}
	}
	return n.measured.column
}

// setKeyAside measures a line that starts with a key, given the key's first
// token and its colon, and the token after them.
func (n *nester) setKeyAside(key, colon, next *token) {
	if text := n.in.characters.text; key.startsLine() && key.line == next.line {
		n.measured = lineColumn{key.line, measure(text[key.line:key.start], text[key.start:colon.end()], text[colon.end():next.start])}
	}
}
