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
	highsBest, highsIPX, highsHiPO = "highs", "highs-ipx", "highs-hipo"
	clp                            = "clp"
	vertexBest                     = "vertex"
)

// peers are the other solvers, in the order in which they run.
var peers = []Method{
	// Clp's barrier has no threads but its BLAS's, and so gets no count.
	clpMethod(clp, "-crossover", "off", "-barrier"),
	highs(highsIPX, "ipx", "off"), highs(highsHiPO, "hipo", "off"),
	// IPX leads its race because it is seldom far behind, and so cuts a hopeless simplex run short.
	highs("highs-ipx-crossover", "ipx", "on"), clpMethod("clp-dual", "-dualsimplex"),
	highs("highs-simplex", "simplex", "off"), highs("highs-hipo-crossover", "hipo", "on"),
}

// A race stands for the fastest right answer of its members on each model.
type race struct {
	name    string
	members []string
}

var races = []race{
	{highsBest, []string{highsIPX, highsHiPO}},
	{vertexBest, []string{"highs-ipx-crossover", "clp-dual", "highs-simplex", "highs-hipo-crossover"}},
}

// raceOf returns the race with that name, which has no members if there is none.
func raceOf(name string) race {
	if k := slices.IndexFunc(races, func(r race) bool { return r.name == name }); k >= 0 {
		return races[k]
	}
	return race{}
}

// PeerNames returns the names that Peers accepts.
func PeerNames() (names []string) {
	for _, r := range races {
		names = append(append(names, r.name), r.members...)
	}
	return append(names, clp)
}

// Peers returns the methods for those of the named solvers that are on PATH,
// and an error that names the rest. One that is named only by its race is cut
// off once an earlier member has won.
func Peers(names []string) (found []Method, err error) {
	for _, m := range peers {
		wanted := slices.Contains(names, m.id)
		for _, name := range names {
			members := raceOf(name).members
			if k := slices.Index(members, m.id); k >= 0 && !wanted {
				wanted, m.rivals = true, members[:k]
			}
		}
		if !wanted {
			continue
		}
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

func clpMethod(id string, action ...string) Method {
	return Method{label: id, id: id, program: "clp", parse: parseClp, args: func(j job) ([]string, error) {
		args := []string{j.model}
		if j.maximize { // Clp passes over OBJSENSE
			args = append(args, "-maximize")
		}
		if j.limit > 0 {
			args = append(args, "-seconds", j.seconds())
		}
		return append(args, action...), nil
	}}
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
