package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

func near(t *testing.T, got any, want float64) {
	t.Helper()
	if v, ok := got.(float64); !ok || math.Abs(v-want) > 1e-6*max(1, math.Abs(want)) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestInputs(t *testing.T) {
	codes := map[string]int{"optimal": 0, "error": 1, "infeasible": 3, "unbounded": 4}
	for _, line := range strings.Split(strings.TrimSpace(contents(t, input("expected.tsv"))), "\n")[1:] {
		f := strings.Split(line+"\t", "\t")
		file, status, detail, note := f[0], f[1], f[2], f[3]
		t.Run(file, func(t *testing.T) {
			p := invoke(t, codes[status], "solve", "-json", "-quiet", input(file))
			if status == "error" {
				if p.logs(file, detail); p.stdout.Len() > 0 {
					t.Errorf("printed %s", &p.stdout)
				}
				return
			}
			if strings.Contains(note, "warning") {
				p.logs("warning: " + input(file) + ":")
			}
			got := p.object()
			if got["status"] != status {
				t.Errorf("the status is %v, want %s", got["status"], status)
			}
			if want, err := strconv.ParseFloat(detail, 64); err == nil {
				near(t, got["objective"], want)
			} else if got["objective"] != nil {
				t.Errorf("the objective is %v, want null", got["objective"])
			}
		})
	}
	near(t, invoke(t, exitOK, "solve", "-json", input("integers.mps"), "-relax").object()["objective"], -11)
}

func TestThreadsAreReported(t *testing.T) {
	for flag, want := range map[string]float64{"0": 3, "2": 2, "9": 3} {
		p := prepare(t, "solve", small, "-json", "-threads", flag)
		p.Env = append(p.Env, "GOMAXPROCS=3")
		near(t, p.expect(exitOK).object()["threads"], want)
	}
}

func TestJSONKeys(t *testing.T) {
	p := prepare(t, "solve", "-", "-json", "-threads", "1", "-presolve=false", "-algorithm", "interior")
	p.Stdin = strings.NewReader(contents(t, small))
	got := p.expect(exitOK).logs(logHeader, "cholesky").object()
	for key := range strings.FieldsSeq("iterations cg_iterations pivots seconds primal_residual dual_residual gap") {
		if v, ok := got[key].(float64); !ok || v < 0 {
			t.Errorf("%s is %v", key, got[key])
		}
	}
	for key, want := range map[string]float64{"rows": 2, "columns": 2, "nonzeros": 4, "threads": 1, "objective": -11} {
		near(t, got[key], want)
	}
	if _, ok := got["kernels"].(string); !ok {
		t.Errorf("kernels is %v", got["kernels"])
	}
	sum := 0.0
	for key := range strings.FieldsSeq("read presolve order factor solve crossover simplex check other") {
		sum += got["phase_seconds"].(map[string]any)[key].(float64)
	}
	if math.Abs(sum-got["seconds"].(float64)) > 1e-5 {
		t.Errorf("the phases add up to %v of %v seconds", sum, got["seconds"])
	}
}

func TestVertexIsReported(t *testing.T) {
	path := filepath.Join(t.TempDir(), "answer.json")
	for flag, want := range map[string]bool{"-crossover": true, "-crossover=false": false, "-preset=paper": false} {
		p := invoke(t, exitOK, "solve", "-json", "-presolve=false", "-algorithm", "interior", flag, "-solution", path, small)
		vertex, basic := p.object()["vertex"], strings.Count(contents(t, path), `"basis": "basic"`)
		if logged := strings.Contains(p.stderr.String(), "crossover: an optimal vertex"); vertex != want || logged != want || (basic == 2) != want {
			t.Errorf("%s: vertex %v, logged %v, %d basic", flag, vertex, logged, basic)
		}
	}
}

func TestAStoppedSimplexSolveCanGoOn(t *testing.T) {
	dir := t.TempDir()
	model, basis := filepath.Join(dir, "flow.mps"), filepath.Join(dir, "flow.bas")
	var text bytes.Buffer
	if err := errors.Join(mps.Write(&text, gen.Multicommodity(40, 3, 1)), os.WriteFile(model, text.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	whole := invoke(t, exitOK, "solve", "-json", "-algorithm", "simplex", model).logs("simplex: an optimal vertex").object()
	if whole["algorithm"] != "simplex" || whole["iterations"] != 0.0 || whole["phase_seconds"].(map[string]any)["simplex"] == 0.0 {
		t.Errorf("under -algorithm simplex: %v", whole)
	}
	stopped := invoke(t, exitStopped, "solve", "-json", "-max-pivots", "20", "-write-basis", basis, model).object()
	if stopped["status"] != "iteration_limit" || stopped["pivots"] != 20.0 {
		t.Errorf("under -max-pivots 20: %v", stopped)
	}
	near(t, invoke(t, exitOK, "solve", "-json", "-basis", basis, model).object()["objective"], whole["objective"].(float64))
	invoke(t, exitUsage, "solve", "-algorithm", "interior", "-basis", basis, model)
	invoke(t, exitUsage, "solve", "-algorithm", "simplex", "-plot", filepath.Join(dir, "run.svg"), model)
}

func TestSummaries(t *testing.T) {
	if p := invoke(t, exitOK, "solve", "-quiet", small).prints("optimal", "objective   -1"); p.stderr.Len() > 0 {
		t.Errorf("-quiet logged %s", &p.stderr)
	}
	invoke(t, exitOK, "solve", "-preset", "paper", "-presolve=false", small).logs("ccf η=")
	invoke(t, exitStopped, "solve", "-max-iter", "1", "-presolve=false", small).prints("iteration_limit", "residuals", "It is not optimal: ")
	invoke(t, exitInfeasible, "solve", input("crossed-bounds.mps")).prints("lower bound 2 of column x is above its upper bound 1")
	invoke(t, exitInfeasible, "solve", input("empty-row-infeasible.mps")).prints("These rows cannot all hold")
	invoke(t, exitUnbounded, "solve", input("free-unbounded.mps")).prints("  x\n", "  y\n")
	invoke(t, exitError, "solve", "-max-rows", "1", small).logs("fixed.mps:", "-max-rows")
	invoke(t, exitError, "solve", "absent.mps").logs("absent.mps")
}

func TestRankIsBoundedAndOrdered(t *testing.T) {
	v := []float64{0, 1e-30}
	for k := range 2 * listed {
		v = append(v, float64(k+1)*math.Pow(-1, float64(k)))
	}
	r := rank(v, strconv.Itoa)
	if r.Count != 2*listed || len(r.Largest) != listed || r.Largest[0].Value != -2*listed || r.Largest[1].Name != fmt.Sprint(len(v)-2) {
		t.Errorf("got %+v", r)
	}
}

func TestTimeLimitEndsABlockedRead(t *testing.T) {
	dir := t.TempDir()
	p := prepare(t, "solve", "-", "-json", "-threads", "1", "-time-limit", "20ms", "-solution", filepath.Join(dir, "x.sol"))
	_, err := p.StdinPipe()
	must(t, err)
	if got := p.expect(exitStopped).logs("x.sol was not written").object(); got["status"] != "time_limit" || got["objective"] != nil {
		t.Errorf("got %v", got)
	}
	onlyFiles(t, dir)
}

func TestHeartbeat(t *testing.T) {
	r, w := io.Pipe()
	log := startLog(w, false, time.Millisecond)
	lines := bufio.NewScanner(r)
	await(t, lines, "...  reading")
	go log.iteration(ipm.Iteration{Number: 7, Stage: "retry", Precond: ipm.CCF, Eta: 30})
	await(t, lines, "ccf η=30 [retry]")
	await(t, lines, "from iteration 7")
	await(t, lines, "from iteration 7")
	r.Close()
	log.stop()
}

func await(t *testing.T, lines *bufio.Scanner, part string) {
	t.Helper()
	for lines.Scan() {
		if strings.Contains(lines.Text(), part) {
			return
		}
	}
	t.Fatalf("no line held %q", part)
}

type solutionFile struct {
	Status        string
	Objective     *float64
	Columns, Rows []map[string]any
}

func readSolution(t *testing.T, path string) (s solutionFile) {
	t.Helper()
	must(t, json.Unmarshal([]byte(contents(t, path)), &s))
	return s
}

func TestSolutionFiles(t *testing.T) {
	dir := t.TempDir()
	sol, js := filepath.Join(dir, "x.sol"), filepath.Join(dir, "x.JSON")
	const name = `a"\é<`
	model := create(t, filepath.Join(dir, "m.mps"), "ROWS\n N c\n G r\nCOLUMNS\n "+name+" c 2 r 3\n y c 5 r 1\nRHS\n b r 1\nENDATA\n")
	invoke(t, exitOK, "solve", model, "-solution", sol)
	invoke(t, exitOK, "solve", model, "-solution", js)
	s := readSolution(t, js)
	near(t, *s.Objective, 2.0/3)
	near(t, s.Columns[0]["value"], 1.0/3)
	near(t, s.Columns[1]["reduced_cost"], 5-2.0/3)
	near(t, s.Rows[0]["activity"], 1)
	near(t, s.Rows[0]["dual"], 2.0/3)
	want := fmt.Sprintf("%s %v\ny %v\n", name, s.Columns[0]["value"], s.Columns[1]["value"])
	if got := contents(t, sol); got != want || s.Columns[0]["name"] != name || s.Status != "optimal" {
		t.Errorf("the files disagree:\n%s%+v", got, s)
	}

	invoke(t, exitUnbounded, "solve", input("free-unbounded.mps"), "-solution", js)
	if s = readSolution(t, js); s.Objective != nil || s.Columns[0]["ray"] == nil {
		t.Errorf("no ray in %+v", s)
	}
	invoke(t, exitInfeasible, "solve", input("empty-row-infeasible.mps"), "-solution", js)
	if s = readSolution(t, js); s.Objective != nil || s.Rows[0]["farkas"] == nil {
		t.Errorf("no multipliers in %+v", s)
	}
	invoke(t, exitOK, "solve", input("no-rows.mps"), "-solution", js)
	if s = readSolution(t, js); s.Rows == nil || len(s.Rows) > 0 {
		t.Errorf("want an empty list of rows in %+v", s)
	}
	invoke(t, exitInfeasible, "solve", input("crossed-bounds.mps"), "-solution", sol)
	holds(t, contents(t, sol), "# status infeasible")
	onlyFiles(t, dir, "m.mps", "x.JSON", "x.sol")
}

func TestNumbersRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 5000 {
		want := math.Float64frombits(random.Uint64())
		if k%2 == 0 {
			want = math.Ldexp(random.NormFloat64(), random.IntN(60))
		}
		var got float64
		if err := json.Unmarshal(number(want).appendJSON(nil), &got); err != nil || got != want && !math.IsNaN(want) {
			t.Fatalf("%v came back as %v, %v", want, got, err)
		}
	}
	for v, want := range map[float64]string{math.Inf(1): "null", math.NaN(): "null", math.Copysign(0, -1): "0", 29e6: "29000000"} {
		if got := string(number(v).appendJSON(nil)); got != want {
			t.Errorf("%v is written %s, want %s", v, got, want)
		}
	}
}

func TestProfilesAndPlot(t *testing.T) {
	p := prepare(t, "solve", small, "-presolve=false", "-cpuprofile", "cpu", "-memprofile", "mem", "-trace", "trace", "-plot", "plot")
	p.Dir = t.TempDir()
	p.expect(exitOK)
	const gzipMagic = "\x1f\x8b"
	for name, start := range map[string]string{"cpu": gzipMagic, "mem": gzipMagic, "trace": "go 1.", "plot": "<svg"} {
		if data, err := os.ReadFile(filepath.Join(p.Dir, name)); err != nil || !strings.HasPrefix(string(data), start) {
			t.Errorf("%s starts with %.10q, want %q; %v", name, data, start, err)
		}
	}
	onlyFiles(t, p.Dir, "cpu", "mem", "plot", "trace")
}

func TestInfo(t *testing.T) {
	const m = 100
	var rows, columns, dense strings.Builder
	for i := range m {
		fmt.Fprintf(&rows, " %c r%d\n", "EL"[i%2], i)
		fmt.Fprintf(&columns, " x%d r%[1]d 2\n", i)
		fmt.Fprintf(&dense, " all r%d -1e-9\n", i)
	}
	path := create(t, filepath.Join(t.TempDir(), "m.mps"),
		fmt.Sprintf("ROWS\n N c\n G spare\n%sCOLUMNS\n%s%sBOUNDS\n UP b x0 -4\n FR b x1\nENDATA\n", &rows, &columns, &dense))
	invoke(t, exitOK, "info", path).prints("101: 50 equations, 1 of the form ≥, 50 of the form ≤; 1 empty",
		"101: 99 bounded below, 1 bounded above, 1 free", "1e-09 to 2 (wide", "all has 100 entries", "negative upper bound")
	got := invoke(t, exitOK, "info", "-json", path).object()
	near(t, got["nonzeros"], 2*m)
	near(t, got["dense_columns"].(map[string]any)["count"], 1)
	invoke(t, exitError, "info", input("nan.mps")).logs("nan.mps:")
}
