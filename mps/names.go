package mps

import (
	"errors"
	"hash/maphash"
	"math"
	"math/bits"
	"sort"
)

// A nameTable numbers names in order of arrival. It holds no pointer per name:
// the names lie end to end in one array, under a hash table with linear probing.
// The seed is random, so no input makes it slow; no result depends on it.
//
// A search in a large table misses the cache, so two kinds are avoided. A name
// that sorts after all others, as generated names do, is new without a search,
// and is hashed later in a batch. And findNext tries a guess first.
type nameTable struct {
	text     []byte
	ends     []uint32 // name k is text[ends[k]:ends[k+1]]
	greatest int32    // the last name in order of length, then bytes

	slots  []slot // at most half full
	hashed int32  // how many names the slots hold
	shift  uint8  // a search starts at hash >> shift
	seed   maphash.Seed
}

type slot struct {
	hash uint32
	next int32 // the name's number plus one; 0 in an empty slot
}

// missing is the number of a name that is not in the table.
const missing = -1

func newNameTable() nameTable { return nameTable{ends: []uint32{0}, seed: maphash.MakeSeed()} }

func (t *nameTable) len() int32 { return int32(len(t.ends) - 1) }

func (t *nameTable) name(k int32) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

func (t *nameTable) hash(name []byte) uint32 { return uint32(maphash.Bytes(t.seed, name)) }

// is reports whether there is a name numbered k, and it is this one.
func (t *nameTable) is(k int32, name []byte) bool {
	return uint32(k) < uint32(t.len()) && string(t.name(k)) == string(name)
}

func (t *nameTable) has(name []byte) bool { return t.find(name) != missing }

// find returns the number of name, or missing.
func (t *nameTable) find(name []byte) int32 {
	if t.hashed < t.len() || t.slots == nil {
		t.hashPending()
	}
	hash := t.hash(name)
	for at := hash >> t.shift; ; at = (at + 1) & uint32(len(t.slots)-1) {
		if s := t.slots[at]; s.next == 0 || s.hash == hash && string(t.name(s.next-1)) == string(name) {
			return s.next - 1
		}
	}
}

// A cursor remembers the last two names that were found through it.
type cursor struct{ last, stride int32 }

// findNext is find for names that tend to come at equal steps through the table.
func (t *nameTable) findNext(c *cursor, name []byte) int32 {
	k := c.last + c.stride
	if !t.is(k, name) {
		if t.hashed == 0 && t.len() > 0 && !sortsAfter(t.name(c.last), name) {
			k = t.gallop(c.last, name)
		} else {
			k = t.find(name)
		}
	}
	if k != missing {
		c.last, c.stride = k, k-c.last
	}
	return k
}

// gallop looks for name from number k on, in a table that has never needed its
// slots and so is sorted.
func (t *nameTable) gallop(k int32, name []byte) int32 {
	rest, span := int(t.len()-k), 1
	reaches := func(step int) bool { return !sortsAfter(name, t.name(k+int32(step))) }
	for span < rest && !reaches(span) {
		span += min(span, rest-span)
	}
	k += int32(sort.Search(span, reaches))
	if t.is(k, name) {
		return k
	}
	return missing
}

// add returns the number of name, and whether it is new.
func (t *nameTable) add(name []byte) (k int32, added bool, err error) {
	if uint64(len(t.text))+uint64(len(name)) > math.MaxUint32 {
		return missing, false, errors.New("the names take more than 4 GiB")
	}
	if t.len() == 0 || sortsAfter(name, t.name(t.greatest)) {
		t.greatest = t.len()
	} else if k := t.find(name); k != missing {
		return k, false, nil
	}
	t.text = append(roomFor(t.text, len(name)), name...)
	t.ends = push(t.ends, uint32(len(t.text)))
	return t.len() - 1, true, nil
}

func sortsAfter(a, b []byte) bool {
	return len(a) > len(b) || len(a) == len(b) && string(a) > string(b)
}

// hashPending enters the names that the slots do not hold yet.
func (t *nameTable) hashPending() {
	if int(t.len()) >= len(t.slots)/2 {
		// The old slots are in order of hash, so this runs through both tables once.
		old, slotBits := t.slots, min(max(bits.Len32(uint32(t.len()))+1, 8), 32)
		t.slots, t.shift = make([]slot, 1<<slotBits), uint8(32-slotBits)
		for _, s := range old {
			if s.next != 0 {
				t.place(s)
			}
		}
	}
	for ; t.hashed < t.len(); t.hashed++ {
		t.place(slot{t.hash(t.name(t.hashed)), t.hashed + 1})
	}
}

func (t *nameTable) place(s slot) {
	at := s.hash >> t.shift
	for t.slots[at].next != 0 {
		at = (at + 1) & uint32(len(t.slots)-1)
	}
	t.slots[at] = s
}

// strings returns the names as parts of one string.
func (t *nameTable) strings() []string {
	text, names := string(t.text), make([]string, t.len())
	for k := range names {
		names[k] = text[t.ends[k]:t.ends[k+1]]
	}
	return names
}
