package asm

import "github.com/ipcg/ipcg/internal/run"

// lanes is the number of lines in a slice: one AVX-512 register, or two AVX2.
const lanes = 8

// A Sliced is a sparse matrix laid out for products on vector registers.
//
// The lines (rows) of an LP matrix are too short for a vector loop each, so
// lines of like length are grouped in slices of eight, and each lane of a
// register sums one line. A long or lonely line takes all lanes by itself.
// Values are stored as float32 when that loses nothing, as for ±1.
//
// The zero Sliced is an empty matrix. Packing reuses its storage, so a copy of a
// Sliced is good only until the original is packed again; its products then panic.
type Sliced struct {
	*layout
	version uint64 // of the layout, when it was packed
}

// A layout is all that the assembly trusts. It stays in one piece, so that no
// copy of a Sliced can pair old lengths with new indices.
type layout struct {
	owner          *Sliced // which alone may pack it again
	packed         uint64  // how often
	outputs, width int

	// code is a sequence of records: a header (steps<<kindBits + kind), the
	// outputs that the kind calls for, and steps×lanes indices into x.
	// The values, in wide or narrow, run parallel to those indices.
	code   []int32
	wide   []float64
	narrow []float32
	parts  []cut // where each part starts, and where the last ends

	isNarrow bool
	sorted   []int32 // scratch of sortByLength
}

type cut struct {
	code, val int
	beside    int // how many of the next parts lie in the same stage
}

// The kinds of record.
const (
	kindRun     = iota // eight lines with consecutive outputs; the first is stored
	kindScatter        // eight lines; eight outputs are stored
	kindSingle         // one line across the lanes; its output is stored

	kindBits = 2
)

// Parts returns the number of parts, each of some thousands of entries, in
// which a product can be done.
func (s *Sliced) Parts() int {
	if s.layout == nil {
		return 0
	}
	if s.version != s.packed {
		panic(run.Misfit("asm: a copy of a packed matrix is used after the original was packed again"))
	}
	return max(len(s.parts)-1, 0)
}

// MulVec sets dst[i] = scale[i]·Σ val·x[idx] for each packed line i, and
// leaves the rest of dst alone. A nil scale stands for ones. dst may be x if
// the matrix was packed in stages.
func (s *Sliced) MulVec(dst, scale, x []float64) {
	for part := range s.Parts() {
		s.MulPart(dst, scale, x, part)
	}
}

// Independent returns how many parts from this one on, at least 1, may be done
// in any order once the earlier ones are. Without stages, all may.
func (s *Sliced) Independent(part int) int { return 1 + s.parts[part].beside }

// MulPart does one part of MulVec. Parts write different elements of dst.
func (s *Sliced) MulPart(dst, scale, x []float64, part int) {
	mustMatch(part < s.Parts() && len(dst) == s.outputs && len(x) == s.width && (scale == nil || len(scale) == len(dst)))
	lo, hi := s.parts[part], s.parts[part+1]
	if s.isNarrow {
		slicedNarrow(dst, scale, x, s.code[lo.code:hi.code], s.narrow[lo.val:hi.val])
	} else {
		slicedWide(dst, scale, x, s.code[lo.code:hi.code], s.wide[lo.val:hi.val])
	}
}

func slicedGo[V float32 | float64](dst, scale, x []float64, code []int32, val []V) {
	for len(code) > 0 {
		kind, steps := code[0]&(1<<kindBits-1), code[0]>>kindBits
		out := code[1:2]
		if kind == kindScatter {
			out = code[1 : 1+lanes]
		}
		code = code[1+len(out):]
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for range steps {
			i, v := (*[lanes]int32)(code), (*[lanes]V)(val)
			s0 += float64(v[0]) * x[i[0]]
			s1 += float64(v[1]) * x[i[1]]
			s2 += float64(v[2]) * x[i[2]]
			s3 += float64(v[3]) * x[i[3]]
			s4 += float64(v[4]) * x[i[4]]
			s5 += float64(v[5]) * x[i[5]]
			s6 += float64(v[6]) * x[i[6]]
			s7 += float64(v[7]) * x[i[7]]
			code, val = code[lanes:], val[lanes:]
		}
		sums := []float64{s0, s1, s2, s3, s4, s5, s6, s7}
		if kind == kindSingle {
			sums = append(sums[:0], (s0+s4+(s2+s6))+(s1+s5+(s3+s7)))
		}
		for lane, sum := range sums {
			i := int(out[0]) + lane
			if kind == kindScatter {
				i = int(out[lane])
			}
			if scale != nil {
				sum *= scale[i]
			}
			dst[i] = sum
		}
	}
}
