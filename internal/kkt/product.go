package kkt

import (
	"context"
	"errors"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/border"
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
	a               *csc.Matrix
	mostEntries     float64
	known           bool    // the search for the pattern has ended
	err             error   // with this
	multiplications float64 // of one Fill
	lengths         []int32
	finder          border.Finder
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
	p.multiplications = (border.SquaredLengths(p.a) - p.borderSquares()) / 2
	p.known = p.err == nil || p.err == ErrMemory
	return p.err
}

// release frees the storage. The pattern can be found again.
func (p *product) release() {
	p.Formed, p.known = csc.Formed{Workers: p.Workers, Border: p.Border}, false
}

func (p *product) entries() float64 { return float64(p.Matrix().Nonzeros()) }

func (p *product) fillCost() float64 {
	return run.ScalarEntryCost*(3*float64(p.a.Nonzeros())+2*p.entries()) + run.FormingCost*p.multiplications
}

// bound returns the most entries that the pattern can have, without finding it.
func (p *product) bound() float64 {
	m, _ := p.a.Dims()
	return min(float64(m)+border.SquaredLengths(p.a)-float64(p.a.Nonzeros()), float64(m)*float64(m))
}

// borderSquares sums the squares of the lengths of the border's columns.
func (p *product) borderSquares() (sum float64) {
	for _, j := range p.Border {
		idx, _ := p.a.Col(int(j))
		sum += float64(len(idx)) * float64(len(idx))
	}
	return sum
}
