package ipcg

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ipcg/ipcg/csc"
)

// A Builder makes a [Problem] from named variables and rows. The zero Builder
// is an empty model, ready for use; it must not be copied afterwards.
//
// Its methods return no errors: mistakes are collected, and [Builder.Problem]
// reports them. A name may be empty, but may not be given to two variables or
// to two rows.
type Builder struct {
	model    Problem // but for A
	row, col []int32
	val      []float64

	rowNames, colNames map[string]int
	mistakes           []error
	unreported         int
}

// reportedMistakes keeps a mistake made in a loop from flooding the error.
const reportedMistakes = 10

// A Var is a variable of the [Builder] that returned it.
type Var struct {
	builder *Builder
	index   int
	id      *variable
}

// A variable identifies a column through copies and edits of its Problem.
type variable struct {
	name   string
	number int // ascends with the columns
}

// Index returns the variable's column: its place in a solution. Once columns
// have been deleted, use [Problem.FindVar].
func (v Var) Index() int { return v.index }

// FindVar returns the index of v's column, or −1 if that was deleted or v belongs to
// another model. If no Builder made p, its column at v's index must have v's name.
func (p *Problem) FindVar(v Var) int {
	switch j := v.index; {
	case v.id == nil:
		return -1
	case j < len(p.vars) && p.vars[j] == v.id:
		return j
	case p.vars == nil && j < len(p.Cost) && p.ColName(j) == cmp.Or(v.id.name, nameOf(nil, 'C', j)):
		return j
	}
	j, found := slices.BinarySearchFunc(p.vars, v.id.number, func(id *variable, number int) int { return id.number - number })
	if !found || p.vars[j] != v.id {
		return -1
	}
	return j
}

// Times returns the term coefficient·v.
func (v Var) Times(coefficient float64) Term { return Term{v, coefficient} }

// A Term is one part of a sum, made by [Var.Times]. Terms in the same variable
// are added.
type Term struct {
	variable    Var
	coefficient float64
}

// Var adds a variable with lower ≤ x ≤ upper. Give ±[Infinity] for no bound.
func (b *Builder) Var(name string, lower, upper float64) Var {
	p, j := &b.model, len(b.model.Cost)
	p.ColNames, p.Cost = append(p.ColNames, name), append(p.Cost, 0)
	p.ColLower, p.ColUpper = append(p.ColLower, lower), append(p.ColUpper, upper)
	if !claim(&b.colNames, name, j) {
		b.mistake("the column name %s is used twice", name)
	}
	if !validBounds(lower, upper) {
		b.mistake("column %s has the bounds [%v, %v]", p.ColName(j), lower, upper)
	}
	if j == len(p.vars) {
		id := &variable{name: name}
		if j > 0 {
			id.number = p.vars[j-1].number + 1
		}
		p.vars = append(p.vars, id)
	}
	return b.varAt(j)
}

func (b *Builder) varAt(j int) Var { return Var{b, j, b.model.vars[j]} }

// Vars returns all variables, in the order of their columns.
func (b *Builder) Vars() []Var {
	vars := make([]Var, len(b.model.Cost))
	for j := range vars {
		vars[j] = b.varAt(j)
	}
	return vars
}

// Find returns the variable that was given this name, if there is one.
func (b *Builder) Find(name string) (Var, bool) {
	if j, ok := b.colNames[name]; ok {
		return b.varAt(j), true
	}
	return Var{}, false
}

// AtMost adds the row Σ terms ≤ upper, and returns its index.
func (b *Builder) AtMost(name string, upper float64, terms ...Term) int {
	return b.Between(name, math.Inf(-1), upper, terms...)
}

// AtLeast adds the row Σ terms ≥ lower, and returns its index.
func (b *Builder) AtLeast(name string, lower float64, terms ...Term) int {
	return b.Between(name, lower, math.Inf(1), terms...)
}

// Equal adds the row Σ terms = value, and returns its index.
func (b *Builder) Equal(name string, value float64, terms ...Term) int {
	return b.Between(name, value, value, terms...)
}

// Between adds the row lower ≤ Σ terms ≤ upper, and returns its index: its
// place among the duals.
func (b *Builder) Between(name string, lower, upper float64, terms ...Term) int {
	p, i := &b.model, len(b.model.RowNames)
	p.RowNames = append(p.RowNames, name)
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	if !claim(&b.rowNames, name, i) {
		b.mistake("the row name %s is used twice", name)
	}
	if !validBounds(lower, upper) {
		b.mistake("row %s has the bounds [%v, %v]", p.RowName(i), lower, upper)
	}
	for k, t := range terms {
		if err := b.checkTerm(t); err != nil {
			b.mistake("row %s, term %d: %w", p.RowName(i), k+1, err)
		} else if t.coefficient != 0 {
			b.row, b.col = append(b.row, int32(i)), append(b.col, int32(t.variable.index))
			b.val = append(b.val, t.coefficient)
		}
	}
	return i
}

