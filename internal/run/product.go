package run

// A Product is a matrix whose product with a vector can be done in parts, as
// that of an asm.Sliced can.
type Product interface {
	Parts() int
	Independent(part int) int
	MulVec(dst, scale, x []float64)
	MulPart(dst, scale, x []float64, part int)
}

// partCost is the work of a part of a Product.
const partCost = 4096 * PackedEntryCost

// A Multiplier shares products and passes over vectors among a team. Each line is
// summed in the same order however it is shared. It serves one goroutine at a
// time; a nil Team is serial. Callers check the lengths, since a panic on a helper
// could not be recovered.
type Multiplier struct {
	Team *Team

	// The job in progress.
	call          Call[Multiplier]
	matrix        Product
	first         int
	from          []int32
	dst, scale, x []float64
	times         float64
	binary        func(dst, x, y []float64)
	update        func(y []float64, a float64, x []float64)
}

// Multiply is matrix.MulVec.
func (m *Multiplier) Multiply(matrix Product, dst, scale, x []float64) {
	if m.Team.Size() == 1 {
		matrix.MulVec(dst, scale, x)
		return
	}
	m.matrix, m.dst, m.scale, m.x = matrix, dst, scale, x
	for m.first = 0; m.first < matrix.Parts(); {
		parts := matrix.Independent(m.first)
		m.call.Range(m.Team, m, (*Multiplier).multiply, parts, partCost*float64(parts))
		m.first += parts
	}
}

func (m *Multiplier) multiply(lo, hi int) {
	for part := lo; part < hi; part++ {
		m.matrix.MulPart(m.dst, m.scale, m.x, m.first+part)
	}
}

// Permute sets dst[k] = x[from[k]].
func (m *Multiplier) Permute(dst, x []float64, from []int32) {
	m.dst, m.x, m.from = dst[:len(from)], x, from
	m.pass(func(m *Multiplier, lo, hi int) {
		dst, x := m.dst[lo:hi], m.x
		for k, i := range m.from[lo:hi] {
			dst[k] = x[i]
		}
	})
}

// Map is kernel(dst, x, y), for a kernel that works element by element.
func (m *Multiplier) Map(kernel func(dst, x, y []float64), dst, x, y []float64) {
	m.binary, m.dst, m.x, m.scale = kernel, dst, x, y
	m.pass(func(m *Multiplier, lo, hi int) { m.binary(m.dst[lo:hi], m.x[lo:hi], m.scale[lo:hi]) })
}

// Update is the same for kernel(y, a, x).
func (m *Multiplier) Update(kernel func(y []float64, a float64, x []float64), y []float64, a float64, x []float64) {
	m.update, m.dst, m.times, m.x = kernel, y, a, x
	m.pass(func(m *Multiplier, lo, hi int) { m.update(m.dst[lo:hi], m.times, m.x[lo:hi]) })
}

func (m *Multiplier) pass(stretch func(m *Multiplier, lo, hi int)) {
	m.call.Range(m.Team, m, stretch, len(m.dst), MoveCost*float64(len(m.dst)))
}
