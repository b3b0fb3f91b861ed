package bench

import "math"

// The statuses that the package tells apart. Any other is a failure.
const (
	optimal    = "optimal"
	infeasible = "infeasible"
	unbounded  = "unbounded"
	noOptimum  = "infeasible_or_unbounded"
	timeLimit  = "time_limit"
	cutOff     = "cut_off" // ended for being slower than its rival
	crashed    = "error"
)

// agreement is the relative difference up to which two objectives are the same.
const agreement = 1e-6

// An Answer is what a solver or an index says of a model.
type Answer struct {
	Status    string  `json:"status"`
	Objective float64 `json:"objective,omitempty"` // if optimal
}

// definite reports whether a makes a claim about the model.
func (a Answer) definite() bool {
	return a.Status == optimal || a.Status == infeasible || a.Status == unbounded || a.Status == noOptimum
}

// agrees reports whether two definite answers can both be true.
func (a Answer) agrees(want Answer) bool {
	if a.Status == optimal && want.Status == optimal {
		return math.Abs(a.Objective-want.Objective) <= agreement*max(1, math.Abs(want.Objective))
	}
	if a.Status == optimal || want.Status == optimal {
		return false
	}
	return a.Status == want.Status || a.Status == noOptimum || want.Status == noOptimum
}

// A Run is one process on one model. Its JSON form is a line of a journal, so
// a key may be added but never renamed or given another meaning.
type Run struct {
	Model  string `json:"model"`
	Digest string `json:"digest"`
	File   string `json:"file"`

	Method  string  `json:"method"` // the solver and its flags
	Label   string  `json:"label"`
	Variant string  `json:"variant,omitempty"`
	Threads int     `json:"threads"`
	Limit   float64 `json:"limit"`             // seconds; 0 is none
	NoHiPO  bool    `json:"no_hipo,omitempty"` // this HiGHS lacks it, so its races are complete without

	Answer
	Want         Answer  `json:"want,omitzero"` // from the index
	Seconds      float64 `json:"seconds"`
	PeakBytes    int64   `json:"peak_bytes,omitempty"`
	Iterations   int     `json:"iterations,omitempty"`
	CGIterations int     `json:"cg_iterations,omitempty"`
	Message      string  `json:"message,omitempty"` // why it failed
}

// late is also true of an answer that came in the grace after the limit.
func (r *Run) late() bool { return r.Status == timeLimit || r.Limit > 0 && r.Seconds > r.Limit }

func (r *Run) answered() bool { return r.definite() && !r.late() }

// An outcome is the judgement of a run. Of a method's runs on a model the greatest counts.
type outcome uint8

const (
	missing   outcome = iota
	slower            // cut off
	right             // agrees with the index, or else with most methods
	unchecked         // the only answer there is
	timedOut
	failed
	disputed // as many methods say otherwise
	wrong
)

func (o outcome) String() string {
	return [...]string{"not_run", "cut_off", "right", "unchecked", "timed_out", "failed", "disputed", "wrong"}[o]
}

func (o outcome) solved() bool { return o == right || o == unchecked }

// judge judges r among all the runs on its model.
func judge(r *Run, all []Run) outcome {
	switch {
	case r.Status == cutOff:
		return slower
	case r.late():
		return timedOut
	case !r.definite():
		return failed
	}
	if want := indexed(all); want.definite() {
		if r.agrees(want) {
			return right
		}
		return wrong
	}
	votes, against := support(r.Answer, all), 0
	for k := range all {
		if other := &all[k]; other.answered() && !r.agrees(other.Answer) {
			against = max(against, support(other.Answer, all))
		}
	}
	switch {
	case against > votes:
		return wrong
	case against == votes:
		return disputed
	case votes == 1:
		return unchecked
	}
	return right
}

// indexed returns what an index last said of the runs' model, or the zero Answer.
func indexed(runs []Run) Answer {
	for k := len(runs) - 1; k >= 0; k-- {
		if runs[k].Want.definite() {
			return runs[k].Want
		}
	}
	return Answer{}
}

// support counts the methods that gave an answer.
func support(a Answer, runs []Run) int {
	methods := map[string]bool{}
	for k := range runs {
		if r := &runs[k]; r.answered() && r.agrees(a) {
			methods[r.Method] = true
		}
	}
	return len(methods)
}
