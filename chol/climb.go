package chol

import (
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/order"
)

const (
	// A solve of k iterations under the diagonal is expected to take k^smoothPower under
	// the modified factor at η = 0, and k^roughPower under any other first factor.
	smoothPower, roughPower = 2.0 / 3, 0.75
	// fillPower is the power of a controlled factor's entries by which its iterations fall.
	fillPower = 1.5
	// etaStep is what is added to η when it doubles.
	etaStep = 10
	// jump is the ratio of diagonal entries from which a medium has islands. Each gives an
	// eigenvalue that no incomplete factor removes.
	jump = 100
	// irregularOrder is how much longer the order of a wide matrix takes if it is no mesh's.
	irregularOrder = 3
	// ceilingReach is the growth of the work to come at which a factor that was too dear is analysed again.
	ceilingReach = 8
	// layoutIterations repay laying out the matrix.
	layoutIterations = 20
)

// review takes the iterations that a solve has left, as seen and as expected. It builds
// whichever preconditioner saves most of the work to come, and reports whether there is
// one. As many solves are taken to follow as have gone before.
func (l *ladder) review(ctx context.Context, seen, expected float64) (climbed bool) {
	solves := 1 + l.solves
	seen, expected = seen+l.past, expected+l.past
	climbed = l.climb(ctx, solves, seen, expected)
	bytes := layoutBytes*roomy(l.products) + bytesPerRow*roomy(l.elements)
	controlled, analysis := l.factorBytes()
	pays := l.kind != CompleteFactor && (seen > layoutIterations || l.solves > 0)
	if pays && !l.wantsLayout && l.fits(bytes+controlled+analysis) {
		l.wantsLayout = true
		l.held += bytes
	}
	return climbed
}

// climb learns what it needs for its choice step by step, each only while a factor still promises to pay.
func (l *ladder) climb(ctx context.Context, solves, seen, expected float64) (climbed bool) {
	if max(seen, expected)*l.iterationWork() < leastFactorCost+(bandCost+loadCost)*l.products {
		return false
	}
	stay := expected * l.iterationWork()
	if !l.wantsLayout {
		stay += layoutIterations * l.productWork()
	}
	for ctx.Err() == nil {
		if !l.outlined {
			l.matrix, l.formWork = l.problem.formCost()
			l.outlined = true
		}
		if l.analyzed && !l.noComplete && stay > ceilingReach*l.ceiling && l.overCeiling() {
			l.analyzed = false // it is worth a more careful order now
		}
		eta, controlled := l.controlledSaving(solves, seen, expected)
		complete := stay - l.completeWork(solves)
		switch {
		case max(controlled, complete) <= 0:
			return false
		case !l.surveyed:
			l.survey(ctx)
		case controlled > complete:
			if l.factorControlled(ctx, eta) {
				return true
			}
		case !l.analyzed:
			l.analyze(ctx, stay)
		default:
			l.factorComplete(ctx, 0)
			return true
		}
	}
	return false
}

// productWork is that of an iteration without its preconditioner.
func (l *ladder) productWork() float64 {
	return leastIterationCost + run.PackedEntryCost*l.products + run.MoveCost*l.elements
}

func (l *ladder) iterationWork() float64 {
	if l.kind == ControlledFactor {
		_, apply := l.matrix.controlledWork(l.controlled.Eta())
		return l.productWork() + apply
	}
	return l.productWork()
}

// completeWork returns that of so many solves under the complete factor, set-up included.
func (l *ladder) completeWork(solves float64) float64 {
	m := l.matrix
	solving := func(c Cost) float64 { return solves * (m.solveWork(c) + 2*l.productWork()) }
	switch {
	case l.noComplete, l.analyzed && !l.fits(l.completeBytes()):
		return math.Inf(1)
	case l.analyzed:
		return m.growth()*m.bandFactorWork(l.complete.Cost()) + solving(l.complete.Cost())
	}
	usual := m.usualCost(l.width)
	work := l.orderWork() + m.factorWork(usual) + solving(usual)
	if band, bandWork := m.band(); m.width > 0 {
		work = min(work, bandWork+solving(band))
	}
	return l.formWork + work
}

func (l *ladder) orderWork() float64 {
	if l.irregular {
		return irregularOrder * l.matrix.orderWork()
	}
	return l.matrix.orderWork()
}

// controlledSaving returns the next η, and what it would save in so many solves. Before
// the survey it hopes for the best.
func (l *ladder) controlledSaving(solves, seen, expected float64) (eta int, saving float64) {
	m, before, setUp := l.matrix, expected/solves, l.formWork
	var after float64 // the iterations of a solve
	switch {
	case l.noControlled:
		return 0, 0
	case l.kind == ControlledFactor:
		eta = 2*l.controlled.Eta() + etaStep
		after = before * m.gain(l.controlled.Eta(), eta)
	case l.smooth || !l.surveyed:
		eta, before = m.meshEta(), seen/solves // this factor is cheap enough to bet on
		after = math.Pow(before, smoothPower) * m.gain(0, eta)
	default:
		eta, after = stiffEta, math.Pow(before, roughPower)
		if l.width == 0 {
			setUp += l.orderWork()
		}
	}
	factor, apply := m.controlledWork(eta)
	return eta, solves*(before*l.iterationWork()-max(after, 1)*(l.productWork()+apply)) - setUp - factor
}

