package timeline

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/ozc/ozc/internal/chart"
	"github.com/ozc/ozc/internal/render"
	"github.com/ozc/ozc/internal/simulate"
)

// A chart is laid out in points, with y growing downwards. Each tick at which
// something happens gets a band, as tall as its busiest participant needs. The
// gap between two bands grows with the square root of the time between them, so
// that one tick of work and a long timeout can both be read.
const (
	mostLanes  = 12
	mostEvents = 200
	mostWaits  = 4 // timers side by side

	margin    = vg.Length(12)
	row       = vg.Length(13)
	waitStep  = vg.Length(4)
	leastGap  = vg.Length(5)
	extraGap  = vg.Length(52)
	leastLane = vg.Length(190)
	textSize  = vg.Length(9)
	nameSize  = vg.Length(11)
)

// layout is a run with a place for everything.
type layout struct {
	format        chart.Format
	title         string
	remarks       []string
	lanes         []*lane
	laneOf        map[string]*lane
	bands         []band
	marks         []*mark
	top, bottom   vg.Length // of the lifelines
	gutter        vg.Length // the right edge of the times
	width, height vg.Length
}

// lane is a participant's lifeline. Its notes and timers are on one side.
type lane struct {
	name    string
	x, side vg.Length // side is -1 or 1
	notes   vg.Length // the width of the widest
	waits   []vg.Length
}

type band struct {
	time        string
	top, bottom vg.Length
}

// mark is an event, at height y. Its message or its wait began at height since.
type mark struct {
	*simulate.Event
	lane        *lane
	y, since    vg.Length
	wait        int    // which of the lane's places for timers it has
	text, aside string // the second is grey
}

func newLayout(r *simulate.Run, f chart.Format) *layout {
	l := &layout{format: f, title: fit(f, titleOf(r), 160), laneOf: map[string]*lane{}, top: 2*margin + 3*row}
	l.choose(r)
	l.stack()
	l.spaceLanes()
	l.height = l.bottom + margin + row*vg.Length(len(l.remarks)) + margin
	return l
}

// choose picks the participants and the events that fit, and owns up to the rest.
func (l *layout) choose(r *simulate.Run) {
	names := r.Participants
	if slices.ContainsFunc(r.Events, func(e simulate.Event) bool { return e.At == "" }) {
		names = append([]string{""}, names...)
	}
	for _, name := range names[:min(len(names), mostLanes)] {
		l.laneOf[name] = &lane{name: fit(l.format, name, 24), side: 1}
		l.lanes = append(l.lanes, l.laneOf[name])
	}
	if unplaced := l.laneOf[""]; unplaced != nil {
		unplaced.name = "(anywhere)"
	}
	l.remarks = []string{"Time runs down, and is not to scale."}
	if len(names) > mostLanes {
		l.remarks = append(l.remarks, fmt.Sprintf("Only the first %d of %s participants are shown.", mostLanes, render.Count(int64(len(names)))))
	}
	for i := range r.Events {
		e := &r.Events[i]
		// The joins that a schedule adds say nothing that the picture does not.
		if l.laneOf[e.At] == nil || e.Peer != "" && l.laneOf[e.Peer] == nil || e.Kind == simulate.Guard && !strings.HasPrefix(e.Call, "guard") {
			continue
		}
		if len(l.marks) == mostEvents {
			l.remarks = append(l.remarks, fmt.Sprintf("The chart stops after %d events, at %s. The timeline has them all.", mostEvents, render.Time(&e.MS)))
			break
		}
		l.marks = append(l.marks, l.markOf(e))
	}
}

func (l *layout) markOf(e *simulate.Event) *mark {
	m := &mark{Event: e, lane: l.laneOf[e.At], text: fit(l.format, binding(e), 32)}
	switch {
	case e.Lost:
		m.text += ": lost"
	case e.Kind == simulate.Timeout:
		m.text += ": timed out"
	}
	if e.Peer == "" {
		m.aside = fit(l.format, e.Call, 36)
		m.lane.notes = max(m.lane.notes, widthOf(m.text+"  "+m.aside, textSize))
	}
	return m
}

