package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/ipcg/ipcg/internal/text"
)

// A Plan is a benchmark to run.
type Plan struct {
	Models  []Model
	Methods []Method
	Threads int
	Limit   time.Duration // for each run; 0 is none
	Repeat  int
	Self    string // the ipcg command, which makes copies for peers; without it they get none

	Earlier []Run    // runs that need not be made again
	Journal *Journal // may be nil
	Log     io.Writer
}

// grace is how long a solver has, past its limit, to stop by itself.
func grace(limit time.Duration) time.Duration { return max(time.Second, limit/20) }

// Run makes the runs one after another. On each model the methods take turns,
// so that a change in the machine's speed falls on all alike. With an error it
// still returns the runs that were finished.
func (p *Plan) Run(ctx context.Context) (runs []Run, err error) {
	dir, err := os.MkdirTemp("", "ipcg-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	total := len(p.Models) * len(p.Methods) * p.Repeat
	for _, model := range p.Models {
		first, files := len(runs), source{self: p.Self, path: model.Path, dir: dir, copied: map[string]bool{}}
		for round := range p.Repeat {
			for _, method := range p.Methods {
				r, reused := p.earlier(&model, &method, round)
				if !reused {
					r, err = p.runFairly(ctx, &model, &method, &files, runs[first:])
					if err == nil {
						err = p.Journal.add(&r)
					}
					if err != nil {
						return runs, err
					}
				}
				runs = append(runs, r)
				p.logRun(len(runs), total, runs[first:], reused)
			}
		}
	}
	return runs, nil
}

// earlier returns the run that stands for the given round, if there is one.
func (p *Plan) earlier(model *Model, method *Method, round int) (Run, bool) {
	for _, r := range p.Earlier {
		if !model.ranIn(&r) || r.Method != method.id || r.Threads != p.Threads || r.Limit != p.Limit.Seconds() ||
			r.Status == cutOff && len(method.rivals) == 0 {
			continue
		}
		round--
		if round < 0 {
			r.File, r.Label, r.Want = model.Path, method.label, cmp.Or(model.want, r.Want)
			r.NoHiPO = method.noHiPO
			return r, true
		}
	}
	return Run{}, false
}

// runFairly makes a run; before are the runs so far on the model. A peer that fails on
// the model's own file, or disagrees, tries again on a plain copy.
func (p *Plan) runFairly(ctx context.Context, model *Model, method *Method, files *source, before []Run) (Run, error) {
	j := job{model: model.Path, threads: p.Threads, limit: p.Limit, dir: files.dir}
	if isOwn(method.id) {
		return p.runOnce(ctx, model, method, j, before)
	}
	j.model = files.first(ctx, method.noGzip)
	j.maximize, j.constant = files.maximize, files.constant
	r, err := p.runOnce(ctx, model, method, j, before)
	if err != nil || j.model != model.Path || judge(&r, append(slices.Clip(before), r)) < failed {
		return r, err
	}
	if j.model = files.plain(ctx, method.noGzip); j.model == "" {
		return r, nil
	}
	return p.runOnce(ctx, model, method, j, before)
}

func (p *Plan) runOnce(ctx context.Context, model *Model, method *Method, j job, before []Run) (Run, error) {
	r := Run{
		Model: model.name, Digest: model.digest, File: model.Path, Want: model.want,
		Method: method.id, Label: method.label, Variant: method.variant, Threads: p.Threads, Limit: p.Limit.Seconds(), NoHiPO: method.noHiPO,
	}
	killAfter, ifKilled := time.Duration(0), cutOff
	for _, rival := range method.rivals {
		if t := timeToBeat(rival, before); t > 0 && (killAfter == 0 || t < killAfter) {
			killAfter = t
		}
	}
	if killAfter == 0 && p.Limit > 0 {
		killAfter, ifKilled = p.Limit+grace(p.Limit), timeLimit
	}
	killed, err := method.execute(ctx, j, killAfter, &r)
	switch {
	case err != nil:
		return r, err
	case killed:
		r.Status, r.Seconds = ifKilled, killAfter.Seconds()
	case r.Status == "interrupted": // the signal was meant for the benchmark
		return r, context.Canceled
	}
	return r, nil
}

// timeToBeat returns the rival's slowest time, or 0 unless it solved the model every time.
func timeToBeat(rival string, runs []Run) (slowest time.Duration) {
	for k := range runs {
		if r := &runs[k]; r.Method == rival {
			if !judge(r, runs).solved() {
				return 0
			}
			slowest = max(slowest, time.Duration(r.Seconds*float64(time.Second)))
		}
	}
	return slowest
}

// logRun reports the last of the runs on a model.
func (p *Plan) logRun(done, total int, runs []Run, reused bool) {
	r, note := &runs[len(runs)-1], ""
	switch {
	case r.Status == crashed:
		note = ": " + r.Message
	case r.Want.definite() && judge(r, runs) == wrong:
		note = ", which is wrong"
	}
	if reused {
		note += " (from the journal)"
	}
	fmt.Fprintln(p.Log, text.Graphic(fmt.Sprintf("[%d/%d] %s, %s: %ss, %s%s", done, total, r.Model, r.Label, figure(r.Seconds), r.Status, note)))
}
