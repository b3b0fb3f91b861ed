package presolve

// sweeps are the rules that pass over the whole model. Each starts with empty
// queues, and so with every row's activity up to date.
var sweeps = [...]func(*Presolver){
	(*Presolver).substituteFreeColumns,
	(*Presolver).mergeParallelRows,
	(*Presolver).mergeParallelColumns,
	(*Presolver).sparsify,
}

// A sweep is repeated once the changes since it began come to one in so many of
// the rows and columns: soon if it found something, late if it did not.
const (
	fruitfulRepeat = 50
	barrenRepeat   = 4
)

// reduce applies the rules until little changes.
func (s *Presolver) reduce() {
	s.drain()
	s.runSweeps()
	s.dropNetworkRows()
	s.drain()
	if s.DropBounds {
		s.dropImpliedBounds()
		s.drain()
	}
}

// runSweeps runs each sweep whenever the count of changes reaches its due.
func (s *Presolver) runSweeps() {
	var due [len(sweeps)]int
	for again := true; again; {
		again = false
		for k, sweep := range sweeps {
			if s.changes < due[k] || !s.running() {
				continue
			}
			before := s.changes
			sweep(s)
			s.drain()
			repeat := barrenRepeat
			if s.changes > before {
				repeat, again = fruitfulRepeat, true
			}
			due[k] = before + 1 + (s.rows.live+s.cols.live)/repeat
		}
	}
}

// drain applies the rules for single rows and columns until none is queued.
func (s *Presolver) drain() {
	for s.running() {
		switch {
		case s.cols.short.size > 0:
			s.visit(&s.cols, &s.cols.short, (*Presolver).reduceColumn)
		case s.rows.short.size > 0:
			s.visit(&s.rows, &s.rows.short, (*Presolver).reduceRow)
		case s.cols.long.size+s.rows.long.size > 0:
			s.visit(&s.cols, &s.cols.long, (*Presolver).reduceColumn)
			s.visit(&s.rows, &s.rows.long, (*Presolver).reduceRow)
		default:
			return
		}
	}
}

// visit applies rules to the lines that are now in q.
func (s *Presolver) visit(f *file, q *queue, rules func(*Presolver, int32)) {
	for n := q.size; n > 0 && s.running(); n-- {
		k := q.pop()
		l := &f.lines[k]
		l.queued = false
		if !l.removed {
			s.spend(int(l.length))
			rules(s, k)
		}
	}
}

func (s *Presolver) reduceRow(i int32) {
	s.measure(i)
	_ = s.refuteRow(i) || s.dropRedundantRow(i) || s.forceRow(i) || s.dropSingletonRow(i) ||
		s.substituteDoubleton(i) || s.activities[i].hasSingleton && (s.substituteSingletonColumn(i) || s.absorbSlacks(i))
}

func (s *Presolver) reduceColumn(j int32) {
	col := &s.cols.lines[j]
	if col.isPoint() {
		s.fixColumn(j, col.lower)
		return
	}
	if col.stale || col.length == 1 {
		// The rules for a singleton column run from its row.
		col.stale = false
		for _, e := range s.cols.at(j) {
			s.rowChanged(e.index)
		}
	}
	up, down := s.locks(j)
	_ = s.fixEmptyColumn(j) || s.fixUnlockedColumn(j, up, down) || s.makeEquation(j, up, 1) || s.makeEquation(j, down, -1)
}
