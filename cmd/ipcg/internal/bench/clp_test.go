package bench

import "testing"

func TestClpSolvingTheDual(t *testing.T) {
	const (
		solved = "Clp0000I Optimal - objective value 18.751929\nClp0032I Optimal objective 18.75 - 365 iterations time 0.012\n"
		last   = "After translating dual back to primal - objective value is "
	)
	for name, c := range map[string]struct {
		job  job
		log  string
		want Answer
	}{
		"minimised":       {job{}, solved + last + "-18.75\n", Answer{optimal, -18.75}},
		"with a constant": {job{constant: 7.0000234}, solved + last + "-11.75\n", Answer{optimal, -11.7499766}},
		"maximised":       {job{maximize: true, constant: 1000.004}, solved + last + "1018.75\n", Answer{optimal, 1018.754}},
		"at odds":         {job{}, solved + last + "3\n", Answer{optimal, 3}},
		"cleaned up":      {job{}, solved + "Optimal - objective value -18.751234\n" + last + "-18.7512\n", Answer{optimal, -18.751234}},
		"infeasible":      {job{}, solved + "Primal infeasible - objective value 0\n" + last + "0\n", Answer{infeasible, 0}},
		"stopped":         {job{}, "Stopped - objective value 1\nClp0032I Stopped objective 1 - 365 iterations time 1\n" + last + "-1\n", Answer{"stopped", 1}},
		"dual infeasible": {job{}, "Clp0032I PrimalInfeasible objective 1 - 365 iterations time 1\n" + last + "-1\n", Answer{noOptimum, 0}},
	} {
		var r Run
		parseClp(c.job, []byte(c.log), &r)
		if r.Status != c.want.Status || !r.agrees(c.want) || r.Iterations != 365 {
			t.Errorf("%s: got %v after %d iterations, want %v", name, r.Answer, r.Iterations, c.want)
		}
	}
}
