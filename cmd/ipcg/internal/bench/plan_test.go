//go:build unix

package bench

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// mockPlan returns a plan for one model, whose optimum is 5, with scripts for highs and clp.
func mockPlan(t *testing.T, highsScript, clpScript string, peers ...string) *Plan {
	dir := t.TempDir()
	const prelude = "#!/bin/sh\nanswer() { echo \"Model status        : $1\"; echo \"Objective value     :  $2\"; }\n"
	write(t, filepath.Join(dir, "highs"), prelude+"case \"$*\" in *trial.mps*) answer Optimal 0; exit;; esac\n"+highsScript)
	write(t, filepath.Join(dir, "clp"), prelude+clpScript)
	write(t, filepath.Join(dir, "index.tsv"), "file\tstatus\tobjective\nm.mps\toptimal\t5\n")
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	models, err := Collect([]string{write(t, filepath.Join(dir, "m.mps"), "model")}, "", nil)
	must(t, err)
	methods, err := Peers(peers)
	must(t, err)
	return &Plan{Models: models, Methods: methods, Threads: 3, Repeat: 1, Log: io.Discard}
}

func outcomes(t *testing.T, p *Plan) (runs []Run, text string) {
	t.Helper()
	runs, err := p.Run(t.Context())
	must(t, err)
	for k := range runs {
		text += fmt.Sprintf("%s %v; ", runs[k].Label, judge(&runs[k], runs))
	}
	return runs, text
}

func TestPeersAreCalledFairly(t *testing.T) {
	t.Setenv("OPENBLAS_CORETYPE", "Prescott")
	t.Setenv("OMP_NUM_THREADS", "64")
	p := mockPlan(t,
		`echo "ERROR: $1 $2 $3 $4 $(cat "$6") $7 $8 [$OPENBLAS_CORETYPE] $OPENBLAS_NUM_THREADS $OMP_NUM_THREADS"`,
		`shift; echo "$*" >&2; exit 1`, "highs-hipo", "clp")
	p.Limit = time.Minute
	runs, text := outcomes(t, p)
	expect(t, text, "clp failed; highs-hipo failed; ")
	expect(t, runs[0].Message, "-seconds 60 -crossover off -barrier")
	expect(t, runs[1].Message, "--solver hipo --run_crossover off threads = 3 --time_limit 60 [] 3 3")
	if runs[0].PeakBytes < 100<<10 {
		t.Errorf("a shell's peak memory is given as %d bytes", runs[0].PeakBytes)
	}
}

func TestSecondSolverIsCutOff(t *testing.T) {
	p := mockPlan(t, `[ "$2" = hipo ] && sleep 600; answer Optimal 5.000001e+00`,
		`echo "Optimal objective 5 - 12 iterations time 0.002"`, "highs", "clp")
	p.Repeat = 2
	_, text := outcomes(t, p)
	expect(t, text, strings.Repeat("clp right; highs-ipx right; highs-hipo cut_off; ", 2))
}

func TestWrongAnswerCutsNothingOff(t *testing.T) {
	_, text := outcomes(t, mockPlan(t, `[ "$2" = ipx ] && answer Optimal 6 && exit; sleep 0.1; answer Optimal 5`, "", "highs"))
	expect(t, text, "highs-ipx wrong; highs-hipo right; ")
}

func TestLimitIsEnforced(t *testing.T) {
	p := mockPlan(t, "answer Optimal nan", "sleep 600", "clp")
	p.Limit = time.Millisecond
	runs, _ := outcomes(t, p)
	expect(t, runs[0].Status, timeLimit)

	p.Limit = 0
	p.Methods, _ = Peers([]string{highsIPX})
	_, text := outcomes(t, p)
	expect(t, text, "highs-ipx failed; ")
}

func TestOnlyMatchingRunsAreReused(t *testing.T) {
	p := mockPlan(t, "answer Infeasible", "", highsHiPO)
	fresh, _ := outcomes(t, p)
	for name, change := range map[string]func(*Run){
		"":         func(r *Run) { r.File, r.Label = "moved", "renamed" },
		"model":    func(r *Run) { r.Model = "other" },
		"contents": func(r *Run) { r.Digest = "other" },
		"method":   func(r *Run) { r.Method = clp },
		"threads":  func(r *Run) { r.Threads = 1 },
		"limit":    func(r *Run) { r.Limit = 60 },
		"cut off":  func(r *Run) { r.Status = cutOff },
	} {
		old := fresh[0]
		old.Message = "old"
		change(&old)
		p.Earlier, p.Repeat = []Run{old}, 2
		if runs, _ := outcomes(t, p); (runs[0].Message == "old") != (name == "") || runs[1].Message == "old" {
			t.Errorf("changing %q gave %+v", name, runs)
		}
	}
}

func TestAbsentPeer(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if methods, err := Peers([]string{clp}); len(methods) > 0 || err == nil {
		t.Errorf("got %v, %v", methods, err)
	}
}

func TestVertexRaceTakesTheFastestRightAnswer(t *testing.T) {
	p := mockPlan(t, `[ "$2" = simplex ] && answer Optimal 6 && exit; [ "$2 $4" = "ipx on" ] || sleep 600; sleep 1; answer Optimal 5`,
		`[ "$2" = -dualsimplex ] && sleep 0.3 && echo "Optimal objective 5 - 12 iterations time 0.3"`, "vertex")
	runs, text := outcomes(t, p)
	expect(t, text, "highs-ipx-crossover right; clp-dual right; highs-simplex wrong; highs-hipo-crossover cut_off; ")
	c := Compare(runs, false)
	if base := c.columns[c.base]; base.label != vertexBest || base.cells[0].Method != "clp-dual" {
		t.Errorf("the base is %s, by %s", base.label, base.cells[0].Method)
	}
}
