package page

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ozc/ozc/internal/diag"
	"github.com/ozc/ozc/internal/explain"
	"github.com/ozc/ozc/internal/export"
	"github.com/ozc/ozc/internal/render"
)

// The graph is laid out like a sequence chart: a lane for each participant, and
// each variable below all that it reads. A message comes down the gap beside its
// sender's lane and then straight across, through cells that are kept empty, so
// no edge passes behind a box.
const (
	mostBoxes, mostLanes = 60, 6
	longestLabel         = 30

	letter                          = 7.25 // the width of one, in the boxes' font
	boxHeight, rowHeight            = 24.0, 38.0
	laneGap, laneMargin, laneHeader = 56.0, 34.0, 40.0
)

type drawing struct {
	Width, Height, BoxWidth, BoxHeight float64
	Lanes                              []lane
	Boxes                              []box
	Arrows                             []arrow
	LeftOut                            string
}

type lane struct {
	Name             string
	X, Width, Middle float64
}

type box struct {
	X, Y                     float64
	Name, Call, Time, Remark string
	// Heat is how often the critical path goes through it, from 0 to 1.
	Heat      float64
	Control   bool
	lane, row int
}

type arrow struct {
	Path, Head string
	Heat       float64
	Guard      bool
}

// Stroke returns the width of the arrow's line.
func (a arrow) Stroke() string { return fmt.Sprintf("%.1f", 1.2+2.3*a.Heat) }

// heat lifts a small share, so that a path which is sometimes critical can be seen to be.
func heat(often float64) float64 {
	if often = math.Abs(often); often < 1e-9 {
		return 0
	}
	return math.Round(100*(0.2+0.8*min(often, 1))) / 100
}

type drafter struct {
	drawing
	graph export.Graph
	steps map[int]explain.Step
	into  map[int][]export.Edge
	lanes map[string]int
	boxes map[int]*box
	taken map[[2]int]bool // by lane and row
}

// draw returns the graph of what a query depends on, or nil if that is nothing.
func draw(g export.Graph, x *explain.Explanation) *drawing {
	d := &drafter{graph: g, into: map[int][]export.Edge{}, lanes: map[string]int{}, boxes: map[int]*box{}, taken: map[[2]int]bool{}}
	if x.Path != nil {
		d.steps = x.Path.Steps
	}
	read, total := make([]bool, len(x.Reads)), 0
	for _, e := range g.Edges {
		if x.Reads[e.To] && e.From < len(x.Reads) { // the rest are inputs, which take no time
			d.into[e.To], read[e.From] = append(d.into[e.To], e), true
		}
	}
	var ends []int
	for i, needed := range x.Reads {
		if needed {
			if total++; !read[i] {
				ends = append(ends, i)
			}
		}
	}
	if total == 0 {
		return nil
	}
	d.choose(ends)
	if len(d.boxes) < total {
		d.LeftOut = fmt.Sprintf("Only the %d variables on and nearest the likeliest paths are drawn, of %s.", len(d.boxes), diag.Count(total))
	}
	d.arrange()
	return &d.drawing
}

// choose adds boxes depth first, along the commonest paths, until there is no more room.
func (d *drafter) choose(nodes []int) {
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(math.Abs(d.steps[b].Often), math.Abs(d.steps[a].Often)) })
	for _, i := range nodes {
		at := d.graph.Nodes[i].At
		if _, has := d.lanes[at]; d.boxes[i] != nil || len(d.boxes) == mostBoxes || !has && len(d.lanes) == mostLanes {
			continue
		}
		d.lanes[at], d.boxes[i] = 0, d.label(i)
		var reads []int
		for _, e := range d.into[i] {
			reads = append(reads, e.From)
		}
		d.choose(reads)
	}
}

func (d *drafter) label(i int) *box {
	n, step := d.graph.Nodes[i], d.steps[i]
	b := &box{Name: clip(n.Name, longestLabel/2), Heat: heat(step.Often), Control: n.Kind == export.Control, Remark: n.Name + " <- " + n.Call}
	if n.Kind != export.Message { // its arrow says as much
		b.Call = clip(n.Call, longestLabel-diag.Width(b.Name))
	}
	if b.Heat > 0 {
		b.Remark += fmt.Sprintf("\non the critical path in %.3g%% of runs, for %sms of the mean", 100*step.Often, render.Number(step.MS))
	}
	if math.Abs(step.MS) >= 0.005 {
		b.Time = render.Number(math.Round(100*step.MS) / 100)
	}
	b.Remark = clip(b.Remark, longestLine)
	return b
}

