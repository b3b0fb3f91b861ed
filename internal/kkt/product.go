package kkt

import (
	"context"
	"errors"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// ErrMemory reports that the factor asked for would not fit.
var ErrMemory = errors.New("the Cholesky factor would exceed the memory limit")

// bytesPerFormedEntry covers the formed matrix, and the copies of its pattern
// that ordering makes.
const bytesPerFormedEntry = 32

// A product is A·D·Aᵀ as a matrix, bordered by some columns that are kept out of
// it. Its pattern is found when a factor first needs it.
type product struct {
	csc.Formed
	a           *csc.Matrix
	mostEntries float64
	known       bool  // the search for the pattern has ended
	err         error // with this
	lengths     []int32
}

func (p *product) reset(s *system, mostEntries float64) {
	p.a, p.Workers, p.mostEntries, p.known = s.a, s.workers, mostEntries, false
	p.Border = p.Border[:0]
}

// find finds the pattern, or returns ErrMemory.
func (p *product) find(ctx context.Context) error {
	if p.known {
		return p.err
	}
	p.MaxNonzeros = int(min(max(p.mostEntries, 1), 1<<30))
	p.err = p.Reset(ctx, p.a)
	if p.err == csc.ErrTooLarge {
		p.err = ErrMemory
	}
	p.known = p.err == nil || p.err == ErrMemory
	return p.err
}

// release frees the storage. The pattern can be found again.
func (p *product) release() {
	p.Formed, p.known = csc.Formed{Workers: p.Workers, Border: p.Border}, false
}

func (p *product) entries() float64 { return float64(p.Matrix().Nonzeros()) }

func (p *product) fillCost() float64 {
	return run.ScalarEntryCost * (4*float64(p.a.Nonzeros()) + 2*p.entries())
}

// bound returns the most entries that the pattern can have, without finding it.
func (p *product) bound() float64 {
	m, n := p.a.Dims()
	entries := float64(m)
	for j := range n {
		idx, _ := p.a.Col(j)
		entries += float64(len(idx)) * float64(len(idx)-1)
	}
	return min(entries, float64(m)*float64(m))
}
