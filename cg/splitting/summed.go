package splitting

import (
	"context"
	"errors"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/team"
)

var summedShare = knob("SUM", 0.8)

const (
	// longestMean is the mean column length, weighted by length, past which
	// filling A·D·Aᵀ costs more than its products can save.
	longestMean = 16
	// minSharedParts is the size from which a product gains from threads.
	minSharedParts = 8
)

// A sum is Σ d_j·a_j·a_jᵀ over some columns, formed and packed. Where columns
// are short and far outnumber the rows, it has fewer entries than those columns
// and their transposes, and needs no vector by column.
type sum struct {
	analysed, sparse bool // sparse: forming may pay

	formed   csc.Formed
	packed   asm.Sliced
	order    []int32
	d        []float64
	fillWork float64

	team   *team.Team
	dst, x []float64
}

// pays reports whether the sum is the cheaper form of columns with this many entries.
func (s *sum) pays(ctx context.Context, a *csc.Matrix, entries int) (bool, error) {
	limit := summedShare * 2 * float64(entries)
	if !s.analysed {
		if err := s.analyse(ctx, a, limit); err != nil {
			return false, err
		}
	}
	return s.sparse && float64(s.entries()) <= limit, nil
}

func (s *sum) analyse(ctx context.Context, a *csc.Matrix, limit float64) error {
	m, n := a.Dims()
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

// fill forms the sum over the given columns.
func (s *sum) fill(ctx context.Context, columns []int32, d []float64) error {
	s.d, s.team = buf.Zeroed(s.d, len(d)), team.From(ctx)
	for _, j := range columns {
		s.d[j] = d[j]
	}
	if err := s.formed.Fill(ctx, s.d); err != nil {
		return err
	}
	m, _ := s.formed.Matrix().Dims()
	ptr, idx, val := s.formed.Matrix().Raw()
	s.order = buf.Iota(s.order, m)
	s.packed.Pack(asm.Lines{Width: m, Ptr: ptr, Idx: idx, Val: val}, s.order, nil)
	return nil
}

// mulVec sets dst to the sum times x.
func (s *sum) mulVec(dst, x []float64) {
	if s.packed.Parts() < minSharedParts {
		s.packed.MulVec(dst, nil, x)
		return
	}
	s.dst, s.x = dst, x
	s.team.Run(s, s.team.Size())
}

// Do performs one thread's stretch of a product.
func (s *sum) Do(share, _ int) {
	parts, shares := s.packed.Parts(), s.team.Size()
	for part := parts * share / shares; part < parts*(share+1)/shares; part++ {
		s.packed.MulPart(s.dst, nil, s.x, part)
	}
}
