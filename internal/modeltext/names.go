package modeltext

import (
	"encoding/binary"
	"fmt"
	"hash/maphash"
	"math/bits"
	"strings"
)

// Names numbers the names of a file's rows or columns. Their text is packed into large blocks,
// and they are found through an open-addressed table in which a name of up to eight bytes is its
// own key, so that most searches touch one cache line.
type Names struct {
	list    List[string]
	block   strings.Builder
	bytes   int
	slots   []slot
	indexed int // how many of the names are in slots
	seed    maphash.Seed
	salt    uint64
}

type slot struct {
	key    uint64
	number int32 // one more than the name's number; 0 in an empty slot
	length int32
}

const (
	keyBytes     = 8
	minBlockSize = 2 << 10
	maxBlockSize = 64 << 10
)

// Len returns the number of names.
func (n *Names) Len() int { return n.list.Len() }

// At returns name k.
func (n *Names) At(k int) string { return *n.list.At(k) }

// Take returns all the names, and empties n.
func (n *Names) Take() []string {
	n.slots = nil
	all := n.list.Take()
	*n = Names{}
	return all
}

// Add appends a name, which Find sees after the next Index. An error names the limit passed.
func (n *Names) Add(name []byte) error {
	switch n.bytes += len(name); {
	case len(name) > MaxNameBytes:
		return fmt.Errorf("the name %s passes the limit of %d bytes", Quote(name), MaxNameBytes)
	case n.Len() == MaxNames:
		return fmt.Errorf("the model passes the limit of %d rows or columns", MaxNames)
	case n.bytes > MaxNameText:
		return fmt.Errorf("the names pass the limit of %d MiB in all", MaxNameText>>20)
	}
	if n.block.Cap()-n.block.Len() < len(name) {
		n.block.Reset()
		n.block.Grow(min(max(n.bytes, minBlockSize), maxBlockSize))
	}
	n.block.Write(name)
	n.list.Push(n.block.String()[n.block.Len()-len(name):])
	return nil
}

// Index makes the names added so far findable, and returns the first of them that repeats an
// earlier one, or -1. Empty names are left out. Many at a time are cheaper than one by one,
// since their cache misses overlap.
func (n *Names) Index() (repeated int) {
	if 3*n.Len() >= 2*len(n.slots) {
		n.grow()
	}
	repeated = -1
	var batch [32]slot
	for n.indexed < n.Len() {
		count := min(len(batch), n.Len()-n.indexed)
		for k := range count {
			name := n.At(n.indexed + k)
			batch[k] = slot{n.stringKey(name), int32(n.indexed + k + 1), int32(len(name))}
		}
		for _, s := range batch[:count] {
			if s.length > 0 && !n.insert(s) && repeated < 0 {
				repeated = int(s.number) - 1
			}
		}
		n.indexed += count
	}
	return repeated
}

func (n *Names) grow() {
	old := n.slots
	if old == nil {
		n.seed = maphash.MakeSeed()
		n.salt = maphash.String(n.seed, "salt")
	}
	n.slots = make([]slot, max(2*n.Len(), 2*len(old), 16))
	// Writing first spares each fresh page a second fault after the read that probes it.
	clear(n.slots)
	for _, s := range old {
		if s.number != 0 {
			n.insert(s)
		}
	}
}

func (n *Names) insert(s slot) bool {
	for at := n.home(s.key); ; at = n.after(at) {
		switch held := &n.slots[at]; {
		case held.number == 0:
			*held = s
			return true
		case held.key == s.key && n.At(int(held.number)-1) == n.At(int(s.number)-1):
			return false
		}
	}
}

// Find returns the number of a name, or -1.
func (n *Names) Find(name []byte) int {
	if len(n.slots) == 0 {
		return -1
	}
	var key uint64
	switch {
	case len(name) > keyBytes:
		key = maphash.Bytes(n.seed, name)
	case cap(name) >= keyBytes:
		key = binary.LittleEndian.Uint64(name[:keyBytes]) & (1<<(8*uint(len(name))) - 1)
	default:
		key = n.stringKey(string(name))
	}
	for at := n.home(key); ; at = n.after(at) {
		s := n.slots[at]
		if s.number == 0 || s.key == key && int(s.length) == len(name) &&
			(len(name) <= keyBytes || n.At(int(s.number)-1) == string(name)) {
			return int(s.number) - 1
		}
	}
}

// FindNear is Find for a name that is likely to be number guess, which spares a search.
func (n *Names) FindNear(name []byte, guess int) int {
	if guess < n.Len() && n.At(guess) == string(name) {
		return guess
	}
	return n.Find(name)
}

func (n *Names) stringKey(name string) uint64 {
	if len(name) > keyBytes {
		return maphash.String(n.seed, name)
	}
	var key [keyBytes]byte
	copy(key[:], name)
	return binary.LittleEndian.Uint64(key[:])
}

// home is where the search for a key starts. The salt keeps any fixed set of names from colliding.
func (n *Names) home(key uint64) int {
	const golden = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key^n.salt, golden)
	at, _ := bits.Mul64((high^low)*golden, uint64(len(n.slots)))
	return int(at)
}

func (n *Names) after(at int) int {
	if at++; at == len(n.slots) {
		return 0
	}
	return at
}
