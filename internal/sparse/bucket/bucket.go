// Package bucket is a priority queue of items with small keys. Each operation
// takes constant time, but for Least, and a reused Queue allocates nothing.
package bucket

import "github.com/ipcg/ipcg/internal/run"

// None stands for no item.
const None = -1

// A Queue keeps a list of items for each key, the latest arrival first.
type Queue struct {
	head   []int32
	link   []link
	lowest int32 // no key is smaller
}

type link struct{ next, previous, key int32 }

// Reset empties the queue, for items below n and keys below keys.
func (q *Queue) Reset(n, keys int) {
	q.head = run.Filled(q.head, keys, None)
	q.link = run.Filled(q.link, n, link{key: None})
	q.lowest = int32(keys)
}

// Insert adds v, which must not be queued.
func (q *Queue) Insert(v, key int32) {
	next := q.head[key]
	q.link[v] = link{next, None, key}
	if next != None {
		q.link[next].previous = v
	}
	q.head[key] = v
	q.lowest = min(q.lowest, key)
}

// Remove takes v out if it is queued.
func (q *Queue) Remove(v int32) {
	l := q.link[v]
	if l.key == None {
		return
	}
	q.link[v].key = None
	if l.next != None {
		q.link[l.next].previous = l.previous
	}
	if l.previous != None {
		q.link[l.previous].next = l.next
	} else {
		q.head[l.key] = l.next
	}
}

// Move makes v the first item with the key, whether or not it is queued.
func (q *Queue) Move(v, key int32) {
	q.Remove(v)
	q.Insert(v, key)
}

// Update is Move, unless v has the key already.
func (q *Queue) Update(v, key int32) {
	if q.link[v].key != key {
		q.Move(v, key)
	}
}

// First returns the first item with the key, or None.
func (q *Queue) First(key int32) int32 { return q.head[key] }

// Next returns the item after v, or None. v may have just been removed.
func (q *Queue) Next(v int32) int32 { return q.link[v].next }

// Least returns the first item of the least key. The queue must not be empty.
func (q *Queue) Least() int32 {
	for q.head[q.lowest] == None {
		q.lowest++
	}
	return q.head[q.lowest]
}
