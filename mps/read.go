// Package mps reads linear programs in the MPS format.
package mps

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
)

// ReadFile reads the MPS file at path.
func ReadFile(path string) (*ipcg.Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var r io.Reader = bufio.NewReader(file)
	if strings.HasSuffix(path, ".gz") {
		if r, err = gzip.NewReader(r); err != nil {
			return nil, err
		}
	}
	p, inf := &ipcg.Problem{}, math.Inf(1)
	rows, cols := map[string]int{}, map[string]int{}
	var ri, ci []int32
	var val []float64
	var section string
	var kinds []byte
	fixed, marked := false, false
	for s, line := bufio.NewScanner(r), 1; s.Scan(); line++ {
		t := s.Text()
		f := strings.Fields(t)
		if len(f) == 0 || t[0] == '*' {
			continue
		}
		if t[0] > ' ' {
			if section = f[0]; section == "NAME" && len(f) > 1 {
				p.Name = f[1]
			}
			continue
		}
		if fixed = fixed || section == "ROWS" && len(f) > 2; fixed {
			f, t = nil, t+strings.Repeat(" ", 61)
			for _, c := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
				if w := strings.TrimSpace(t[c[0]:c[1]]); w != "" {
					f = append(f, w)
				}
			}
		}
		switch section {
		case "OBJSENSE":
			p.Maximize = strings.HasPrefix(f[0], "MAX")
		case "ROWS":
			if f[0] == "N" {
				if rows[f[1]] = -2; p.ObjectiveName == "" {
					rows[f[1]], p.ObjectiveName = -1, f[1]
				}
				continue
			}
			lo, up := 0.0, 0.0
			if f[0] == "L" {
				lo = -inf
			} else if f[0] == "G" {
				up = inf
			}
			rows[f[1]], kinds = len(kinds), append(kinds, f[0][0])
			p.RowNames, p.RowLower, p.RowUpper = append(p.RowNames, f[1]), append(p.RowLower, lo), append(p.RowUpper, up)
		case "COLUMNS", "RHS", "RANGES":
			if marked = f[1] == "'MARKER'"; marked {
				return nil, fmt.Errorf("%s:%d: integer marker", path, line)
			}
			j, ok := cols[f[0]]
			if section == "COLUMNS" && !ok {
				j = len(p.Cost)
				cols[f[0]], p.ColNames, p.Cost = j, append(p.ColNames, strings.Clone(f[0])), append(p.Cost, 0)
				p.ColLower, p.ColUpper = append(p.ColLower, 0), append(p.ColUpper, inf)
			}
			for f = f[len(f)%2:]; len(f) > 0; f = f[2:] {
				i, ok := rows[f[0]]
				v, err := strconv.ParseFloat(f[1], 64)
				switch {
				case !ok || err != nil:
					return nil, fmt.Errorf("%s:%d: bad entry %v", path, line, f)
				case i == -1 && section == "COLUMNS":
					p.Cost[j] = v
				case i == -1 && section == "RHS":
					p.Constant = -v
				case i < 0:
				case section == "COLUMNS":
					if v != 0 {
						ri, ci, val = append(ri, int32(i)), append(ci, int32(j)), append(val, v)
					}
				case section == "RHS":
					p.RowLower[i] += v
					p.RowUpper[i] += v
				case kinds[i] == 'G' || kinds[i] == 'E' && v > 0:
					p.RowUpper[i] = p.RowLower[i] + math.Abs(v)
				default:
					p.RowLower[i] = p.RowUpper[i] - math.Abs(v)
				}
			}
		case "BOUNDS":
			v := 0.0
			if f[0] == "UP" || f[0] == "LO" || f[0] == "FX" || len(f) == 4 {
				if v, err = strconv.ParseFloat(f[len(f)-1], 64); err != nil {
					return nil, err
				}
				f = f[:len(f)-1]
			}
			j, ok := cols[f[len(f)-1]]
			if !ok {
				return nil, fmt.Errorf("%s:%d: unknown column", path, line)
			}
			switch f[0] {
			case "UP":
				if p.ColUpper[j] = v; v < 0 && p.ColLower[j] == 0 {
					p.ColLower[j] = -inf
				}
			case "LO":
				p.ColLower[j] = v
			case "FX":
				p.ColLower[j], p.ColUpper[j] = v, v
			case "FR":
				p.ColLower[j], p.ColUpper[j] = -inf, inf
			case "MI":
				p.ColLower[j] = -inf
			case "PL":
				p.ColUpper[j] = inf
			default:
				return nil, fmt.Errorf("%s:%d: bound type %s", path, line, f[0])
			}
		default:
			return nil, fmt.Errorf("%s:%d: section %s", path, line, section)
		}
	}
	p.A, err = csc.FromTriplets(len(kinds), len(p.Cost), ri, ci, val)
	return p, err
}