func (d *drafter) arrange() {
	order := slices.Sorted(maps.Keys(d.boxes))
	clear(d.lanes)
	d.BoxWidth, d.BoxHeight = 110, boxHeight
	for _, i := range order {
		b, at := d.boxes[i], d.graph.Nodes[i].At
		if _, has := d.lanes[at]; !has {
			d.lanes[at], d.Lanes = len(d.Lanes), append(d.Lanes, lane{Name: clip(at, longestLabel/2)})
		}
		b.lane, d.BoxWidth = d.lanes[at], max(d.BoxWidth, math.Ceil(letter*float64(diag.Width(b.Name+b.Call+b.Time)+2)+16))
		d.settle(i)
	}
	left := func(lane int) float64 { return laneMargin + float64(lane)*(d.BoxWidth+laneGap) }
	for i := range d.Lanes {
		d.Lanes[i].X, d.Lanes[i].Width, d.Lanes[i].Middle = left(i)-8, d.BoxWidth+16, left(i)+d.BoxWidth/2
	}
	d.Width = left(len(d.Lanes)) - laneGap + laneMargin
	for _, i := range order {
		b := d.boxes[i]
		b.X, b.Y = left(b.lane), laneHeader+float64(b.row)*rowHeight
		d.Boxes, d.Height = append(d.Boxes, *b), max(d.Height, b.Y+rowHeight)
		for _, e := range d.into[i] {
			if from := d.boxes[e.From]; from != nil {
				a := d.route(from, b)
				a.Guard, a.Heat = e.Guard, heat(d.steps[i].From[e.From])
				d.Arrows = append(d.Arrows, a)
			}
		}
	}
	slices.SortStableFunc(d.Arrows, func(a, b arrow) int { return cmp.Compare(a.Heat, b.Heat) })
}

// settle puts a box in the first row below what it reads that has room for it and its arrows.
func (d *drafter) settle(i int) {
	b := d.boxes[i]
	first, last := b.lane, b.lane
	for _, e := range d.into[i] {
		if from := d.boxes[e.From]; from != nil {
			b.row, first, last = max(b.row, from.row+1), min(first, from.lane+1), max(last, from.lane-1)
		}
	}
	for lane := first; lane <= last; lane++ {
		if d.taken[[2]int{lane, b.row}] {
			b.row, lane = b.row+1, first-1
		}
	}
	for lane := first; lane <= last; lane++ {
		d.taken[[2]int{lane, b.row}] = true
	}
}

func (d *drafter) route(from, to *box) arrow {
	const head = 6
	y1, y2 := from.Y+boxHeight/2, to.Y+boxHeight/2
	sideways := func(path string, x, way float64) arrow {
		return arrow{Path: path, Head: fmt.Sprintf("M%g %gl%g -4v8z", x, y2, -way*head)}
	}
	if from.lane != to.lane {
		x1, x2, way := from.X+d.BoxWidth, to.X, 1.0
		if to.lane < from.lane {
			x1, x2, way = from.X, to.X+d.BoxWidth, -1
		}
		bend := x1 + way*(laneGap-head)/2
		return sideways(fmt.Sprintf("M%g %gC%g %[2]g %[3]g %g %g %[4]gH%[6]g", x1, y1, bend, y2, x1+way*(laneGap-head), x2-way*head), x2, way)
	}
	between := func(b *box) bool { return b.lane == to.lane && from.row < b.row && b.row < to.row }
	if !slices.ContainsFunc(slices.Collect(maps.Values(d.boxes)), between) {
		x := to.X + d.BoxWidth/2
		return arrow{Path: fmt.Sprintf("M%g %gV%g", x, from.Y+boxHeight, to.Y-head), Head: fmt.Sprintf("M%g %gl-4 %[3]dh8z", x, to.Y, -head)}
	}
	// Around the boxes between: on the outside, where the lane has one.
	x, way := to.X+d.BoxWidth, -1.0
	if to.lane == 0 {
		x, way = to.X, 1
	}
	bulge := x - way*min(14+4*float64(to.row-from.row), 42)
	return sideways(fmt.Sprintf("M%g %gC%g %[2]g %[3]g %g %g %[4]g", x, y1, bulge, y2, x-way*head), x, way)
}
