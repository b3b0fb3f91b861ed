package presolve

import "github.com/ipcg/ipcg/internal/run"

// A queue is first in, first out, and holds each line at most once.
type queue struct {
	ring       []int32
	head, size int
}

func (q *queue) reset(lines int) { *q = queue{ring: run.Resize(q.ring, lines)} }

func (q *queue) push(k int32) {
	at := q.head + q.size
	if at >= len(q.ring) {
		at -= len(q.ring)
	}
	q.ring[at] = k
	q.size++
}

func (q *queue) pop() int32 {
	k := q.ring[q.head]
	q.head++
	if q.head == len(q.ring) {
		q.head = 0
	}
	q.size--
	return k
}
