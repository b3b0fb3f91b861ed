package mps

import (
	"errors"
	"fmt"

	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A section is a part of the file under one header.
type section uint8

const (
	inPreamble section = iota // before any header, or after NAME
	inSense
	inObjectiveName
	inUnsupported
	afterEnd
	// The sections from here on hold the model's records.
	inRows
	inCuts
	inColumns
	inRHS
	inRanges
	inBounds
)

// sectionOf returns the section that a header starts and, if that is
// inUnsupported, what it holds.
func sectionOf(header string) (s section, holds string, ok bool) {
	switch header {
	case "NAME":
		return inPreamble, "", true
	case "OBJSENSE", "OBJSEN", "OBJSENS", "OBJSENCE":
		return inSense, "", true
	case "OBJNAME":
		return inObjectiveName, "", true
	case "ROWS", "LAZYCONS", "DELAYEDROWS":
		return inRows, "", true
	case "USERCUTS", "MODELCUTS":
		return inCuts, "", true
	case "COLUMNS":
		return inColumns, "", true
	case "RHS":
		return inRHS, "", true
	case "RANGES":
		return inRanges, "", true
	case "BOUNDS":
		return inBounds, "", true
	case "ENDATA", "ENDDATA":
		return afterEnd, "", true
	case "QUADOBJ", "QMATRIX", "QSECTION", "QUADS", "HESSIAN", "DMATRIX":
		holds = "quadratic terms"
	case "QCMATRIX":
		holds = "quadratic constraints"
	case "CSECTION":
		holds = "conic constraints"
	case "SOS", "SETS", "REFROW":
		holds = "special ordered sets (SOS)"
	case "INDICATORS":
		holds = "indicator constraints"
	case "GENCONS":
		holds = "general constraints"
	case "PWLOBJ", "PWL", "PWLNAM", "PWLCON":
		holds = "piecewise-linear functions"
	case "NLCONS", "SLPDATA":
		holds = "nonlinear constraints"
	case "SCENARIOS", "STOCH", "TIME", "PERIODS":
		holds = "scenarios or stages"
	}
	return inUnsupported, holds, holds != ""
}

// enter starts the section whose header is r, if r is one.
func (p *parser) enter(r *record) (isHeader bool, err error) {
	header := keyword(r.field(0))
	next, holds, ok := sectionOf(header)
	if !ok || p.section == afterEnd && next != inUnsupported {
		return false, nil
	}
	if next == inUnsupported {
		// An empty section is harmless, so the refusal waits for a record.
		p.refusal, p.refusalLine = draft.Unsupported("the "+header+" section holds "+holds), p.Line
		if p.section == afterEnd {
			return true, p.refusal
		}
	}
	p.columns.close()
	p.section, p.columns.remaining = next, p.Remaining()
	p.sawRows = p.sawRows || next == inRows
	switch {
	case next == inPreamble && p.sawRows:
		return true, errors.New("a second model starts before the ENDATA of the first")
	case next == inPreamble:
		p.name = string(r.from(1))
	case r.fields() == 1 || r.field(1)[0] == '$' || r.field(1)[0] == '*':
	case next == inSense:
		return true, p.readSense(r.field(1))
	case next == inObjectiveName:
		return true, p.readObjectiveName(r.from(1))
	case next >= inRows && r.fields() > 2:
		return true, fmt.Errorf("%v is neither a section header nor a valid record", text.Quoted(r.from(0)))
	}
	return true, nil
}

// senseOf reads the spellings of minimise and maximise.
func senseOf(word []byte) (maximize, ok bool) {
	switch keyword(word) {
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM":
		return false, true
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM":
		return true, true
	}
	return false, false
}

func (p *parser) readSense(word []byte) error {
	maximize, ok := senseOf(word)
	switch {
	case !ok:
		return fmt.Errorf("OBJSENSE is %v, want MIN or MAX", text.Quoted(word))
	case p.sawSense && maximize != p.maximize:
		return errors.New("OBJSENSE is given as both MIN and MAX")
	}
	p.maximize, p.sawSense = maximize, true
	return nil
}

func (p *parser) readObjectiveName(name []byte) error {
	if p.objectiveName != "" && p.objectiveName != string(name) {
		return fmt.Errorf("OBJNAME is %v, but the objective is already %v; give OBJNAME once, before ROWS",
			text.Quoted(name), text.Quoted(p.objectiveName))
	}
	p.objectiveName, p.objectiveNameLine = string(name), p.Line
	return nil
}

// A setChoice picks the first of the named sets in RHS, RANGES or BOUNDS.
type setChoice struct {
	started  bool
	first    string
	current  string // the set of the last record, which one without a name continues
	skipping bool
}

// inFirstSet reports whether a record of the named set counts.
func (p *parser) inFirstSet(c *setChoice, header string, name []byte) bool {
	switch {
	case !c.started:
		*c = setChoice{started: true, first: string(name), current: string(name)}
	case len(name) > 0 && string(name) != c.current:
		c.current = string(name)
		c.skipping = c.current != c.first
		if c.skipping {
			p.warn("the %s set %v is ignored: only the first, %v, is read", header, text.Quoted(name), text.Quoted(c.first))
		}
	}
	return !c.skipping
}
