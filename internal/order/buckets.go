package order

import "github.com/ipcg/ipcg/internal/buf"

// buckets is a priority queue of nodes with small keys. Among equal keys the
// latest arrival leaves first.
type buckets struct {
	head   []int32
	link   []bucketLink
	lowest int32 // no key is smaller
}

type bucketLink struct{ next, previous, key int32 }

// reset empties the queue, for nodes below n and keys below keys.
func (b *buckets) reset(n, keys int) {
	b.head = buf.Filled(b.head, keys, none)
	b.link = buf.Filled(b.link, n, bucketLink{key: none})
	b.lowest = int32(keys)
}

func (b *buckets) insert(v, key int32) {
	next := b.head[key]
	b.link[v] = bucketLink{next, none, key}
	if next != none {
		b.link[next].previous = v
	}
	b.head[key] = v
	b.lowest = min(b.lowest, key)
}

// remove takes v out if it is queued.
func (b *buckets) remove(v int32) {
	l := b.link[v]
	if l.key == none {
		return
	}
	b.link[v].key = none
	if l.next != none {
		b.link[l.next].previous = l.previous
	}
	if l.previous != none {
		b.link[l.previous].next = l.next
	} else {
		b.head[l.key] = l.next
	}
}

// update gives v the key, whether or not it is queued.
func (b *buckets) update(v, key int32) {
	if b.link[v].key != key {
		b.remove(v)
		b.insert(v, key)
	}
}

// first returns a node of least key. The queue must not be empty.
func (b *buckets) first() int32 {
	for b.head[b.lowest] == none {
		b.lowest++
	}
	return b.head[b.lowest]
}
