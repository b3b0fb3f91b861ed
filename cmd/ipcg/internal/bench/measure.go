package bench

import (
	"math"
	"strconv"
)

// A measure is a figure that may be known only as a bound. The zero measure is unknown.
type measure struct {
	value float64
	bound bound
}

// A bound says on which side of a measure the truth lies.
type bound uint8

const (
	atLeast bound = 1 << iota
	atMost
)

func exact(v float64) measure { return measure{value: v} }

func (m measure) known() bool { return m.value > 0 }

func (m measure) String() string {
	if !m.known() {
		return "-"
	}
	return [...]string{"", ">", "<", "~"}[m.bound] + figure(m.value)
}

// figure shows three significant digits, or all of a longer whole part.
func figure(v float64) string {
	const mostDecimals = 5
	decimals := min(max(2-math.Floor(math.Log10(v)), 0), mostDecimals)
	return strconv.FormatFloat(v, 'f', int(decimals), 64)
}

// over divides two measures, of which at most one may be a bound.
func (m measure) over(d measure) measure {
	if !m.known() || !d.known() || m.bound != 0 && d.bound != 0 {
		return measure{}
	}
	if d.bound != 0 {
		m.bound = atMost
	}
	return measure{m.value / d.value, m.bound}
}

// A series is a measure for each model. Its summaries leave out the unknown ones.
type series []measure

func (s series) over(d series) series {
	ratios := make(series, len(s))
	for k := range s {
		ratios[k] = s[k].over(d[k])
	}
	return ratios
}

// where keeps the measures for the models on which mask is known.
func (s series) where(mask series) (kept series) {
	for k, m := range s {
		if mask[k].known() {
			kept = append(kept, m)
		}
	}
	return kept
}

func (s series) count() int { return len(s.where(s)) }

func (s series) total() (sum measure) {
	for _, m := range s.where(s) {
		sum = measure{sum.value + m.value, sum.bound | m.bound}
	}
	return sum
}

func (s series) geometricMean() measure {
	known, logs := s.where(s), 0.0
	if len(known) == 0 {
		return measure{}
	}
	for _, m := range known {
		logs += math.Log(m.value)
	}
	return measure{math.Exp(logs / float64(len(known))), s.total().bound}
}

func (s series) worst() (worst measure) {
	for _, m := range s {
		if m.value > worst.value {
			worst = m
		}
	}
	worst.bound |= s.total().bound & atLeast // any lower bound may hide a worse one
	return worst
}

func (col *column) series(of func(cell) measure) series {
	s := make(series, len(col.cells))
	for k, x := range col.cells {
		s[k] = of(x)
	}
	return s
}

func (x cell) time() measure {
	switch x.outcome {
	case right, unchecked:
		return exact(x.Seconds)
	case slower:
		return measure{x.Seconds, atLeast}
	case timedOut:
		return measure{x.Limit, atLeast}
	}
	return measure{}
}

const megabyte = 1 << 20

func (x cell) megabytes() measure {
	if t := x.time(); t.known() {
		return measure{float64(x.PeakBytes) / megabyte, t.bound}
	}
	return measure{}
}

// ifSolved returns v as a measure of a run that solved its model.
func (x cell) ifSolved(v float64) measure {
	if x.outcome.solved() {
		return exact(v)
	}
	return measure{}
}
