package simulate

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ozc/ozc/internal/expr"
	"github.com/ozc/ozc/internal/result"
)

// Options say which runs to play: those of a seed that are numbered 1 to Runs.
// Threads, which is 0 for all cores, never changes a result.
type Options struct {
	Seed     uint64
	Runs     int64
	Threads  int
	Progress func(done, total int64) // or nil
}

// spread plays runs on several threads, each of which has a visitor for those
// that meet the condition. It returns the number of the first run that fails or
// that a visitor stops at, or else 0. Every run before that one is played.
func (s *Simulator) spread(ctx context.Context, o Options, newVisitor func() func(*world) (stop bool)) (int64, error) {
	const stepsInTask = 1 << 14
	size := int64(1 + stepsInTask/(1+len(s.processes)))
	var taken, done, end atomic.Int64
	end.Store(o.Runs + 1)
	var threads sync.WaitGroup
	for range min(int64(cmp.Or(o.Threads, runtime.GOMAXPROCS(0))), (o.Runs+size-1)/size) {
		visit := newVisitor()
		threads.Go(func() {
			w := s.newWorld()
			for from := taken.Add(size) - size + 1; from < end.Load() && ctx.Err() == nil; from = taken.Add(size) - size + 1 {
				for run := from; run < from+size && run < end.Load(); run++ {
					if w.play(o.Seed, run); w.fault == nil && s.given(w) && visit(w) || w.fault != nil {
						lower(&end, run)
					}
				}
				if o.Progress != nil {
					o.Progress(min(done.Add(size), o.Runs), o.Runs)
				}
			}
		})
	}
	threads.Wait()
	return end.Load() % (o.Runs + 1), ctx.Err()
}

func lower(bound *atomic.Int64, to int64) {
	for old := bound.Load(); to < old && !bound.CompareAndSwap(old, to); {
		old = bound.Load()
	}
}

// Sample plays runs and counts their answers. If any meets an error, it returns
// that of the first.
func (s *Simulator) Sample(ctx context.Context, o Options) (result.Group, error) {
	var tallies []*tally
	failed, err := s.spread(ctx, o, func() func(*world) bool {
		tallies = append(tallies, s.newTally())
		return tallies[len(tallies)-1].add
	})
	if err != nil {
		return result.Group{}, err
	}
	if failed > 0 {
		w := s.newWorld()
		if w.play(o.Seed, failed); w.fault == nil && s.given(w) {
			s.newTally().add(w)
		}
		return result.Group{}, w.fault
	}
	return s.sum(o.Runs, tallies), nil
}

// tally is one thread's counts.
type tally struct {
	kept, tooDeep int64
	times         []map[int64]int64
	values        []map[expr.Value]int64
	probs         []int64
	expects       []map[float64]int64
}

func emptyCounts[K comparable](n int) []map[K]int64 {
	counts := make([]map[K]int64, n)
	for i := range counts {
		counts[i] = map[K]int64{}
	}
	return counts
}

func (s *Simulator) newTally() *tally {
	return &tally{
		times: emptyCounts[int64](len(s.queries)), values: emptyCounts[expr.Value](len(s.queries)),
		probs: make([]int64, len(s.probs)), expects: emptyCounts[float64](len(s.expects)),
	}
}

func (t *tally) add(w *world) (stop bool) {
	t.kept++
	for i, q := range w.queries {
		if x := q(w); x.arrives() {
			t.times[i][x.time]++
			t.values[i][x.value]++
		}
	}
	for i, holds := range w.probs {
		if holds(w) {
			t.probs[i]++
		}
	}
	for i, number := range w.expects {
		t.expects[i][number(w)]++
	}
	if w.tooDeep() {
		t.tooDeep++
	}
	return false
}

func (w *world) tooDeep() bool {
	return slices.ContainsFunc(w.program.TooDeep, func(i int) bool { return w.store[i].arrives() })
}

func (s *Simulator) sum(runs int64, tallies []*tally) result.Group {
	g := result.Group{Drawn: runs, Probs: make([]int64, len(s.probs))}
	times, values, numbers := emptyCounts[int64](len(s.queries)), emptyCounts[string](len(s.queries)), emptyCounts[float64](len(s.expects))
	for _, t := range tallies {
		g.Kept, g.TooDeep = g.Kept+t.kept, g.TooDeep+t.tooDeep
		addCounts(times, t.times, itself)
		addCounts(values, t.values, label)
		addCounts(numbers, t.expects, itself)
		for i, n := range t.probs {
			g.Probs[i] += n
		}
	}
	g.Times, g.Values, g.Expects = talliesOf(times), talliesOf(values), talliesOf(numbers)
	return g
}

func itself[K any](key K) K { return key }

func addCounts[K, L comparable](sums []map[L]int64, counts []map[K]int64, under func(K) L) {
	for i := range counts {
		for key, n := range counts[i] {
			sums[i][under(key)] += n
		}
	}
}

func talliesOf[K cmp.Ordered](counts []map[K]int64) (tallies []result.Tally[K]) {
	for _, c := range counts {
		tallies = append(tallies, result.TallyOf(c))
	}
	return tallies
}
