package presolve

import (
	"context"

	"github.com/ipcg/ipcg"
)

// Rules has each rule on its own, as one pass over the model.
var Rules = map[string]func(*Presolver){
	"infeasible row":   eachRow((*Presolver).refuteRow),
	"redundant row":    eachRow((*Presolver).dropRedundantRow),
	"forcing row":      eachRow((*Presolver).forceRow),
	"singleton row":    eachRow((*Presolver).dropSingletonRow),
	"doubleton":        eachRow((*Presolver).substituteDoubleton),
	"singleton column": eachRow((*Presolver).substituteSingletonColumn),
	"slack":            eachRow((*Presolver).absorbSlacks),
	"empty column":     eachColumn(func(s *Presolver, j int32, _, _ lock) { s.fixEmptyColumn(j) }),
	"unlocked column":  eachColumn(func(s *Presolver, j int32, up, down lock) { s.fixUnlockedColumn(j, up, down) }),
	"equation": eachColumn(func(s *Presolver, j int32, up, down lock) {
		_ = s.makeEquation(j, up, 1) || s.makeEquation(j, down, -1)
	}),
	"fixed column": eachColumn(func(s *Presolver, j int32, _, _ lock) {
		if col := s.cols.lines[j]; col.isPoint() {
			s.fixColumn(j, col.lower)
		}
	}),
	"free column":      (*Presolver).substituteFreeColumns,
	"parallel rows":    (*Presolver).mergeParallelRows,
	"parallel columns": (*Presolver).mergeParallelColumns,
	"sparsify":         (*Presolver).sparsify,
	"network":          (*Presolver).dropNetworkRows,
}

func eachRow(rule func(*Presolver, int32) bool) func(*Presolver) {
	return func(s *Presolver) {
		for i := int32(0); i < s.rows.count() && s.running(); i++ {
			if s.measure(i); !s.rows.lines[i].removed && !s.refuteRow(i) {
				rule(s, i)
			}
		}
	}
}

func eachColumn(rule func(s *Presolver, j int32, up, down lock)) func(*Presolver) {
	return func(s *Presolver) {
		for j := int32(0); j < s.cols.count() && s.running(); j++ {
			up, down := s.locks(j)
			rule(s, j, up, down)
		}
	}
}

// OneRule is a Presolver that applies a single one of the Rules.
type OneRule struct {
	Presolver
	Name string
}

func (s *OneRule) Run(ctx context.Context, p *ipcg.Problem) (Outcome, error) {
	s.load(ctx, p)
	for _, f := range []*file{&s.rows, &s.cols} {
		f.short.size, f.long.size = 0, 0
		for k := range f.lines {
			f.lines[k].queued = false
		}
	}
	for i := range s.rows.count() {
		s.measure(i)
	}
	Rules[s.Name](&s.Presolver)
	s.reduced.extract(&s.model)
	return s.outcome, s.Err
}

// Fired reports whether the last Run changed the model or settled it.
func (s *Presolver) Fired() bool { return s.changes > 0 || s.outcome != Reduced }
