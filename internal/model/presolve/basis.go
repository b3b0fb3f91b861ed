package presolve

// A basis says which columns and rows are basic on the way back. Each row that
// returns brings one basic variable: itself, unless its undo says otherwise.
//
// The undo goes by the duals alone. Where a bound that presolve gave holds a
// column without a multiplier, the column stays nonbasic though it is now between
// its bounds, and crossover has that left to do.
type basis struct{ cols, rows []bool }

// spread gives the rows and columns that were never removed their status.
func (b basis) spread(m *model, reduced []bool) {
	for j := range b.cols {
		b.cols[j] = false
		if !m.cols.lines[j].removed {
			b.cols[j], reduced = reduced[0], reduced[1:]
		}
	}
	for i := range b.rows {
		b.rows[i] = true
		if !m.rows.lines[i].removed {
			b.rows[i], reduced = reduced[0], reduced[1:]
		}
	}
}

// bind notes that a row has taken over the reduced cost of the column of its first
// term. That column enters for the row, or for the other column of a doubleton.
func (b basis) bind(row int32, terms ...entry) {
	if b.cols == nil || b.cols[terms[0].index] {
		return
	}
	b.cols[terms[0].index] = true
	if len(terms) == 2 && !b.rows[row] {
		b.cols[terms[1].index] = false
	}
	b.rows[row] = false
}

// substitute gives a row the status of the column that stood for it, which enters.
func (b basis) substitute(row, col int32) {
	if b.cols != nil {
		b.rows[row], b.cols[col] = b.cols[col], true
	}
}

// handOver notes that one row has taken over the dual of another.
func (b basis) handOver(from, to int32) {
	if b.cols != nil {
		b.rows[from], b.rows[to] = b.rows[to], b.rows[from]
	}
}
