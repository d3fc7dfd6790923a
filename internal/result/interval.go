package result

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"
)

// A share of independent runs has Wilson's interval, and a mean the normal one.
// Requests of one stream are not independent, so under load a figure's variance
// is taken from the spread between groups of streams. A share then has Wilson's
// interval for as many independent runs as would vary that much. A quantile's
// interval is that of the CDF there, read back along the CDF.

const (
	upperLevel = 0.975 // of a two-sided 95% interval
	normalZ    = 1.959963984540054
)

// ratio is a figure that is the sum of sums over the sum of runs, group by group.
type ratio struct{ sums, runs []float64 }

func (r *ratio) add(sum float64, runs int64) {
	if runs > 0 {
		r.sums, r.runs = append(r.sums, sum), append(r.runs, float64(runs))
	}
}

func (r *ratio) totals() (sum, runs float64) {
	for i := range r.runs {
		sum, runs = sum+r.sums[i], runs+r.runs[i]
	}
	return sum, runs
}

// spread returns the variance of the figure, and how many deviations make its
// interval. It needs two groups.
func (r *ratio) spread() (variance, z float64) {
	sum, runs := r.totals()
	for i := range r.runs {
		off := (r.sums[i] - sum/runs*r.runs[i]) / runs
		variance += float64(off * off)
	}
	k := float64(len(r.runs))
	return variance * k / (k - 1), distuv.StudentsT{Sigma: 1, Nu: k - 1}.Quantile(upperLevel)
}

// evidence returns how many independent runs a share is worth.
func (r *ratio) evidence(grouped bool) (n, z float64) {
	sum, runs := r.totals()
	switch {
	case !grouped:
		return runs, normalZ
	case len(r.runs) < 2:
		return 1, normalZ
	}
	variance, z := r.spread()
	if p := sum / runs; variance > 0 && 0 < p && p < 1 {
		return min(runs, p*(1-p)/variance), z
	}
	return runs, z
}

// share returns the figure as a probability, and its interval.
func (r *ratio) share(grouped bool) (float64, Interval) {
	sum, runs := r.totals()
	n, z := r.evidence(grouped)
	low, high := wilson(sum/runs, n, z)
	return Probability(sum / runs), Interval{new(Probability(low)), new(Probability(high))}
}

func wilson(p, n, z float64) (low, high float64) {
	w := z * z / n
	upper := func(p float64) float64 { return (p + w/2 + math.Sqrt(w*p*(1-p)+w*w/4)) / (1 + w) }
	// The product of the two ends is p²/(1 + w), which makes the lower exactly 0 at 0.
	high = upper(p)
	return p * p / ((1 + w) * high), high
}

// meanOf returns the mean of the keys of some groups' tallies, and its interval.
func meanOf[K int64 | float64](groups []Tally[K], scale float64, grouped bool) (float64, Interval) {
	var r ratio
	for _, t := range groups {
		sum := 0.0
		for i, key := range t.Keys {
			sum += float64(float64(key) * scale * float64(t.Counts[i]))
		}
		r.add(sum, total(t.Counts))
	}
	sum, runs := r.totals()
	mean, variance, z := sum/runs, 0.0, 0.0
	switch {
	case runs < 2 || grouped && len(r.runs) < 2:
		return Tidy(mean), Interval{}
	case grouped:
		variance, z = r.spread()
	default:
		for i, key := range groups[0].Keys {
			off := float64(float64(key)*scale) - mean
			variance += float64(off * off * float64(groups[0].Counts[i]) / runs / (runs - 1))
		}
		z = normalZ
		if runs < 1000 {
			z = distuv.StudentsT{Sigma: 1, Nu: runs - 1}.Quantile(upperLevel)
		}
	}
	half := float64(z * math.Sqrt(variance))
	return Tidy(mean), Interval{new(Tidy(mean - half)), new(Tidy(mean + half))}
}

// sampled is the tallies behind one query.
type sampled struct {
	tick    time.Duration
	times   []Tally[int64] // by group
	kept    []int64
	grouped bool
}

// by returns the share of runs, or of arrivals, that have arrived by a time.
func (s *sampled) by(ms float64, ofArrivals bool) *ratio {
	var r ratio
	for g, t := range s.times {
		n, _ := slices.BinarySearchFunc(t.Keys, ms, func(ticks int64, ms float64) int {
			if Milliseconds(ticks, s.tick) <= ms {
				return -1
			}
			return 1
		})
		runs := s.kept[g]
		if ofArrivals {
			runs = total(t.Counts)
		}
		r.add(float64(total(t.Counts[:n])), runs)
	}
	return &r
}

// CDFInterval bounds the probability that a sampled query has arrived by a time.
// It is empty for an exact query.
func CDFInterval(q *Query, ms float64) Interval {
	if q.sampled == nil {
		return Interval{}
	}
	_, interval := q.sampled.by(ms, false).share(q.sampled.grouped)
	return interval
}

// QuantileInterval bounds a quantile of a sampled query. It is empty for an exact one.
func QuantileInterval(q *Query, level float64) Interval {
	if q.sampled == nil {
		return Interval{}
	}
	return q.quantileInterval(level, false)
}

func (q *Query) quantileInterval(level float64, ofArrivals bool) Interval {
	whole, at := 1.0, math.Inf(1)
	if ofArrivals {
		arrived, runs := q.sampled.by(at, false).totals()
		whole = arrived / runs
	}
	if quantile := q.reach(level, whole); quantile != nil {
		at = *quantile
	}
	n, z := q.sampled.by(at, ofArrivals).evidence(q.sampled.grouped)
	low, high := wilson(level, n, z)
	interval := Interval{q.reach(low, whole), q.reach(high, whole)}
	if n*(1-level) < -math.Log(1-upperLevel) {
		interval.High = nil // so few runs may all have fallen short of the quantile
	}
	return interval
}
