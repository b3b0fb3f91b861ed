package bench

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
)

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

var clpStatuses = map[string]string{
	"Optimal": optimal, "PrimalInfeasible": infeasible, "DualInfeasible": unbounded,
	"Primal infeasible": infeasible, "Dual infeasible": unbounded,
}

func clpStatus(words string) string { return cmp.Or(clpStatuses[words], strings.ToLower(words)) }

// parseClp reads the closing lines. Its patterns are compiled here, since every solve would pay for globals.
func parseClp(j job, stdout []byte, r *Run) {
	// This matches "Optimal objective -464.75 - 7 iterations time 0.002".
	clpClosing := regexp.MustCompile(`^(?:Clp0032I )?(\w+) objective (\S+) - (\d+) iterations`)
	// A tall model is solved as its dual. Then the primal simplex method may clean up,
	// which ends in a line with 8 digits, and the last line has the objective to 6.
	clpCleanedUp := regexp.MustCompile(`^([A-Za-z ]+) - objective value (\S+)\s*$`)
	clpTranslated := regexp.MustCompile(`After translating dual back to primal - objective value is (\S+)`)
	var cleanedUp Answer
	for line := range strings.Lines(string(stdout)) {
		if m := clpClosing.FindStringSubmatch(line); m != nil {
			r.Answer, cleanedUp = Answer{clpStatus(m[1]), finite(m[2])}, Answer{}
			r.Iterations, _ = strconv.Atoi(m[3])
		} else if m := clpCleanedUp.FindStringSubmatch(line); m != nil {
			cleanedUp = Answer{clpStatus(m[1]), finite(m[2])}
		} else if m := clpTranslated.FindStringSubmatch(line); m != nil {
			r.Answer = cmp.Or(cleanedUp, fromDual(j, r.Answer, finite(m[1])))
		}
	}
}

// fromDual returns the model's answer, given that of its dual and the objective to 6 digits.
// Those are too few to be judged, so the dual's 10 stand for them if the two agree.
func fromDual(j job, dual Answer, rounded float64) Answer {
	switch {
	case !dual.definite():
		return dual
	case dual.Status != optimal:
		return Answer{Status: noOptimum}
	}
	precise := j.constant - dual.Objective
	if j.maximize {
		precise = j.constant + dual.Objective
	}
	const sixDigits = 1e-5
	if math.Abs(precise-rounded) <= sixDigits*math.Abs(rounded) {
		return Answer{optimal, precise}
	}
	return Answer{optimal, rounded}
}
