package bench

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Method is a solver with its settings.
type Method struct {
	label   string
	id      string   // what a journal knows it by
	variant string   // of CG, for matching published figures
	rivals  []string // the ids of earlier methods whose right answer cuts this one off
	noGzip  bool     // it reads no compressed file
	noHiPO  bool     // it is a HiGHS that was found to lack HiPO

	program string
	args    func(job) ([]string, error)
	parse   func(j job, stdout []byte, r *Run) // leaves the status empty if it finds none
}

// Labels returns the labels that a comparison of the methods will have.
func Labels(methods []Method) (labels []string) {
	for _, m := range methods {
		labels = append(labels, m.label)
	}
	noHiPO := slices.ContainsFunc(methods, func(m Method) bool { return m.noHiPO })
	for _, r := range races {
		if !slices.ContainsFunc(r.required(noHiPO), func(member string) bool { return !slices.Contains(labels, member) }) {
			labels = append(labels, r.name)
		}
	}
	return labels
}

// A job is what a Method is asked to do.
type job struct {
	model    string
	maximize bool
	constant float64 // of the objective
	threads  int
	limit    time.Duration
	dir      string // the working directory, for scratch files
}

func (j job) seconds() string { return strconv.FormatFloat(j.limit.Seconds(), 'f', -1, 64) }

const ownSolver = "ipcg"

// Own returns the method that runs "program solve" with flags, which select the given CG variant.
func Own(program, label string, flags []string, variant string) Method {
	return Method{
		label: label, id: strings.Join(append([]string{ownSolver}, flags...), " "), variant: variant,
		program: program, parse: parseOwn,
		args: func(j job) ([]string, error) {
			args := []string{"solve", "-json", "-quiet", "-threads", strconv.Itoa(j.threads), "-time-limit", j.seconds(), j.model}
			if slices.Contains(flags, "-cg") { // the default variant would leave the method open
				args = append(args, "-algorithm", "interior")
			}
			return append(args, flags...), nil
		},
	}
}

func isOwn(id string) bool { return id == ownSolver || strings.HasPrefix(id, ownSolver+" ") }

func parseOwn(_ job, stdout []byte, r *Run) {
	var out struct {
		Answer
		Iterations   int `json:"iterations"`
		CGIterations int `json:"cg_iterations"`
	}
	if json.Unmarshal(stdout, &out) == nil {
		r.Answer, r.Iterations, r.CGIterations = out.Answer, out.Iterations, out.CGIterations
	}
}
