package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/ipcg/ipcg/internal/text"
)

// A Table is a report, ready to be written in one of three forms.
type Table struct {
	columns []tableColumn
	body    int // how many rows are models; the rest summarise
	notes   []string
}

type tableColumn struct {
	group, name string // the two lines of its heading
	text        bool   // names rather than figures
	cells       []string
}

func (t *Table) add(group, name string, cells []string) {
	t.columns = append(t.columns, tableColumn{group: group, name: name, cells: cells})
}

// lines returns the heading in one line and then the rows, each cell passed through escape.
func (t *Table) lines(escape func(cell string, text bool) string) [][]string {
	lines := make([][]string, 1+len(t.columns[0].cells))
	for _, col := range t.columns {
		lines[0] = append(lines[0], escape(strings.TrimSpace(col.group+" "+col.name), true))
		for i, cell := range col.cells {
			lines[1+i] = append(lines[1+i], escape(cell, col.text))
		}
	}
	return lines
}

// WriteCSV writes the table without its notes.
func (t *Table) WriteCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(t.lines(func(cell string, text bool) string {
		if text {
			return spreadsheetText(cell)
		}
		if cell == "-" {
			return ""
		}
		return cell
	}))
}

// spreadsheetText puts an apostrophe before a name that a spreadsheet would
// take for a formula or a number.
func spreadsheetText(s string) string {
	trimmed := strings.TrimLeft(s, " ")
	if trimmed != "" && (strings.IndexByte("=+-@'\t\r\n", trimmed[0]) >= 0 || !math.IsNaN(finite(trimmed))) {
		return "'" + s
	}
	return s
}

// WriteMarkdown writes the table and its notes.
func (t *Table) WriteMarkdown(w io.Writer) error {
	var b strings.Builder
	for i, line := range t.lines(markdown) {
		fmt.Fprintf(&b, "| %s |\n", strings.Join(line, " | "))
		if i == 0 {
			b.WriteString("|---|" + strings.Repeat("--:|", len(line)-1) + "\n")
		}
	}
	b.WriteString("\n")
	for _, note := range t.notes {
		fmt.Fprintf(&b, "- %s\n", markdown(note, true))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func markdown(s string, _ bool) string {
	var b strings.Builder
	for _, r := range text.Graphic(s) {
		if strings.ContainsRune("\\|*_`[]<&~", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// WriteText writes the table aligned, with its notes.
func (t *Table) WriteText(w io.Writer) error {
	lines := make([]string, 2+len(t.columns[0].cells))
	for from, to := 0, 0; from < len(t.columns); from = to {
		for to < len(t.columns) && t.columns[to].group == t.columns[from].group {
			to++
		}
		for i, part := range alignGroup(t.columns[from:to]) {
			if from > 0 {
				lines[i] += " | "
			}
			lines[i] += part
		}
	}
	var b strings.Builder
	for i, line := range lines {
		if i == 2 || i == 2+t.body {
			b.WriteString(strings.Repeat("-", utf8.RuneCountInString(line)) + "\n")
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	b.WriteString("\n")
	for _, note := range t.notes {
		b.WriteString(text.Graphic(note) + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// alignGroup returns the lines, all of one width, of the columns under one heading.
func alignGroup(group []tableColumn) []string {
	lines := make([]string, 2+len(group[0].cells))
	for k, col := range group {
		cells := append([]string{col.name}, col.cells...)
		width := widest(cells)
		if col.text {
			width = -width
		} else if k > 0 {
			width += 2
		}
		for i, cell := range cells {
			lines[1+i] += fmt.Sprintf("%*s", width, text.Graphic(cell))
		}
	}
	lines[0] = text.Graphic(group[0].group)
	width := widest(lines)
	for i, line := range lines {
		lines[i] = fmt.Sprintf("%*s", width, line)
	}
	return lines
}

func widest(texts []string) (width int) {
	for _, s := range texts {
		width = max(width, utf8.RuneCountInString(s))
	}
	return width
}