// stack gives each tick its band, and each mark its height.
func (l *layout) stack() {
	byTime := map[float64][]*mark{0: nil}
	for _, m := range l.marks {
		byTime[m.SinceMS] = byTime[m.SinceMS]
		byTime[m.MS] = append(byTime[m.MS], m)
	}
	times, longest := slices.Sorted(maps.Keys(byTime)), 0.0
	for i := 1; i < len(times); i++ {
		longest = max(longest, times[i]-times[i-1])
	}
	type moment struct {
		lane *lane
		ms   float64
	}
	tops, used, sent := map[float64]vg.Length{}, map[moment]vg.Length{}, map[string]vg.Length{}
	y := l.top + margin
	for i, ms := range times {
		if i > 0 {
			y += leastGap + extraGap*vg.Length(math.Sqrt((ms-times[i-1])/longest))
		}
		height := row
		tops[ms] = y
		l.fanOut(byTime[ms])
		for _, m := range byTime[ms] {
			here := moment{m.lane, ms}
			// Work begins after whatever else its participant did in that tick.
			m.y, m.since = y+used[here]+row/2, tops[m.SinceMS]+max(used[moment{m.lane, m.SinceMS}], row)-row/2
			used[here] += row
			height = max(height, used[here])
			switch m.Kind {
			case simulate.Send:
				sent[m.Variable] = m.y
			case simulate.Receive:
				m.since = sent[m.Variable]
			case simulate.Delay, simulate.InTime, simulate.Timeout:
				m.wait = m.lane.placeWait(m)
			}
		}
		l.bands = append(l.bands, band{render.Time(&ms), y, y + height})
		y += height
	}
	l.bottom = y + 2*margin
}

// fanOut orders each burst of sends from the farthest receiver to the nearest,
// so that the arrows do not cross as they leave.
func (l *layout) fanOut(marks []*mark) {
	reach := func(m *mark) int {
		lanes := slices.Index(l.lanes, l.laneOf[m.Peer]) - slices.Index(l.lanes, m.lane)
		return max(lanes, -lanes)
	}
	for i, end := 0, 0; i < len(marks); i = max(end, i+1) {
		for end = i; end < len(marks) && marks[end].Kind == simulate.Send && marks[end].lane == marks[i].lane; {
			end++
		}
		slices.SortStableFunc(marks[i:end], func(a, b *mark) int { return reach(b) - reach(a) })
	}
}

// placeWait returns the innermost place that is free for the whole of a wait.
func (n *lane) placeWait(m *mark) int {
	i := slices.IndexFunc(n.waits, func(freeFrom vg.Length) bool { return freeFrom <= m.since })
	if i < 0 && len(n.waits) < mostWaits {
		n.waits = append(n.waits, 0)
	}
	if i < 0 {
		i = len(n.waits) - 1
	}
	n.waits[i] = m.y
	return i
}

// inset is how far from its lifeline a lane's notes start.
func (n *lane) inset() vg.Length { return 8 + waitStep*vg.Length(len(n.waits)) }

// spaceLanes puts the first lane's notes on its left, clear of the arrows.
func (l *layout) spaceLanes() {
	for _, b := range l.bands {
		l.gutter = max(l.gutter, margin+widthOf(b.time, textSize))
	}
	x := l.gutter + margin
	for i, n := range l.lanes {
		half, room := widthOf(n.name, nameSize)/2+margin, n.inset()+n.notes
		if i == 0 && len(l.lanes) > 1 {
			n.side, n.x, room = -1, x+max(room, half), 0
		} else {
			n.x = x + half
		}
		if x = n.x + max(room, half); i < len(l.lanes)-1 {
			x = max(x, n.x+leastLane-2*margin)
		}
	}
	l.width = max(x, margin+widthOf(l.title, nameSize)) + margin
	for _, remark := range l.remarks {
		l.width = max(l.width, 2*margin+widthOf(remark, textSize))
	}
}