// Minimize makes the objective to minimise Σ terms, in place of any earlier one.
func (b *Builder) Minimize(terms ...Term) { b.setObjective(false, terms) }

// Maximize makes the objective to maximise Σ terms, in place of any earlier one.
func (b *Builder) Maximize(terms ...Term) { b.setObjective(true, terms) }

func (b *Builder) setObjective(maximize bool, terms []Term) {
	b.model.Maximize = maximize
	clear(b.model.Cost)
	for k, t := range terms {
		if err := b.checkTerm(t); err != nil {
			b.mistake("the objective, term %d: %w", k+1, err)
		} else {
			b.model.Cost[t.variable.index] += t.coefficient
		}
	}
}

// Problem returns the model built so far, or the mistakes made in building it.
// The Problem shares nothing with b: the caller may change it, for example to
// set its Constant, and may go on building.
func (b *Builder) Problem() (*Problem, error) {
	if b.unreported > 0 {
		return nil, fmt.Errorf("%w\nipcg: and %d more", errors.Join(b.mistakes...), b.unreported)
	}
	if len(b.mistakes) > 0 {
		return nil, errors.Join(b.mistakes...)
	}
	p := b.model
	for _, s := range [...]*[]float64{&p.Cost, &p.RowLower, &p.RowUpper, &p.ColLower, &p.ColUpper} {
		*s = slices.Clone(*s)
	}
	p.RowNames, p.ColNames = slices.Clone(p.RowNames), slices.Clone(p.ColNames)
	p.Integer, p.vars = slices.Clone(p.Integer), append([]*variable{}, p.vars...)
	var err error
	p.A, err = csc.FromTriplets(len(p.RowNames), len(p.Cost), b.row, b.col, b.val)
	if err != nil {
		return nil, b.explain(err)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return &p, nil
}

// Builder returns a Builder that holds a copy of p, to build on. It fails if p is
// not valid, or has a name twice.
func (p *Problem) Builder() (*Builder, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	b := &Builder{model: Problem{Name: p.Name, Maximize: p.Maximize, Constant: p.Constant, ObjectiveName: p.ObjectiveName}}
	b.model.Integer, b.model.vars = slices.Clone(p.Integer), slices.Clone(p.vars)
	rowNames, colNames := padded(p.RowNames, len(p.RowLower)), padded(p.ColNames, len(p.Cost))
	for i, lower := range p.RowLower {
		b.Between(rowNames[i], lower, p.RowUpper[i])
	}
	for j, cost := range p.Cost {
		b.Var(colNames[j], p.ColLower[j], p.ColUpper[j])
		b.model.Cost[j] = cost
		idx, val := p.A.Col(j)
		b.row, b.val = append(b.row, idx...), append(b.val, val...)
		for range idx {
			b.col = append(b.col, int32(j))
		}
	}
	if len(b.mistakes) > 0 {
		return nil, b.mistakes[0]
	}
	return b, nil
}

// explain names the entry whose terms overflow, if that is why the matrix
// could not be made.
func (b *Builder) explain(err error) error {
	sums := map[[2]int32]float64{}
	for k, v := range b.val {
		i, j := b.row[k], b.col[k]
		sums[[2]int32{i, j}] += v
		if !finite(sums[[2]int32{i, j}]) {
			return fmt.Errorf("ipcg: row %s: the terms in column %s overflow", b.model.RowName(int(i)), b.model.ColName(int(j)))
		}
	}
	return err
}

func (b *Builder) checkTerm(t Term) error {
	switch v := t.variable; {
	case v.builder == nil:
		return errors.New("the variable is a zero Var, not one made by Builder.Var")
	case v.builder != b || v.index >= len(b.model.Cost):
		return fmt.Errorf("column %s belongs to another Builder", v.builder.model.ColName(v.index))
	case !finite(t.coefficient):
		return fmt.Errorf("column %s has the coefficient %v", b.model.ColName(v.index), t.coefficient)
	}
	return nil
}

func (b *Builder) mistake(format string, args ...any) {
	if len(b.mistakes) == reportedMistakes {
		b.unreported++
		return
	}
	b.mistakes = append(b.mistakes, fmt.Errorf("ipcg: "+format, args...))
}

// claim gives a name the number k, and reports whether it was free. The empty name always is.
func claim(taken *map[string]int, name string, k int) bool {
	if _, used := (*taken)[name]; used || name == "" {
		return !used
	}
	if *taken == nil {
		*taken = map[string]int{}
	}
	(*taken)[name] = k
	return true
}
