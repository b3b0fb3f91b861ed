package splitting

import (
	"fmt"
	"os"
	"time"

	"github.com/ipcg/ipcg/internal/lu"
)

var knob = lu.Knob
var tracing = knob("TRACE", 0) > 0

type stats struct {
	factors, swaps, fails, rounds, colnz, rownz, cands int
	factorWork                                         float64
	log                                                string
	last                                               time.Time
	lastWork                                           float64
}

func (p *Preconditioner) stat(s string) {
	if tracing {
		p.st.log += fmt.Sprintf(" %s %.0f/%.0f", s, time.Since(p.st.last).Seconds()*1e3, (p.spent()-p.st.lastWork)/1e6)
		p.st.last, p.st.lastWork = time.Now(), p.spent()
	}
}

var UpdateWork, ApplyWork, lastApply float64

func (p *Preconditioner) report() {
	UpdateWork += p.updateWork
	ApplyWork += lastApply * float64(p.products/2)
	_, lastApply = p.Work()
	if tracing {
		p.stat("op")
		s := &p.st
		_, ap := p.Work()
		fmt.Fprintf(os.Stderr, "  S lastcg %d rounds %d cands %d swaps %d fails %d col %d row %d fac %d (%.0f) lu %v kept %v apply %.0fus |%s\n", p.products/2, s.rounds, s.cands, s.swaps, s.fails, s.colnz/max(1, s.swaps+s.fails), s.rownz/max(1, s.swaps), s.factors, s.factorWork/1e6, p.basis.Sizes(), [3]int{len(p.packed), len(p.summed), len(p.dropped)}, ap/1e3, s.log)
		p.st = stats{last: time.Now(), lastWork: p.spent()}
	}
}

var timeNow = time.Now
