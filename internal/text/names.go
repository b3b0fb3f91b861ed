package text

import (
	"errors"
	"hash/maphash"
	"math"
	"math/bits"
	"sort"
)

// Names numbers names in order of arrival. It holds no pointer per name:
// the names lie end to end in one array, under a hash table with linear probing.
// The seed is random, so no input makes it slow; no result depends on it.
//
// A search in a large table misses the cache, so two kinds are avoided. A name
// that sorts after all others, as generated names do, is new without a search,
// and is hashed later in a batch. And FindNext tries a guess first.
type Names struct {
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

// Missing is the number of a name that is not in the table.
const Missing = -1

// NewNames returns an empty table.
func NewNames() Names { return Names{ends: []uint32{0}, seed: maphash.MakeSeed()} }

// Len returns the number of names.
func (t *Names) Len() int32 { return int32(len(t.ends) - 1) }

// Name returns name k, in the table's storage.
func (t *Names) Name(k int32) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

func (t *Names) hash(name []byte) uint32 { return uint32(maphash.Bytes(t.seed, name)) }

// Is reports whether there is a name numbered k, and it is this one.
func (t *Names) Is(k int32, name []byte) bool {
	return uint32(k) < uint32(t.Len()) && string(t.Name(k)) == string(name)
}

// Has reports whether the name is in the table.
func (t *Names) Has(name []byte) bool { return t.Find(name) != Missing }

// Find returns the number of name, or Missing.
func (t *Names) Find(name []byte) int32 {
	if t.hashed < t.Len() || t.slots == nil {
		t.hashPending()
	}
	hash := t.hash(name)
	for at := hash >> t.shift; ; at = (at + 1) & uint32(len(t.slots)-1) {
		if s := t.slots[at]; s.next == 0 || s.hash == hash && string(t.Name(s.next-1)) == string(name) {
			return s.next - 1
		}
	}
}

// A Cursor remembers the last two names that were found through it.
type Cursor struct{ last, stride int32 }

// FindNext is Find for names that tend to come at equal steps through the table.
func (t *Names) FindNext(c *Cursor, name []byte) int32 {
	k := c.last + c.stride
	if !t.Is(k, name) {
		if t.hashed == 0 && t.Len() > 0 && !sortsAfter(t.Name(c.last), name) {
			k = t.gallop(c.last, name)
		} else {
			k = t.Find(name)
		}
	}
	if k != Missing {
		c.last, c.stride = k, k-c.last
	}
	return k
}

// gallop looks for name from number k on, in a table that has never needed its
// slots and so is sorted.
func (t *Names) gallop(k int32, name []byte) int32 {
	rest, span := int(t.Len()-k), 1
	reaches := func(step int) bool { return !sortsAfter(name, t.Name(k+int32(step))) }
	for span < rest && !reaches(span) {
		span += min(span, rest-span)
	}
	k += int32(sort.Search(span, reaches))
	if t.Is(k, name) {
		return k
	}
	return Missing
}

// Add returns the number of name, and whether it is new.
func (t *Names) Add(name []byte) (k int32, added bool, err error) {
	if uint64(len(t.text))+uint64(len(name)) > math.MaxUint32 {
		return Missing, false, errors.New("the names take more than 4 GiB")
	}
	if t.Len() == 0 || sortsAfter(name, t.Name(t.greatest)) {
		t.greatest = t.Len()
	} else if k := t.Find(name); k != Missing {
		return k, false, nil
	}
	t.text = append(RoomFor(t.text, len(name)), name...)
	t.ends = Push(t.ends, uint32(len(t.text)))
	return t.Len() - 1, true, nil
}

func sortsAfter(a, b []byte) bool {
	return len(a) > len(b) || len(a) == len(b) && string(a) > string(b)
}

// hashPending enters the names that the slots do not hold yet.
func (t *Names) hashPending() {
	if int(t.Len()) >= len(t.slots)/2 {
		// The old slots are in order of hash, so this runs through both tables once.
		old, slotBits := t.slots, min(max(bits.Len32(uint32(t.Len()))+1, 8), 32)
		t.slots, t.shift = make([]slot, 1<<slotBits), uint8(32-slotBits)
		for _, s := range old {
			if s.next != 0 {
				t.place(s)
			}
		}
	}
	for ; t.hashed < t.Len(); t.hashed++ {
		t.place(slot{t.hash(t.Name(t.hashed)), t.hashed + 1})
	}
}

func (t *Names) place(s slot) {
	at := s.hash >> t.shift
	for t.slots[at].next != 0 {
		at = (at + 1) & uint32(len(t.slots)-1)
	}
	t.slots[at] = s
}

// Strings returns the names as parts of one string.
func (t *Names) Strings() []string {
	text, names := string(t.text), make([]string, t.Len())
	for k := range names {
		names[k] = text[t.ends[k]:t.ends[k+1]]
	}
	return names
}

// Reserve makes room for so many more names, of so many bytes in all.
func (t *Names) Reserve(names, bytes int) {
	t.ends, t.text = RoomFor(t.ends, names), RoomFor(t.text, bytes)
}

// Bytes returns the length of all names together.
func (t *Names) Bytes() int { return len(t.text) }
