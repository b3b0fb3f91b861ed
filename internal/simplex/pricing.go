package simplex

import (
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A group is 1<<groupShift neighbouring candidates.
const groupShift = 6

// A pricing finds the candidate of greatest merit: a squared infeasibility over the
// squared length of its edge. It keeps a ceiling on the merits in each group, and
// looks only into the groups whose ceiling exceeds the best so far.
type pricing struct {
	merit   []float64
	ceiling []float64 // by group
}

// reset gives all candidates the merit 0.
func (p *pricing) reset(candidates int) {
	groups := candidates>>groupShift + 1
	p.merit, p.ceiling = run.Zeroed(p.merit, groups<<groupShift), run.Zeroed(p.ceiling, groups)
}

func (p *pricing) set(candidate int32, merit float64) {
	p.merit[candidate] = merit
	if ceiling := &p.ceiling[candidate>>groupShift]; merit > *ceiling {
		*ceiling = merit
	}
}

// best returns none if no candidate has merit.
func (p *pricing) best(meter *run.Meter) int32 {
	best, most := none, 0.0
	for g, ceiling := range p.ceiling {
		if ceiling > most {
			ceiling = asm.MaxAbs(p.group(g))
			p.ceiling[g] = ceiling
			if ceiling > most {
				best, most = g, ceiling
			}
			meter.Count(1 << groupShift / 4)
		}
	}
	meter.Count(len(p.ceiling) / 2)
	if best == none {
		return none
	}
	return int32(best<<groupShift + slices.Index(p.group(best), most))
}

func (p *pricing) group(g int) []float64 { return p.merit[g<<groupShift:][:1<<groupShift] }

// candidates counts those with merit.
func (p *pricing) candidates() (count int) {
	for _, merit := range p.merit {
		if merit > 0 {
			count++
		}
	}
	return count
}
