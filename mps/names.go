package mps

import (
	"errors"
	"hash/maphash"
	"math"
)

// A nameTable numbers names in order of arrival. It holds no pointer per name:
// the names lie end to end in one array, under a hash table with linear probing.
// The seed is random, so no input makes it slow; no result depends on it.
type nameTable struct {
	text  []byte
	ends  []uint32 // name k is text[ends[k]:ends[k+1]]
	slots []slot   // at most half full
	shift uint8    // a search starts at hash >> shift
	seed  maphash.Seed
}

type slot struct {
	hash uint32
	next int32 // the name's number plus one; 0 in an empty slot
}

// missing is the number of a name that is not in the table.
const missing = -1

func newNameTable() nameTable {
	const slotBits = 8
	return nameTable{
		ends:  make([]uint32, 1, 1<<slotBits),
		slots: make([]slot, 1<<slotBits),
		shift: 32 - slotBits,
		seed:  maphash.MakeSeed(),
	}
}

func (t *nameTable) len() int { return len(t.ends) - 1 }

func (t *nameTable) name(k int32) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

// is reports whether there is a name numbered k, and it is this one.
func (t *nameTable) is(k int32, name []byte) bool {
	return uint(k) < uint(t.len()) && string(t.name(k)) == string(name)
}

// search returns the slot that holds name, or the empty one where it belongs.
func (t *nameTable) search(name []byte) (s *slot, hash uint32) {
	hash = uint32(maphash.Bytes(t.seed, name))
	for at := hash >> t.shift; ; at = (at + 1) & uint32(len(t.slots)-1) {
		s = &t.slots[at]
		if s.next == 0 || s.hash == hash && string(t.name(s.next-1)) == string(name) {
			return s, hash
		}
	}
}

// find returns the number of name, or missing.
func (t *nameTable) find(name []byte) int32 {
	s, _ := t.search(name)
	return s.next - 1
}

func (t *nameTable) has(name []byte) bool { return t.find(name) != missing }

// add returns the number of name, and whether it is new.
func (t *nameTable) add(name []byte) (k int32, added bool, err error) {
	s, hash := t.search(name)
	if s.next != 0 {
		return s.next - 1, false, nil
	}
	if uint64(len(t.text))+uint64(len(name)) > math.MaxUint32 {
		return missing, false, errors.New("the names take more than 4 GiB")
	}
	t.text = append(roomFor(t.text, len(name)), name...)
	t.ends = push(t.ends, uint32(len(t.text)))
	*s = slot{hash, int32(t.len())}
	if t.len() > len(t.slots)/2 {
		t.double()
	}
	return int32(t.len() - 1), true, nil
}

// double doubles the slots. They are in order of hash, so it runs through both
// tables from start to end.
func (t *nameTable) double() {
	old := t.slots
	t.slots, t.shift = make([]slot, 2*len(old)), t.shift-1
	for _, s := range old {
		if s.next == 0 {
			continue
		}
		at := s.hash >> t.shift
		for t.slots[at].next != 0 {
			at = (at + 1) & uint32(len(t.slots)-1)
		}
		t.slots[at] = s
	}
}

// strings returns the names as parts of one string.
func (t *nameTable) strings() []string {
	text, names := string(t.text), make([]string, t.len())
	for k := range names {
		names[k] = text[t.ends[k]:t.ends[k+1]]
	}
	return names
}

// roomFor returns s with capacity for n more elements. It doubles where append
// would add a quarter and clear the rest: that copies less, and capacity that is
// never touched costs no memory.
func roomFor[T any](s []T, n int) []T {
	if n += len(s); n > cap(s) {
		return append(make([]T, 0, max(n, 2*cap(s), 64)), s...)
	}
	return s
}

func push[T any](s []T, v T) []T { return append(roomFor(s, 1), v) }
