package text

import (
	"errors"
	"hash/maphash"
	"math"
	"math/bits"
	"strings"
)

// Names numbers names in order of arrival. The zero value is empty, and must not be
// copied once used. It holds no pointer per name: the names lie end to end in one
// string, under a hash table with linear probing. The seed is random, so no input
// makes it slow; no result depends on it.
//
// A search in a large table misses the cache, so two kinds are avoided. A name
// that sorts after all others, as generated names do, is new without a search,
// and is hashed later in a batch. And FindNext tries a guess first.
type Names struct {
	text     strings.Builder
	ends     []uint32 // of each name in text
	greatest int32    // the last name in order of length, then bytes

	// The slots are at most half full. In the bits of mask, one that is not 0 holds a
	// name's number plus one, and in the others those of the name's hash.
	slots  []uint32
	mask   uint32
	hashed int32 // how many names the slots hold
}

var seed = maphash.MakeSeed()

// Missing is the number of a name that is not in the table.
const Missing = -1

// Len returns the number of names.
func (t *Names) Len() int32 { return int32(len(t.ends)) }

// Name returns name k.
func (t *Names) Name(k int32) string {
	if k == 0 {
		return t.text.String()[:t.ends[0]]
	}
	return t.text.String()[t.ends[k-1]:t.ends[k]]
}

// Is reports whether there is a name numbered k, and it is this one.
func (t *Names) Is(k int32, name []byte) bool {
	return uint32(k) < uint32(t.Len()) && t.Name(k) == string(name)
}

// Has reports whether the name is in the table.
func (t *Names) Has(name []byte) bool { return t.Find(name) != Missing }

// Find returns the number of name, or Missing.
func (t *Names) Find(name []byte) int32 {
	if t.hashed < t.Len() || t.slots == nil {
		t.hashPending()
	}
	hash := uint32(maphash.Bytes(seed, name))
	for at := hash & t.mask; ; at = (at + 1) & t.mask {
		s := t.slots[at]
		if k := int32(s&t.mask) - 1; s == 0 || (s^hash)&^t.mask == 0 && t.Name(k) == string(name) {
			return k
		}
	}
}

// A Cursor remembers the last two names that were found through it.
type Cursor struct{ last, stride int32 }

// FindNext is Find for names that tend to come at equal steps through the table.
func (t *Names) FindNext(c *Cursor, name []byte) int32 {
	k := c.last + c.stride
	if !t.Is(k, name) {
		k = t.Find(name)
	}
	if k != Missing {
		c.last, c.stride = k, k-c.last
	}
	return k
}

// Add returns the number of name, and whether it is new.
func (t *Names) Add(name []byte) (k int32, added bool, err error) {
	if uint64(t.text.Len())+uint64(len(name)) > math.MaxUint32 {
		return Missing, false, errors.New("the names take more than 4 GiB")
	}
	if t.Len() == 0 || sortsAfter(name, t.Name(t.greatest)) {
		t.greatest = t.Len()
	} else if k := t.Find(name); k != Missing {
		return k, false, nil
	}
	t.text.Grow(len(name)) // which doubles, where Write would add a quarter
	t.text.Write(name)
	t.ends = Push(t.ends, uint32(t.text.Len()))
	return t.Len() - 1, true, nil
}

func sortsAfter(a []byte, b string) bool {
	return len(a) > len(b) || len(a) == len(b) && string(a) > b
}

// hashPending enters the names that the slots do not hold yet.
func (t *Names) hashPending() {
	if int(t.Len()) >= len(t.slots)/2 {
		t.slots = make([]uint32, 2<<bits.Len32(uint32(max(t.Len(), 127))))
		t.mask, t.hashed = uint32(len(t.slots)-1), 0
	}
	for ; t.hashed < t.Len(); t.hashed++ {
		hash := uint32(maphash.String(seed, t.Name(t.hashed)))
		at := hash & t.mask
		for t.slots[at] != 0 {
			at = (at + 1) & t.mask
		}
		t.slots[at] = hash&^t.mask | uint32(t.hashed+1)
	}
}

// Strings returns the names as parts of one string.
func (t *Names) Strings() []string {
	names := make([]string, t.Len())
	for k := range t.Len() {
		names[k] = t.Name(k)
	}
	return names
}

// Reserve makes room for so many more names, as long as those so far.
func (t *Names) Reserve(names int) {
	const longest = 64 // of a guess that is worth the address space
	t.text.Grow(names * min(t.text.Len()/max(len(t.ends), 1)+1, longest))
	t.ends = RoomFor(t.ends, names)
}
