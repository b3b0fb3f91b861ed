package splitting

import (
	"context"
	"errors"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// longestMean is the mean column length, weighted by length, past which
	// filling A·D·Aᵀ costs more than its products can save.
	longestMean = 16
	// summedShare is the most entries that a sum may have, relative to its
	// columns and their transposes. Its own are cheaper, as they read a shorter vector.
	summedShare = 1.25
)

// A sum is Σ d_j·a_j·a_jᵀ over some columns, formed and packed. Where columns
// are short and far outnumber the rows, it has no more entries than those
// columns and their transposes, and needs no vector by column.
type sum struct {
	analysed, sparse bool // sparse: forming may pay

	columns  []int32
	formed   csc.Formed
	matrix   asm.Sliced
	order    []int32
	d        []float64
	fillWork float64
}

// pays reports whether the sum is the cheaper form of columns with this many entries.
func (s *sum) pays(ctx context.Context, a *csc.Matrix, entries int) (bool, error) {
	if entries == 0 {
		return false, nil
	}
	if !s.analysed {
		if err := s.analyse(ctx, a); err != nil {
			return false, err
		}
	}
	return s.sparse && float64(s.entries()) <= summedShare*2*float64(entries), nil
}

func (s *sum) analyse(ctx context.Context, a *csc.Matrix) error {
	m, n := a.Dims()
	limit := summedShare * 2 * float64(a.Nonzeros())
	s.sparse, s.fillWork = false, 0
	for j := range n {
		idx, _ := a.Col(j)
		s.fillWork += float64(len(idx)) * float64(len(idx))
	}
	if limit > float64(m) && s.fillWork <= longestMean*float64(a.Nonzeros()) {
		s.formed.MaxNonzeros = int(min(limit, 1<<30))
		err := s.formed.Reset(ctx, a)
		if err != nil && !errors.Is(err, csc.ErrTooLarge) {
			return err
		}
		s.sparse = err == nil
	}
	s.analysed = true
	return nil
}

func (s *sum) entries() int { return s.formed.Matrix().Nonzeros() }

// fill forms and packs the sum.
func (s *sum) fill(ctx context.Context, d []float64) error {
	s.d = run.Zeroed(s.d, len(d))
	for _, j := range s.columns {
		s.d[j] = d[j]
	}
	if err := s.formed.Fill(ctx, s.d); err != nil {
		return err
	}
	m, _ := s.formed.Matrix().Dims()
	ptr, idx, val := s.formed.Matrix().Raw()
	s.order = run.Iota(s.order, m)
	s.matrix.Pack(asm.Lines{Width: m, Ptr: ptr, Idx: idx, Val: val}, s.order, nil)
	return nil
}
