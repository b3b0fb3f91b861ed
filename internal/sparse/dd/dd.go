// Package dd adds up numbers and their products in double-double arithmetic,
// which keeps about 32 digits. Nothing is allocated.
package dd

import "math"

// Epsilon is the distance from 1 to the next float64.
const Epsilon = 0x1p-52

// A Sum is the unrounded value Hi + Lo. The zero Sum is 0. Once a term is
// infinite, the Sum is NaN.
type Sum struct{ Hi, Lo float64 }

// Plus returns s + v, by Knuth's error-free addition.
func (s Sum) Plus(v float64) Sum {
	hi := s.Hi + v
	part := hi - s.Hi
	return Sum{hi, s.Lo + ((s.Hi - (hi - part)) + (v - part))}
}

// PlusProduct returns s + a·b.
func (s Sum) PlusProduct(a, b float64) Sum {
	p := float64(a * b) // the conversion forbids a fused multiply-add
	s.Lo += math.FMA(a, b, -p)
	return s.Plus(p)
}

// Normal returns the same value, with Hi the float64 nearest to it.
func (s Sum) Normal() Sum { return Sum{Hi: s.Hi}.Plus(s.Lo) }

// Value returns s rounded to a float64.
func (s Sum) Value() float64 { return s.Hi + s.Lo }

// Minus returns s − v rounded to a float64. v may be infinite.
func (s Sum) Minus(v float64) float64 { return (s.Hi - v) + s.Lo }
