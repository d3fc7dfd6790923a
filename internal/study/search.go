package study

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// A search looks for the best cell of a box in few evaluations.
//
// It starts on a coarse lattice and then halves its stride down to one cell.
// At each stride it visits the neighbours of a few centres, over and over until
// they have all been seen. There are three kinds of centre:
//
//   - the best cells so far. Keeping several lets them spread along the edge of
//     a requirement, where a single one would stick;
//   - the best cells that beat all their neighbours, which are other basins;
//   - the cells that would be better if they qualified, and miss by least or
//     are beside the best. They lead across a plateau to an edge, and into a narrow window.
//
// So the answer has no better neighbour, and is the best of the box when the
// metrics change smoothly or in one direction. A dip narrower than the coarse
// lattice can be missed, which is why a Tuning says if it was exhaustive.
type search struct {
	// evaluate scores a batch of cells, none of which it has seen.
	evaluate func([]cell) ([]score, error)
	// The box is from low up to but not including high.
	low, high cell
	stride    []int
	seen      map[string]scored
}

// score is better if it is less.
type score struct {
	// shortfall is 0 if the cell qualifies, and +Inf if it has no figures.
	shortfall float64
	objective float64
}

type scored struct {
	cell cell
	score
	// beaten says that it had a better neighbour at some stride. At a finer one
	// it stands alone, and would pass for a basin.
	beaten bool
}

func (c cell) key() string { return fmt.Sprint([]int(c)) }

// byMerit puts the best first, and of equals the earliest in the grid.
func byMerit(a, b scored) int {
	return cmp.Or(cmp.Compare(a.shortfall, b.shortfall), cmp.Compare(a.objective, b.objective), slices.Compare(a.cell, b.cell))
}

// ranked returns what has been seen, the best first.
func (s *search) ranked() []scored { return slices.SortedFunc(maps.Values(s.seen), byMerit) }

func (s *search) run() error {
	s.seen = map[string]scored{}
	if _, err := s.visit(s.lattice()); err != nil {
		return err
	}
	for slices.Max(s.stride) > 1 {
		for k := range s.stride {
			s.stride[k] = (s.stride[k] + 1) / 2
		}
		if err := s.descend(); err != nil {
			return err
		}
	}
	return nil
}

// descend visits the neighbours of the centres until there are no new ones. A
// long narrow valley could take it through every cell, so it has a bound.
func (s *search) descend() error {
	const mostRounds = 40
	for range mostRounds {
		var next []cell
		for _, centre := range s.centres() {
			next = append(next, s.neighbours(centre.cell)...)
		}
		if fresh, err := s.visit(next); err != nil || fresh == 0 {
			return err
		}
	}
	return nil
}

// free returns the axes that have more than one cell.
func (s *search) free() []int {
	var axes []int
	for k := range s.low {
		if s.high[k]-s.low[k] > 1 {
			axes = append(axes, k)
		}
	}
	return axes
}

// lattice sets the first stride, and returns the cells that far apart, with
// both ends of each axis.
func (s *search) lattice() []cell {
	intervals := [...]int{1, 16, 8, 4, 3, 2, 2, 1}[min(len(s.free()), 7)]
	s.stride = make([]int, len(s.low))
	marks := make([][]int, len(s.low))
	for k := range s.low {
		last := s.high[k] - 1
		s.stride[k] = max(1, (last-s.low[k]+intervals-1)/intervals)
		for i := s.low[k]; i < last; i += s.stride[k] {
			marks[k] = append(marks[k], i)
		}
		marks[k] = append(marks[k], last)
	}
	return product(marks)
}

func product(marks [][]int) []cell {
	cells := []cell{{}}
	for _, axis := range marks {
		var longer []cell
		for _, c := range cells {
			for _, i := range axis {
				longer = append(longer, append(slices.Clip(c), i))
			}
		}
		cells = longer
	}
	return cells
}

// neighbours returns the cells a stride away from c along one or two axes.
// Moves along two are enough to trade one parameter against another.
func (s *search) neighbours(c cell) []cell {
	moved := func(c cell, k, direction int) cell {
		c = slices.Clone(c)
		c[k] = min(max(c[k]+direction*s.stride[k], s.low[k]), s.high[k]-1)
		return c
	}
	var cells []cell
	free := s.free()
	for i, k := range free {
		for _, direction := range []int{-1, 1} {
			one := moved(c, k, direction)
			cells = append(cells, one)
			for _, other := range free[i+1:] {
				cells = append(cells, moved(one, other, -1), moved(one, other, 1))
			}
		}
	}
	return cells
}

func (s *search) centres() []scored {
	const basins = 3
	ranked := s.ranked()
	width := min(3*len(s.free())-2, len(ranked))
	centres := slices.Clone(ranked[:width])
	level := slices.DeleteFunc(slices.Clone(ranked), func(other scored) bool { return other.score != ranked[0].score })
	var peaks, tempting, edges int
	for i, candidate := range ranked {
		if math.IsInf(candidate.shortfall, 1) {
			break
		}
		if !candidate.beaten && s.nearAny(ranked[:i], candidate.cell) {
			candidate.beaten = true
			s.seen[candidate.cell.key()] = candidate
		}
		switch tempts := candidate.shortfall > 0 && candidate.objective < ranked[0].objective; {
		case tempts && tempting < width:
			tempting++
		case tempts && edges <= width && s.nearAny(level, candidate.cell):
			edges++
		case peaks < basins && !candidate.beaten:
			peaks++
		default:
			continue
		}
		centres = append(centres, candidate)
	}
	return centres
}

func (s *search) nearAny(others []scored, c cell) bool {
	return slices.ContainsFunc(others, func(other scored) bool { return s.near(other.cell, c) })
}

// near reports whether two cells were neighbours at the stride before.
func (s *search) near(a, b cell) bool {
	for k := range a {
		if max(a[k]-b[k], b[k]-a[k]) > 2*s.stride[k] {
			return false
		}
	}
	return true
}

// visit scores those of the cells that are new, and returns how many were.
func (s *search) visit(cells []cell) (int, error) {
	var fresh []cell
	for _, c := range cells {
		if _, ok := s.seen[c.key()]; !ok {
			s.seen[c.key()], fresh = scored{}, append(fresh, c)
		}
	}
	scores, err := s.evaluate(fresh)
	for i, score := range scores {
		s.seen[fresh[i].key()] = scored{cell: fresh[i], score: score}
	}
	return len(fresh), err
}
