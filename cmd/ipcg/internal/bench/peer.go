package bench

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

const (
	highsBest, highsIPX, highsHiPO = "highs", "highs-ipx", "highs-hipo"
	clp                            = "clp"
	vertexBest, dualBest           = "vertex", "dual"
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
	{dualBest, []string{"clp-dual", "highs-simplex"}},
}

// required returns the members without which the race has no winner.
func (r race) required(noHiPO bool) []string {
	return slices.DeleteFunc(slices.Clone(r.members), func(id string) bool { return noHiPO && isHiPO(id) })
}

func isHiPO(id string) bool { return strings.HasPrefix(id, highsHiPO) }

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

// Peers returns the methods for those of the named solvers that are on PATH and
// can run, and an error that names the rest. One that is named only by its race is cut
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
	found, lack := fitToHighs(found)
	return found, errors.Join(err, lack)
}
