package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/ipm"
)

// writeSolution streams the solution in the format that path's suffix asks for.
// A failed write shows when w, which is buffered, is flushed.
func writeSolution(w io.Writer, path string, out *outcome) error {
	if isJSON(path) {
		return writeJSONSolution(w, out)
	}
	if out.Status != ipm.Optimal {
		fmt.Fprintf(w, "# status %v: these values are not an optimum\n", out.Status)
	}
	var line []byte
	for j, x := range out.X {
		line = append(appendSolName(line[:0], out.problem.ColName(j)), ' ')
		line = append(number(x).append(line), '\n')
		w.Write(line)
	}
	return nil
}

// appendSolName quotes a name that could pass for a status line, for two lines or for another name.
func appendSolName(line []byte, name string) []byte {
	breaksLine := func(r rune) bool { return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' }
	if name[0] == '#' || name[0] == '"' || strings.TrimSpace(name) != name || strings.ContainsFunc(name, breaksLine) {
		return strconv.AppendQuote(line, name)
	}
	return append(line, name...)
}

func isJSON(path string) bool { return strings.EqualFold(filepath.Ext(path), ".json") }

// A field is one key of each object in a JSON list. It is left out if it has no data.
type field struct {
	key    string
	values []float64
	ranges []ipm.Range // in place of values
}

func (f *field) append(line []byte, k int) []byte {
	if f.values == nil && f.ranges == nil {
		return line
	}
	line = append(append(append(line, `, "`...), f.key...), `": `...)
	if f.values != nil {
		return number(f.values[k]).appendJSON(line)
	}
	line = number(f.ranges[k].Low).appendJSON(append(line, '['))
	return append(number(f.ranges[k].High).appendJSON(append(line, ", "...)), ']')
}

func writeJSONSolution(w io.Writer, out *outcome) error {
	p, objective := out.problem, number(math.NaN())
	if out.hasObjective() {
		objective = number(out.Objective)
	}
	fmt.Fprintf(w, "{\n\"status\": \"%v\",\n\"objective\": %s,\n", out.Status, objective.appendJSON(nil))
	if out.CrossedRow >= 0 {
		fmt.Fprintf(w, "\"crossed_row\": %s,\n", appendJSONString(nil, p.RowName(out.CrossedRow)))
	}
	if out.CrossedCol >= 0 {
		fmt.Fprintf(w, "\"crossed_column\": %s,\n", appendJSONString(nil, p.ColName(out.CrossedCol)))
	}
	if c := out.conflict; c != nil {
		fmt.Fprintf(w, "\"conflict\": {\"irreducible\": %v, \"rows\": [%s\n], \"columns\": [%s\n]},\n",
			c.Irreducible, jsonBounds(c.Rows), jsonBounds(c.Cols))
	}
	var basis ipcg.Basis
	if out.Basis != nil {
		basis = *out.Basis
	}
	var ranges ipm.Ranges
	if out.ranges != nil {
		ranges = *out.ranges
	}
	io.WriteString(w, `"columns": [`)
	writeJSONObjects(w, p.ColName, basis.Cols, []field{
		{"value", out.X, nil}, {"reduced_cost", out.ReducedCost, nil}, {"ray", out.Ray, nil},
		{"cost_range", nil, ranges.Cost}, {"bound_range", nil, ranges.ColBound},
	})
	io.WriteString(w, "\n],\n\"rows\": [")
	writeJSONObjects(w, p.RowName, basis.Rows, []field{
		{"activity", out.Activity, nil}, {"dual", out.Dual, nil}, {"farkas", out.Farkas, nil}, {"bound_range", nil, ranges.RowBound},
	})
	_, err := io.WriteString(w, "\n]\n}\n")
	return err
}

func jsonBounds(bounds []ipm.ConflictBound) string {
	objects := make([]string, len(bounds))
	for k, b := range bounds {
		objects[k] = fmt.Sprintf("\n  {\"name\": %s, \"side\": \"%v\"}", appendJSONString(nil, b.Name), b.Side)
	}
	return strings.Join(objects, ",")
}

func writeJSONObjects(w io.Writer, name func(int) string, basis []ipcg.BasisStatus, fields []field) {
	var line []byte
	for k := range fields[0].values {
		line = appendJSONString(append(line, "\n  {\"name\": "...), name(k))
		for _, f := range fields {
			line = f.append(line, k)
		}
		if basis != nil {
			line = append(append(append(line, `, "basis": "`...), basis[k].String()...), '"')
		}
		line = append(line, '}')
		w.Write(line)
		line = append(line[:0], ',')
	}
}

func appendJSONString(b []byte, s string) []byte {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(s) // cannot fail on a string
		return append(b, quoted...)
	}
	return append(append(append(b, '"'), s...), '"')
}
