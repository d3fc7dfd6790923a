package sample

import "github.com/ozc/ozc/internal/engine/graph"

// Columns holds the codes of some nodes in one block of runs, for a caller that
// looks at runs one by one. It is for one thread.
type Columns struct {
	runner *Runner
	place  map[graph.ID]int
	codes  []uint32
}

// NewColumns returns columns for the wanted nodes.
func NewColumns(g *graph.Graph, wanted []graph.ID) *Columns {
	c := &Columns{place: make(map[graph.ID]int, len(wanted))}
	var distinct []graph.ID
	for _, id := range wanted {
		if _, seen := c.place[id]; !seen {
			c.place[id], distinct = len(distinct), append(distinct, id)
		}
	}
	c.runner, c.codes = Compile(g, distinct, Fast).NewRunner(), make([]uint32, len(distinct)*BlockSize)
	return c
}

// Fill draws the block of runs that has a given number.
func (c *Columns) Fill(seed uint64, block int64) {
	c.runner.Seed(seed, block)
	for run := 0; run < BlockSize; run += c.runner.Width() {
		c.runner.Pass()
		for i := range len(c.place) {
			copy(c.codes[i*BlockSize+run:], c.runner.Of(i))
		}
	}
}

// Of returns the codes of a node, which each Fill overwrites, or nil if it was not wanted.
func (c *Columns) Of(id graph.ID) []uint32 {
	i, wanted := c.place[id]
	if !wanted {
		return nil
	}
	return c.codes[i*BlockSize:][:BlockSize]
}
