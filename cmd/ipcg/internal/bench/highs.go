package bench

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

func highs(id, solver, crossover string) Method {
	return Method{label: id, id: id, program: "highs", parse: parseHighs, args: func(j job) ([]string, error) {
		// Only recent versions take the thread count on the command line.
		options := filepath.Join(j.dir, "highs.opt")
		args := []string{"--solver", solver, "--run_crossover", crossover, "--options_file", options}
		if j.limit > 0 {
			args = append(args, "--time_limit", j.seconds())
		}
		return append(args, j.model), os.WriteFile(options, fmt.Appendf(nil, "threads = %d\n", j.threads), 0o600)
	}}
}

var highsStatuses = map[string]string{
	"Optimal": optimal, "Infeasible": infeasible, "Unbounded": unbounded,
	"Primal infeasible or unbounded": noOptimum, "Time limit reached": timeLimit,
}

// parseHighs reads the closing lines, such as "Model status        : Optimal".
func parseHighs(_ job, stdout []byte, r *Run) {
	r.Objective = math.NaN()
	for line := range strings.Lines(string(stdout)) {
		key, value, _ := strings.Cut(line, ":")
		value = strings.TrimSpace(value)
		switch strings.Join(strings.Fields(key), " ") {
		case "Model status":
			r.Status = cmp.Or(highsStatuses[value], strings.ToLower(value))
		case "Objective value":
			r.Objective = finite(value)
		case "IPM iterations":
			r.Iterations, _ = strconv.Atoi(value)
		case "ERROR":
			r.Message = cmp.Or(r.Message, value)
		}
	}
	// Without crossover HiGHS often finishes its solve and then calls the
	// postsolved duals imprecise. Its objective is judged like any other.
	if r.Status == "unknown" && !math.IsNaN(r.Objective) {
		r.Status = optimal
	}
}

// fitToHighs adapts the methods to a HiGHS that was built without zlib or HiPO.
// Its error names those that it leaves out.
func fitToHighs(methods []Method) (kept []Method, err error) {
	isHighs := func(m Method) bool { return strings.HasPrefix(m.id, highsBest) }
	k := slices.IndexFunc(methods, isHighs)
	if k < 0 {
		return methods, nil
	}
	program := methods[k].program
	noGzip := refuses(program, "ipx", "trial.mps.gz")
	noHiPO := slices.ContainsFunc(methods, func(m Method) bool { return isHiPO(m.id) }) && refuses(program, "hipo", "trial.mps")
	if !noGzip && !noHiPO || refuses(program, "ipx", "trial.mps") { // if nothing works, the runs will show why
		return methods, nil
	}
	for _, m := range methods {
		if noHiPO && isHiPO(m.id) {
			err = errors.Join(err, fmt.Errorf("%s is left out: %s was built without HiPO", m.label, program))
			continue
		}
		if isHighs(m) {
			m.noGzip, m.noHiPO = noGzip, noHiPO
		}
		kept = append(kept, m)
	}
	return kept, err
}

const (
	trialModel = "NAME\nROWS\n N  COST\n L  R\nCOLUMNS\n    X         R         1\nRHS\nENDATA\n"
	// trialTime is ample for a refusal, which comes before any work.
	trialTime = 3 * time.Second
)

// refuses reports whether HiGHS fails on a trivial model in a file of this name.
func refuses(program, solver, name string) bool {
	dir, err := os.MkdirTemp("", "ipcg-bench-")
	if err != nil {
		return false
	}
	defer os.RemoveAll(dir)
	data := []byte(trialModel)
	if filepath.Ext(name) == ".gz" {
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped) // cannot fail on a buffer
		w.Write(data)
		w.Close()
		data = zipped.Bytes()
	}
	j := job{model: filepath.Join(dir, name), threads: 1, dir: dir}
	if os.WriteFile(j.model, data, 0o600) != nil {
		return false
	}
	var r Run
	m := highs(solver, solver, "off")
	m.program = program
	_, err = m.execute(context.Background(), j, trialTime, &r)
	return err == nil && r.Status == crashed
}
