package ipm_test

import (
	"context"
	"errors"
	"os"
	"regexp"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

// A hook is a preconditioner whose Prepare is a function.
type hook struct {
	prepare func(ctx context.Context, a *csc.Matrix, d []float64) error
	apply   func(z, r []float64)
}

func (h hook) Prepare(ctx context.Context, a *csc.Matrix, d []float64) error {
	return h.prepare(ctx, a, d)
}
func (h hook) Precondition(z, r []float64) { h.apply(z, r) }

func TestPrepareGetsARealContext(t *testing.T) {
	type key struct{}
	var kept, child context.Context
	var cancel context.CancelFunc
	wait := hook{prepare: func(ctx context.Context, _ *csc.Matrix, _ []float64) error {
		kept = ctx
		child, cancel = context.WithCancel(ctx)
		<-child.Done()
		return ctx.Err()
	}}
	res, err := ipm.Solve(context.WithValue(t.Context(), key{}, 7), gen.QAP(4, 1), ipm.Options{Custom: wait, TimeLimit: 300 * time.Millisecond})
	if err != nil || res.Status != ipm.TimeLimit || kept == nil {
		t.Fatal(res, err)
	}
	cancel()
	if _, ok := kept.Deadline(); !ok || kept.Value(key{}) != 7 || child.Err() != context.DeadlineExceeded {
		t.Errorf("after the solve: deadline %v, value %v, error %v", ok, kept.Value(key{}), child.Err())
	}
}

func TestPrepareMayFactorConcurrently(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	workers := csc.StartWorkers(0)
	defer workers.Stop()
	var formed [3]csc.Formed
	factors := [3]chol.Complete{{}, {Workers: workers}, {Workers: workers}}
	prepare := func(ctx context.Context, a *csc.Matrix, d []float64) error {
		var all sync.WaitGroup
		var errs [len(factors)]error
		for k := range factors {
			all.Go(func() {
				m, f := &formed[k], &factors[k]
				errs[k] = errors.Join(m.Reset(ctx, a), m.Fill(ctx, d), f.Analyze(ctx, m.Matrix()), f.Factor(ctx, m.Matrix()))
			})
		}
		all.Wait()
		return errors.Join(errs[:]...)
	}
	apply := func(z, r []float64) {
		other := make([]float64, len(z))
		factors[0].Precondition(z, r)
		for k := range factors {
			if factors[k].Precondition(other, r); !slices.Equal(other, z) {
				t.Fatalf("factor %d differs", k)
			}
		}
	}
	res := solve(t, gen.Multicommodity(300, 8, 1), ipm.Options{Custom: hook{prepare, apply}, MaxIter: 2})
	if res.Status != ipm.IterationLimit {
		t.Errorf("status %v", res.Status)
	}
}

func TestSolveLeavesNoAdviceOnTheHeap(t *testing.T) {
	solve(t, gen.Multicommodity(3000, 10, 1), ipm.Options{MaxIter: 1, Precond: ipm.Diagonal, CGTol: 0.5, NoPresolve: true})
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skipf("the system does not show its advice: %v", err)
	}
	if regexp.MustCompile(`(?m) rw-p .*\nSize: +\d{5,} kB(\n[A-Z]\w+:.*)*?\nVmFlags:.* hg\b`).Match(maps) {
		t.Error("a large data mapping asks for huge pages")
	}
}

// A preconditioner that is of no use at first makes the first attempt fail, on a
// model that is too large for the simplex method's short budget.
func TestFailedAttemptIsRetried(t *testing.T) {
	if testing.Short() {
		t.Skip("the model must be hard")
	}
	var stages []string
	var formed csc.Formed
	var factor chol.Complete
	retrying := false
	opt := ipm.Options{
		Callback: func(it ipm.Iteration) bool {
			stages, retrying = append(stages, it.Stage), it.Stage == "retry"
			return true
		},
		Custom: hook{
			prepare: func(ctx context.Context, a *csc.Matrix, d []float64) error {
				return errors.Join(formed.Reset(ctx, a), formed.Fill(ctx, d), factor.Analyze(ctx, formed.Matrix()), factor.Factor(ctx, formed.Matrix()))
			},
			apply: func(z, r []float64) {
				clear(z)
				if retrying {
					factor.Precondition(z, r)
				}
			},
		},
	}
	p := gen.QAP(9, 1)
	want := solve(t, p, ipm.Options{}).Objective
	if err := verify(p, solve(t, p, opt), "optimal", want); err != nil || !slices.Equal(slices.Compact(stages), []string{"main", "feasibility", "retry"}) {
		t.Errorf("went through %v: %v", slices.Compact(stages), err)
	}
}
