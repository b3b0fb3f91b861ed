package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	highsBest = "highs" // on each model, the faster right answer of the next two
	highsIPX  = "highs-ipx"
	highsHiPO = "highs-hipo"
	clp       = "clp"
)

// PeerNames returns the names that Peers accepts.
func PeerNames() []string { return []string{highsBest, highsIPX, highsHiPO, clp} }

// Peers returns the methods for those of the named solvers that are on PATH,
// and an error that names the rest.
func Peers(names []string) (found []Method, err error) {
	named := func(name string) bool { return slices.Contains(names, name) }
	var wanted []Method
	if named(clp) {
		wanted = append(wanted, Method{label: clp, id: clp, program: "clp", args: clpArgs, parse: parseClp})
	}
	if named(highsBest) || named(highsIPX) {
		wanted = append(wanted, highs(highsIPX, "ipx"))
	}
	if hipo := highs(highsHiPO, "hipo"); named(highsHiPO) {
		wanted = append(wanted, hipo)
	} else if named(highsBest) {
		hipo.rival = highsIPX
		wanted = append(wanted, hipo)
	}
	for _, m := range wanted {
		path, lookErr := exec.LookPath(m.program)
		if lookErr != nil {
			err = errors.Join(err, fmt.Errorf("%s is left out: %w", m.label, lookErr))
			continue
		}
		m.program = path
		found = append(found, m)
	}
	return found, err
}

func highs(id, solver string) Method {
	return Method{label: id, id: id, program: "highs", parse: parseHighs, args: func(j job) ([]string, error) {
		// Only recent versions take the thread count on the command line.
		options := filepath.Join(j.dir, "highs.opt")
		args := []string{"--solver", solver, "--run_crossover", "off", "--options_file", options}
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
func parseHighs(stdout []byte, r *Run) {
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

// clpArgs gives no thread count: Clp's barrier has no threads but its BLAS's.
func clpArgs(j job) ([]string, error) {
	args := []string{j.model}
	if j.limit > 0 {
		args = append(args, "-seconds", j.seconds())
	}
	return append(args, "-crossover", "off", "-barrier"), nil
}

var clpStatuses = map[string]string{"Optimal": optimal, "PrimalInfeasible": infeasible, "DualInfeasible": unbounded}

// parseClp reads the closing line, such as "Optimal objective -464.75 - 7 iterations time 0.002".
func parseClp(stdout []byte, r *Run) {
	for line := range strings.Lines(string(stdout)) {
		if f := strings.Fields(line); len(f) > 5 && f[1] == "objective" && f[5] == "iterations" {
			r.Status, r.Objective = cmp.Or(clpStatuses[f[0]], strings.ToLower(f[0])), finite(f[2])
			r.Iterations, _ = strconv.Atoi(f[4])
		}
	}
}
