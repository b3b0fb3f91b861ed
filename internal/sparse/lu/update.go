package lu

// Pivot returns the entry where the last column and the last row that were solved
// for, or prepared, meet. Its rounding errors are not those of either solve.
func (b *Basis) Pivot() float64 { return b.border.pivot(&b.forward.half, &b.backward.half) }

// Exchange puts that column in the position of that row, where it has this pivot.
// The caller must then refactor if that is due.
func (b *Basis) Exchange(position int32, pivot float64) {
	b.column[position], b.inverseDiag[position] = b.entering, 0
	b.border.add(position, pivot, &b.forward.half, &b.backward.half)
}

// Updates returns the number of exchanges since the last factorisation.
func (b *Basis) Updates() int { return len(b.border.positions) }

// RefactorDue reports whether the updates have added as much work to solves as it takes
// to refactor, or will over the dense solves to come, or there is no room for more.
func (b *Basis) RefactorDue(solvesToCome int) bool {
	factor := b.factorWork
	if b.packed {
		factor += b.packWork()
	}
	wasted := b.border.work + float64(solvesToCome)*b.border.solveWork()
	return wasted > factor || b.Updates() >= b.border.room
}
