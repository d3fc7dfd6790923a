package examples

import (
	"math"
	"slices"
)

// The gallery's expected values are reckoned with what is in this file, which
// shares no code with ozc.

// law is the probability of arriving at each millisecond. What it lacks of 1 is never.
type law []float64

func constant(ms int) law { return uniform(ms, ms) }

func uniform(low, high int) law {
	l := make(law, high+1)
	for ms := low; ms <= high; ms++ {
		l[ms] = 1 / float64(high-low+1)
	}
	return l
}

// rounded takes a continuous time, given by its survival function, to the nearest millisecond.
func rounded(survival func(ms float64) float64) (l law) {
	for left := 1.0; left > 1e-14; {
		next := survival(float64(len(l)) + 0.5)
		l, left = append(l, left-next), next
	}
	return l
}

func exponential(mean float64) law {
	return rounded(func(ms float64) float64 { return math.Exp(-ms / mean) })
}

// lognormal is a whole effect's time, and so is at least 1 ms.
func lognormal(median, sigma float64) law {
	l := rounded(func(ms float64) float64 { return math.Erfc(math.Log(ms/median)/sigma/math.Sqrt2) / 2 })
	l[0], l[1] = 0, l[0]+l[1]
	return l
}

// retransmitted pays a timer for each loss, doubling it each time.
func retransmitted(latency int, loss float64, timer int) (l law) {
	for reached := 1.0; reached > 1e-12; reached *= loss {
		l = either(l, constant(latency).times(reached*(1-loss)))
		latency, timer = latency+timer, 2*timer
	}
	return l
}

// sum is the law of independent steps, one after another.
func sum(steps ...law) law {
	total := law{1}
	for _, step := range steps {
		next := make(law, len(total)+len(step))
		for i, p := range step {
			for j := 0; p > 0 && j < len(total); j++ {
				next[i+j] += p * total[j]
			}
		}
		total = next
	}
	return total
}

// either joins outcomes that exclude each other.
func either(outcomes ...law) (total law) {
	for _, l := range outcomes {
		total = append(total, make(law, max(0, len(l)-len(total)))...)
		for ms, p := range l {
			total[ms] += p
		}
	}
	return total
}

func (l law) times(p float64) law {
	l = slices.Clone(l)
	for ms := range l {
		l[ms] *= p
	}
	return l
}

// by is the probability of arriving at or before ms.
func (l law) by(ms int) (p float64) {
	for _, q := range l[:max(0, min(ms+1, len(l)))] {
		p += q
	}
	return p
}

// fromCDF tabulates a law up to a horizon.
func fromCDF(horizon int, by func(ms int) float64) (l law) {
	before := 0.0
	for ms := range horizon {
		now := by(ms)
		l, before = append(l, now-before), now
	}
	return l
}

// kth is the law of the k-th of independent arrivals, from every subset that might be in.
func kth(k int, arrivals ...law) law {
	return fromCDF(len(either(arrivals...)), func(ms int) (enough float64) {
		for subset := range 1 << len(arrivals) {
			p, in := 1.0, 0
			for i, l := range arrivals {
				if subset>>i&1 == 1 {
					p, in = p*l.by(ms), in+1
				} else {
					p *= 1 - l.by(ms)
				}
			}
			if in >= k {
				enough += p
			}
		}
		return enough
	})
}

// latest is the law of the last of n independent copies of l.
func (l law) latest(n int) law {
	by := 0.0
	return fromCDF(len(l), func(ms int) float64 {
		by += l[ms]
		return math.Pow(by, float64(n))
	})
}
