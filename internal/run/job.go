package run

// A Call makes jobs of the methods of a T, where closures would be allocated.
type Call[T any] struct {
	receiver *T
	method   func(receiver *T, part, parts int)
	stretch  func(receiver *T, lo, hi int) // if there is no method
	n, parts int
}

// Run calls method for each part, as t.Run would.
func (c *Call[T]) Run(t *Team, receiver *T, method func(receiver *T, part, parts int), parts int) {
	if parts == 1 {
		method(receiver, 0, 1)
		return
	}
	*c = Call[T]{receiver: receiver, method: method, parts: parts}
	t.Run(c, parts)
}

// Chain calls method for each part, as t.Chain would.
func (c *Call[T]) Chain(t *Team, receiver *T, method func(receiver *T, part, parts int), parts int) {
	*c = Call[T]{receiver: receiver, method: method, parts: parts}
	t.Chain(c, parts)
}

// Range calls stretch on consecutive stretches of 0 to n, as many as so much work is
// worth sharing in. Their number varies, so no result may depend on it: to add up a
// sum, let n count blocks of a fixed size, and add their sums in order.
func (c *Call[T]) Range(t *Team, receiver *T, stretch func(receiver *T, lo, hi int), n int, work float64) {
	parts := min(t.Parts(work), n)
	if parts <= 1 {
		stretch(receiver, 0, n)
		return
	}
	*c = Call[T]{receiver: receiver, stretch: stretch, n: n, parts: parts}
	t.Run(c, parts)
}

// Do performs one part.
func (c *Call[T]) Do(part, _ int) {
	if c.method != nil {
		c.method(c.receiver, part, c.parts)
		return
	}
	lo, hi := Stretch(c.n, part, c.parts)
	c.stretch(c.receiver, lo, hi)
}

// Stretch returns one of parts even stretches of 0 to n.
func Stretch(n, part, parts int) (lo, hi int) {
	return int(int64(n) * int64(part) / int64(parts)), int(int64(n) * int64(part+1) / int64(parts))
}
