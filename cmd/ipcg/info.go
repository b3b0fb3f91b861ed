package main

import (
	"fmt"
	"io"
	"math"
	"os"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/mps"
)

const infoHelp = `Usage: ipcg info [flags] FILE

Describes the model in FILE without solving it: its size, its kinds of rows and
bounds, the ranges of its numbers, its dense columns, and the reader's warnings.

Examples:
  ipcg info model.mps.gz
  ipcg info -relax -json integer-model.mps

Flags:
  -json              print one JSON object
` + readerHelp

const (
	// A column is called dense if it is longer than denseLength and than
	// denseFactor times the mean: it alone then fills a large block of A·D·Aᵀ.
	denseLength, denseFactor = 40, 10
	// wideRange is the ratio of magnitudes from which half of a float64's digits are lost.
	wideRange = 1e8
)

// A description is the answer of the info command.
type description struct {
	Name     string `json:"name"`
	Sense    string `json:"sense"`
	Constant number `json:"constant"`
	Rows     int    `json:"rows"`
	Columns  int    `json:"columns"`
	Nonzeros int    `json:"nonzeros"`

	RowKinds    kinds `json:"row_kinds"`
	ColumnKinds kinds `json:"column_kinds"`
	Ranges      struct {
		Matrix       magnitudes `json:"matrix"`
		Cost         magnitudes `json:"cost"`
		RowBounds    magnitudes `json:"row_bounds"`
		ColumnBounds magnitudes `json:"column_bounds"`
	} `json:"ranges"`
	DenseColumns *ranking `json:"dense_columns"` // by length
	Warnings     []string `json:"warnings"`
}

// kinds count rows or columns by their bounds, and give their lengths.
type kinds struct {
	Equal   int `json:"equal"`
	Lower   int `json:"lower"`
	Upper   int `json:"upper"`
	Both    int `json:"both"`
	Free    int `json:"free"`
	Crossed int `json:"crossed"`

	Empty   int `json:"empty"`
	Longest int `json:"longest"`
}

func (k *kinds) add(lower, upper float64, length int) {
	switch hasLower, hasUpper := lower > -ipcg.Infinity, upper < ipcg.Infinity; {
	case lower > upper:
		k.Crossed++
	case lower == upper:
		k.Equal++
	case hasLower && hasUpper:
		k.Both++
	case hasLower:
		k.Lower++
	case hasUpper:
		k.Upper++
	default:
		k.Free++
	}
	if length == 0 {
		k.Empty++
	}
	k.Longest = max(k.Longest, length)
}

// magnitudes are the extremes of some nonzero values, or zeros if there are none.
type magnitudes struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

func (m *magnitudes) add(values ...float64) {
	for _, v := range values {
		v = math.Abs(v)
		if v > 0 && (m.Min == 0 || v < m.Min) {
			m.Min = v
		}
		m.Max = max(m.Max, v)
	}
}

func (m *magnitudes) addBounds(bounds ...float64) {
	for _, b := range bounds {
		if math.Abs(b) < ipcg.Infinity {
			m.add(b)
		}
	}
}

func (m magnitudes) String() string {
	switch {
	case m.Max == 0:
		return "none"
	case m.Max >= wideRange*m.Min:
		return fmt.Sprintf("%.3g to %.3g (wide: other units may give a more accurate answer)", m.Min, m.Max)
	}
	return fmt.Sprintf("%.3g to %.3g", m.Min, m.Max)
}

func infoCommand(args []string) (int, error) {
	var reader mps.Reader
	fs := newFlagSet("info")
	defineReaderFlags(fs, &reader)
	asJSON := fs.Bool("json", false, "")
	path, err := parseOneFile(fs, args, infoHelp)
	if err != nil {
		return 0, err
	}
	log := startLog(os.Stderr, false, heartbeatPeriod)
	m, err := readModel(reader, path)
	log.stop()
	if err != nil {
		return 0, err
	}
	if *asJSON {
		return exitOK, printJSON(describe(m))
	}
	return exitOK, buffered(os.Stdout, describe(m).write)
}

func describe(p *model) *description {
	d := &description{
		Name: p.title, Sense: "minimize", Constant: number(p.Constant), Nonzeros: p.A.Nonzeros(),
		Warnings: append([]string{}, p.warnings...),
	}
	if p.Maximize {
		d.Sense = "maximize"
	}
	d.Rows, d.Columns = p.A.Dims()
	rowLength, dense := make([]int, d.Rows), make([]float64, d.Columns)
	for j := range d.Columns {
		rows, values := p.A.Col(j)
		for _, i := range rows {
			rowLength[i]++
		}
		if n := float64(len(rows)); n > denseLength && n*float64(d.Columns) > denseFactor*float64(d.Nonzeros) {
			dense[j] = n
		}
		d.ColumnKinds.add(p.ColLower[j], p.ColUpper[j], len(rows))
		d.Ranges.Matrix.add(values...)
		d.Ranges.Cost.add(p.Cost[j])
		d.Ranges.ColumnBounds.addBounds(p.ColLower[j], p.ColUpper[j])
	}
	for i, length := range rowLength {
		d.RowKinds.add(p.RowLower[i], p.RowUpper[i], length)
		d.Ranges.RowBounds.addBounds(p.RowLower[i], p.RowUpper[i])
	}
	d.DenseColumns = rank(dense, p.ColName)
	return d
}

func (d *description) write(w io.Writer) error {
	line := func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-15s%s\n", label, fmt.Sprintf(format, args...))
	}
	line("name", "%s", printable(d.Name))
	line("objective", "%s, with the constant %v", d.Sense, d.Constant)
	line("rows", "%d%s", d.Rows, d.RowKinds.list("equations", "of the form ≥", "of the form ≤", "ranges"))
	line("columns", "%d%s", d.Columns, d.ColumnKinds.list("fixed", "bounded below", "bounded above", "bounded on both sides"))
	line("nonzeros", "%d; at most %d in a row and %d in a column", d.Nonzeros, d.RowKinds.Longest, d.ColumnKinds.Longest)
	line("|matrix|", "%v", d.Ranges.Matrix)
	line("|cost|", "%v", d.Ranges.Cost)
	line("|row bound|", "%v", d.Ranges.RowBounds)
	line("|column bound|", "%v", d.Ranges.ColumnBounds)
	line("dense columns", "%d", d.DenseColumns.Count)
	for _, e := range d.DenseColumns.Largest {
		line("", "%s has %v entries", printable(e.Name), e.Value)
	}
	if rest := d.DenseColumns.Count - len(d.DenseColumns.Largest); rest > 0 {
		line("", "and %d more", rest)
	}
	line("warnings", "%d", len(d.Warnings))
	for _, warning := range d.Warnings {
		line("", "%s", warning)
	}
	return nil
}

// list names the kinds that occur, in the words that suit rows or columns.
func (k *kinds) list(equal, lower, upper, both string) (text string) {
	separator := ": "
	names := []string{equal, lower, upper, both, "free", "with crossed bounds"}
	for n, count := range []int{k.Equal, k.Lower, k.Upper, k.Both, k.Free, k.Crossed} {
		if count > 0 {
			text, separator = fmt.Sprintf("%s%s%d %s", text, separator, count, names[n]), ", "
		}
	}
	if k.Empty > 0 {
		text += fmt.Sprintf("; %d empty", k.Empty)
	}
	return text
}
