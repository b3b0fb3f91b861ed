package bucket

import (
	"slices"
	"testing"
)

func TestItemsLeaveByKeyAndLatestFirst(t *testing.T) {
	var q Queue
	q.Reset(6, 4)
	for v, key := range []int32{2, 1, 2, 3, 1, 2} {
		q.Insert(int32(v), key)
	}
	q.Update(1, 1) // keeps its place
	q.Move(0, 2)
	q.Update(3, 0)
	if q.Remove(5); q.First(2) != 0 || q.Next(0) != 2 || q.Next(5) != 2 || q.First(3) != None {
		t.Errorf("the lists are wrong: %+v", q)
	}
	q.Remove(5)
	var order []int32
	for range 5 {
		order = append(order, q.Least())
		q.Remove(q.Least())
	}
	if want := []int32{3, 4, 1, 0, 2}; !slices.Equal(order, want) {
		t.Errorf("the order is %v, want %v", order, want)
	}
}
