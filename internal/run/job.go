package run

// A Call makes jobs of the methods of a T, where closures would be allocated.
type Call[T any] struct {
	receiver *T
	method   func(receiver *T, part, parts int)
	parts    int
}

// Run calls method for each part, as t.Run would.
func (c *Call[T]) Run(t *Team, receiver *T, method func(receiver *T, part, parts int), parts int) {
	if parts == 1 {
		method(receiver, 0, 1)
		return
	}
	*c = Call[T]{receiver, method, parts}
	t.Run(c, parts)
}

// Chain calls method for each part, as t.Chain would.
func (c *Call[T]) Chain(t *Team, receiver *T, method func(receiver *T, part, parts int), parts int) {
	*c = Call[T]{receiver, method, parts}
	t.Chain(c, parts)
}

// Do performs one part.
func (c *Call[T]) Do(part, _ int) { c.method(c.receiver, part, c.parts) }

// Stretch returns one of parts even stretches of 0 to n.
func Stretch(n, part, parts int) (lo, hi int) {
	return int(int64(n) * int64(part) / int64(parts)), int(int64(n) * int64(part+1) / int64(parts))
}
