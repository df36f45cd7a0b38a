package completion

import (
	"math/bits"
	"slices"
)

// table numbers the packed monomials of one matrix in order of appearance. Its
// lookups, one for each entry of the matrix, are the engine's hottest loop.
type table struct {
	words int
	keys  []uint64 // the monomials
	slots []slot   // open addressing, at most a quarter full
	shift uint
}

type slot struct {
	hash   uint64 // one-to-one if a monomial is one word
	number uint32 // plus 1; 0 marks an empty slot
}

const golden = 0x9e3779b97f4a7c15

func (t *table) len() int { return len(t.keys) / t.words }

func (t *table) key(i int) []uint64 { return t.keys[i*t.words:][:t.words] }

// reset empties t and leaves room for the monomials of a small matrix.
func (t *table) reset(words int) {
	t.words, t.keys = words, t.keys[:0]
	t.resize(64)
}

func (t *table) resize(size int) {
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
	t.shift = uint(65 - bits.Len(uint(size)))
	for i := range t.len() {
		h := hash(t.key(i))
		at := h >> t.shift
		for t.slots[at].number != 0 {
			at = (at + 1) & uint64(size-1)
		}
		t.slots[at] = slot{h, uint32(i + 1)}
	}
}

func hash(key []uint64) uint64 {
	var h uint64
	for _, word := range key {
		h = (bits.RotateLeft64(h, 29) + word) * golden
	}
	return h
}

// number sets out[i] to the number of factor times term i.
func (t *table) number(out []uint32, factor, terms []uint64) {
	if need := 4 * (t.len() + len(out)); need > len(t.slots) {
		t.resize(1 << bits.Len(uint(need)))
	}
	slots, mask, shift := t.slots, uint64(len(t.slots)-1), t.shift&63
	if t.words == 1 {
		f := factor[0]
		for i, term := range terms[:len(out)] {
			h := (f + term) * golden
			s := &slots[h>>shift]
			for at := h >> shift; s.hash != h && s.number != 0; s = &slots[at] {
				at = (at + 1) & mask
			}
			if s.number == 0 {
				t.keys = append(t.keys, f+term)
				*s = slot{h, uint32(len(t.keys))}
			}
			out[i] = s.number - 1
		}
		return
	}
	key := make([]uint64, t.words)
	for i := range out {
		for w, word := range terms[i*len(key):][:len(key)] {
			key[w] = factor[w] + word
		}
		h := hash(key)
		at := h >> shift
		for slots[at].number != 0 && (slots[at].hash != h || !slices.Equal(t.key(int(slots[at].number-1)), key)) {
			at = (at + 1) & mask
		}
		if slots[at].number == 0 {
			t.keys = append(t.keys, key...)
			slots[at] = slot{h, uint32(t.len())}
		}
		out[i] = slots[at].number - 1
	}
}
