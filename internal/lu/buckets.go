package lu

import "github.com/ipcg/ipcg/internal/buf"

// none ends a linked list.
const none = -1

// buckets links rows, or columns, by their counts.
type buckets struct {
	// Item k is node k, and the head of a count is node items+count. A node
	// outside all lists has no previous one.
	next, previous []int32
	items          int32
}

func (b *buckets) reset(items, largestCount int) {
	b.items = int32(items)
	b.next, b.previous = buf.Filled(b.next, items+largestCount+1, none), buf.Filled(b.previous, items, none)
}

func (b *buckets) first(count int32) int32 { return b.next[b.items+count] }

func (b *buckets) remove(k int32) {
	before, after := b.previous[k], b.next[k]
	if before == none {
		return
	}
	b.next[before], b.previous[k] = after, none
	if after != none {
		b.previous[after] = before
	}
}

// move files k under count.
func (b *buckets) move(k, count int32) {
	b.remove(k)
	head := b.items + count
	after := b.next[head]
	b.next[head], b.next[k], b.previous[k] = k, after, head
	if after != none {
		b.previous[after] = k
	}
}
