package asm

import "github.com/ipcg/ipcg/internal/run"

// lanes is the number of lines in a slice: one AVX-512 register, or two AVX2.
const lanes = 8

// A Sliced is a sparse matrix laid out for products on vector registers.
//
// The lines (rows) of an LP matrix are too short for a vector loop each, so
// lines of like length are grouped in slices of eight, and each lane of a
// register sums one line. A long or lonely line takes all lanes by itself.
//
// Outside the cache a product is as fast as it is small. So values are stored as
// float32 when that loses nothing, and in a large matrix as references to a table
// when few sets of eight recur, as with ±1 or a stencil. Indices that lie close
// together take 16 bits, and consecutive ones none.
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

	// code is a sequence of records: a header, the outputs that its kind calls for,
	// and for each step the lanes' indices into x, in its form. The values, in wide
	// or narrow, run parallel to the steps; so does coded, if it is not empty.
	code   []int32
	wide   []float64
	narrow []float32
	coded  []uint16 // into patterns
	parts  []cut    // where each part starts, and where the last ends

	patterns []float64 // in sets of eight
	slots    []uint16  // scratch of encodeValues
	isNarrow bool
	sorted   []int32 // scratch of sortByLength
}

type cut struct {
	code, val int
	beside    int // how many of the next parts lie in the same stage
}

// A header is steps<<stepShift + form + kind.
type header uint32

// The kinds of record.
const (
	kindRun     header = iota // eight lines with consecutive outputs; the first is stored
	kindScatter               // eight lines; eight outputs are stored
	kindSingle                // one line across the lanes; its output is stored
)

// The forms of a step.
const (
	formLong  header = iota << 2 // eight indices
	formShort                    // the least index, and eight offsets from it of 16 bits
	formRun                      // the first of eight consecutive indices
)

const stepShift = 4

func newHeader(steps int, kind header) int32 { return int32(header(steps)<<stepShift + kind) }

func (h header) kind() header { return h & 3 }
func (h header) form() header { return h & (3 << 2) }
func (h header) steps() int   { return int(h >> stepShift) }

// outputs is the number of them that are stored.
func (h header) outputs() int {
	if h.kind() == kindScatter {
		return lanes
	}
	return 1
}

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
	switch code := s.code[lo.code:hi.code]; {
	case len(s.coded) > 0:
		slicedCoded(dst, scale, x, code, s.coded[lo.val/lanes:hi.val/lanes], s.patterns)
	case s.isNarrow:
		slicedNarrow(dst, scale, x, code, s.narrow[lo.val:hi.val])
	default:
		slicedWide(dst, scale, x, code, s.wide[lo.val:hi.val])
	}
}

// slicedGo takes each step's values from the next of val, or if there are any
// coded, from where the next of those points in val.
func slicedGo[V float32 | float64](dst, scale, x []float64, code []int32, val []V, coded []uint16) {
	var expanded [lanes]int32
	for at := 0; len(code) > 0; {
		h := header(code[0])
		out := code[1 : 1+h.outputs()]
		code = code[1+len(out):]
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for range h.steps() {
			i, from := &expanded, at*lanes
			if h.form() == formLong {
				i, code = (*[lanes]int32)(code), code[lanes:]
			} else {
				code = expandStep(i, h.form(), code)
			}
			if len(coded) > 0 {
				from = int(coded[at])
			}
			v := (*[lanes]V)(val[from:])
			s0 += float64(v[0]) * x[i[0]]
			s1 += float64(v[1]) * x[i[1]]
			s2 += float64(v[2]) * x[i[2]]
			s3 += float64(v[3]) * x[i[3]]
			s4 += float64(v[4]) * x[i[4]]
			s5 += float64(v[5]) * x[i[5]]
			s6 += float64(v[6]) * x[i[6]]
			s7 += float64(v[7]) * x[i[7]]
			at++
		}
		sums := []float64{s0, s1, s2, s3, s4, s5, s6, s7}
		if h.kind() == kindSingle {
			sums = append(sums[:0], (s0+s4+(s2+s6))+(s1+s5+(s3+s7)))
		}
		for lane, sum := range sums {
			i := int(out[0]) + lane
			if h.kind() == kindScatter {
				i = int(out[lane])
			}
			if scale != nil {
				sum *= scale[i]
			}
			dst[i] = sum
		}
	}
}

// expandStep sets the indices of a step that is not long, and returns the code after it.
func expandStep(idx *[lanes]int32, form header, code []int32) []int32 {
	least := code[0]
	if form == formRun {
		*idx = [lanes]int32{least, least + 1, least + 2, least + 3, least + 4, least + 5, least + 6, least + 7}
		return code[1:]
	}
	for k, pair := range (*[lanes / 2]int32)(code[1:]) {
		idx[2*k], idx[2*k+1] = least+pair&shortSpan, least+pair>>16&shortSpan
	}
	return code[1+lanes/2:]
}