// gain is the ratio by which the iterations change from one η to another.
func (s size) gain(from, to int) float64 {
	return math.Pow(s.controlledEntries(from)/s.controlledEntries(to), fillPower)
}

// survey forms the matrix, and finds whether it is a mesh's.
func (l *ladder) survey(ctx context.Context) {
	l.a, l.border = l.problem.form(ctx)
	if l.a == nil || !l.fits(sweptRowBytes*roomy(sizeOf(l.a).rows)) {
		l.surveyed = ctx.Err() == nil
		l.noComplete, l.noControlled = l.surveyed, l.surveyed
		return
	}
	if l.surveyed = true; l.formWork > 0 {
		l.matrix, l.formWork = outlineOf(l.a), 0
	}
	contrast, isDiffusion := diffusionContrast(l.a)
	smooth := isDiffusion && contrast < jump
	wide := flopCost()*l.matrix.usualCost(l.matrix.width).Flops > l.matrix.orderWork()
	if l.border > 0 || !wide && !smooth {
		return // the answer would change nothing
	}
	if perm := make([]int32, int(l.matrix.rows)); new(order.Orderer).Sweep(patternOf(l.a), perm) {
		l.smooth, l.width = smooth, l.matrix.width
		if !slices.IsSorted(perm) {
			l.width = widthIn(l.a, perm)
		}
	} else {
		l.irregular = wide
	}
}

// analyze predicts the complete factor, which is of no use above so much work.
func (l *ladder) analyze(ctx context.Context, ceiling float64) {
	controlled, _ := l.factorBytes()
	if l.noComplete = !l.fits(l.matrix.analysisBytes() + controlled); l.noComplete {
		l.complete = nil
		return
	}
	if l.complete == nil {
		l.complete = new(Complete)
	}
	l.ceiling = ceiling
	l.complete.Border, l.complete.Ceiling, l.complete.Workers = l.border, ceiling/flopCost(), l.workers
	err := l.complete.Analyze(ctx, l.a)
	l.analyzed = err == nil
	if l.noComplete = ctx.Err() == nil && (err != nil || !l.overCeiling() && !l.fits(l.completeBytes())); l.noComplete {
		l.complete = nil
	}
}

// overCeiling reports whether the analysis may have been careless.
func (l *ladder) overCeiling() bool { return flopCost()*l.complete.Cost().Flops > l.ceiling }

func (l *ladder) completeBytes() float64 { return l.matrix.analysisBytes() + l.complete.Cost().Bytes }

// controlledBytes is the most memory that a controlled factor takes.
func (l *ladder) controlledBytes(eta int) float64 {
	m := l.matrix
	if l.width > 0 && eta <= mostSweptEta {
		return sweptEntryBytes*m.controlledEntries(eta) + sweptRowBytes*roomy(m.rows)
	}
	return m.analysisBytes() + bytesPerSparseEntry*m.controlledEntries(eta+l.border)
}

// factorBytes is the memory of the factors that are held while the complete one is not in use.
func (l *ladder) factorBytes() (controlled, analysis float64) {
	if l.kind == ControlledFactor {
		controlled = l.controlledBytes(l.controlled.Eta())
	}
	if l.analyzed && l.complete != nil {
		analysis = l.matrix.analysisBytes()
	}
	return controlled, analysis
}

// factorComplete changes to the complete factor, or else to the diagonal.
func (l *ladder) factorComplete(ctx context.Context, shift float64) {
	if controlled, _ := l.factorBytes(); !l.fits(l.completeBytes() + controlled) {
		l.controlled = nil
	}
	l.complete.Shift = shift
	err := l.complete.Factor(ctx, l.a)
	l.noComplete = err != nil && ctx.Err() == nil
	if err == nil && l.complete.Pivots().Negative > 0 && nextShift(shift) <= mostShift {
		l.singular = true
		l.factorComplete(ctx, nextShift(shift))
		return
	}
	l.singular = l.singular || l.complete.Pivots().Replaced > 0
	l.use(CompleteFactor, err)
}

// factorControlled changes to the controlled factor if it fits, or to the diagonal if it fails.
func (l *ladder) factorControlled(ctx context.Context, eta int) (changed bool) {
	_, analysis := l.factorBytes()
	if l.noControlled = float64(eta) > 2*l.matrix.rows || !l.fits(l.controlledBytes(eta)+analysis); l.noControlled {
		return false
	}
	if l.controlled == nil {
		l.controlled = new(Controlled)
	}
	var err error
	if f := l.controlled; l.kind != ControlledFactor {
		f.Border, f.Workers = l.border, l.workers
		err = f.Analyze(ctx, l.a)
	}
	if err == nil {
		err = l.controlled.Factor(ctx, l.a, eta)
	}
	l.noControlled = err != nil && ctx.Err() == nil
	l.use(ControlledFactor, err)
	return true
}

// use changes to a preconditioner, unless building it has ended in an error.
func (l *ladder) use(kind Kind, err error) {
	l.kind, l.solves, l.past = kind, 0, 0
	if err != nil {
		l.kind = DiagonalOnly
	}
}
