package sweep

import "github.com/ipcg/ipcg/internal/run"

// Most entries of a basis factor lie in the rows or the columns of its dense
// end. These steps gather them in one wide stage, which threads can share.

const (
	// leastHead is the number of entries from which a head is worth a stage, if
	// they are at least a third of all.
	leastHead = 1 << 14
	// leastMoved is the number of entries that repays reading an unknown twice.
	leastMoved = 4
)

// postponeLeaves moves the unknowns that no other depends on to the last stage,
// and returns its number.
func (p *Planner) postponeLeaves() (last int32) {
	l, uses := &p.lines, p.next
	clear(uses)
	for _, j := range l.Idx {
		uses[j]++
	}
	for _, stage := range p.stage {
		last = max(last, stage)
	}
	for i, stage := range p.stage {
		if stage > 0 && uses[i] == 1 { // by its own line
			p.stage[i] = last
		}
	}
	return last
}

// splitHead moves the entries for unknowns of stage 0 out of the lines before
// the last stage, if there are enough. It lists the lines of the head in order.
func (p *Planner) splitHead(last int32) bool {
	l, h, moved := &p.lines, &p.head, p.next
	total := 0
	for i, stage := range p.stage {
		count := int32(0)
		if 0 < stage && stage < last {
			for _, j := range l.Idx[l.Ptr[i]:l.Ptr[i+1]] {
				count += 1 - min(p.stage[j], 1)
			}
		}
		if count < leastMoved {
			count = 0
		}
		moved[i], total = count, total+int(count+min(count, 1))
	}
	if total < max(leastHead, len(l.Idx)/3) {
		return false
	}
	h.Width, h.Ptr = l.Width, run.Zeroed(h.Ptr, len(l.Ptr))
	h.Idx, h.Val, p.order = run.Empty(h.Idx, total), run.Empty(h.Val, total), run.Empty(p.order, len(moved))
	from, kept := int32(0), int32(0)
	for i, count := range moved {
		if count > 0 {
			h.Idx, h.Val, p.order = append(h.Idx, int32(i)), append(h.Val, 1), append(p.order, int32(i))
		}
		for ; from < l.Ptr[i+1]; from++ {
			if j := l.Idx[from]; count > 0 && p.stage[j] == 0 {
				h.Idx, h.Val = append(h.Idx, j), append(h.Val, l.Val[from])
			} else {
				l.Idx[kept], l.Val[kept] = j, l.Val[from]
				kept++
			}
		}
		h.Ptr[i+1], l.Ptr[i+1] = int32(len(h.Idx)), kept
	}
	return true
}
