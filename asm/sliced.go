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
// Outside the cache a product is as fast as it is small. So in a large matrix, eight
// consecutive indices are stored as their first, and the values as references to a
// table when few sets of eight recur. Both suit a stencil.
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
	// and for each step the lanes' indices into x. The values run parallel to the
	// steps; so does coded, if it is not empty.
	code  []int32
	val   []float64
	coded []uint16 // into patterns
	parts []cut    // where each part starts, and where the last ends

	patterns []float64 // in sets of eight
	slots    []uint16  // scratch of encodeValues
	sorted   []int32   // scratch of SortByLength
}

type cut struct {
	code, val int
	beside    int // how many of the next parts lie in the same stage
}

// A header is steps<<stepShift + kind, and perhaps consecutive.
type header uint32

// The kinds of record.
const (
	kindRun     header = iota // eight lines with consecutive outputs; the first is stored
	kindScatter               // eight lines; eight outputs are stored
	kindSingle                // one line across the lanes; its output is stored
)

// consecutive marks a record whose steps store only the first of their eight indices.
const consecutive header = 4

const stepShift = 3

func newHeader(steps int, kind header) int32 { return int32(header(steps)<<stepShift + kind) }

func (h header) kind() header { return h & 3 }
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
	if code := s.code[lo.code:hi.code]; len(s.coded) > 0 {
		slicedCoded(dst, scale, x, code, s.coded[lo.val/lanes:hi.val/lanes], s.patterns)
	} else {
		slicedPlain(dst, scale, x, code, s.val[lo.val:hi.val])
	}
}

// slicedGo takes each step's values from the next of val, or if there are any
// coded, from where the next of those points in val.
func slicedGo(dst, scale, x []float64, code []int32, val []float64, coded []uint16) {
	var expanded [lanes]int32
	for at := 0; len(code) > 0; {
		h := header(code[0])
		out := code[1 : 1+h.outputs()]
		code = code[1+len(out):]
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for range h.steps() {
			i, from := &expanded, at*lanes
			if h&consecutive == 0 {
				i, code = (*[lanes]int32)(code), code[lanes:]
			} else {
				expanded, code = eightFrom(code[0]), code[1:]
			}
			if len(coded) > 0 {
				from = int(coded[at])
			}
			v := (*[lanes]float64)(val[from:])
			s0 += v[0] * x[i[0]]
			s1 += v[1] * x[i[1]]
			s2 += v[2] * x[i[2]]
			s3 += v[3] * x[i[3]]
			s4 += v[4] * x[i[4]]
			s5 += v[5] * x[i[5]]
			s6 += v[6] * x[i[6]]
			s7 += v[7] * x[i[7]]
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

func eightFrom(i int32) [lanes]int32 {
	return [lanes]int32{i, i + 1, i + 2, i + 3, i + 4, i + 5, i + 6, i + 7}
}
