package chol

// In a swept mesh the columns are alike and local, so plain loops over them run
// without a mispredicted branch or a missed prefetch, and need no layout. Each
// unknown often depends on the one before it, which they keep in a register.

// solve sets x = (L·D·Lᵀ)⁻¹·x.
func (s *sparseColumns) solve(x []float64) {
	s.forward(x)
	s.backward(x)
}

// unscale makes it the factor of the matrix before scaling, which saves a solve two passes.
func (s *sparseColumns) unscale(scale []float64) {
	for j, own := range scale {
		s.inverse[j] *= own * own
		for at := s.ptr[j]; at < s.ptr[j+1]; at++ {
			if s.val[at] != 0 { // as it is in a zero row
				s.val[at] *= own / scale[s.rows[at]]
			}
		}
	}
}

// forward sets x = L⁻¹·x.
func (s *sparseColumns) forward(x []float64) {
	rows, val, at, carry := s.rows, s.val[:len(s.rows)], 0, 0.0
	for j, end := range s.ptr[1:][:len(x)] {
		v := x[j] - carry
		x[j], carry = v, 0
		if at < int(end) && int(rows[at]) == j+1 {
			carry = val[at] * v
			at++
		}
		for ; at+2 <= int(end); at += 2 {
			i, l := (*[2]int32)(rows[at:at+2]), (*[2]float64)(val[at:at+2])
			x[i[0]] -= l[0] * v
			x[i[1]] -= l[1] * v
		}
		if at < int(end) {
			x[rows[at]] -= val[at] * v
			at++
		}
	}
}

// backward sets x = L⁻ᵀ·D⁻¹·x.
func (s *sparseColumns) backward(x []float64) {
	rows, val, end, next := s.rows, s.val[:len(s.rows)], len(s.rows), 0.0
	ptr, inverse := s.ptr[:len(x)], s.inverse[:len(x)]
	for j := len(x) - 1; j >= 0; j-- {
		v, at, near := x[j]*inverse[j], int(ptr[j]), 0.0
		if at < end && int(rows[at]) == j+1 {
			near = val[at] * next
			at++
		}
		for ; at+2 <= end; at += 2 {
			i, l := (*[2]int32)(rows[at:at+2]), (*[2]float64)(val[at:at+2])
			v -= l[0]*x[i[0]] + l[1]*x[i[1]]
		}
		if at < end {
			v -= val[at] * x[rows[at]]
		}
		next, end = v-near, int(ptr[j])
		x[j] = next
	}
}
