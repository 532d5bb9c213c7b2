// Package bitset holds sets of small numbers, one bit each.
package bitset

import (
	"iter"
	mathbits "math/bits"
)

// Set is a set of small numbers: sorts of a kind, declarations, or registers.
type Set []uint64

// New returns an empty set with room for the numbers below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether i is in b.
func (b Set) Has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

// Add puts i in b.
func (b Set) Add(i int) { b[i>>6] |= 1 << (i & 63) }

// Remove takes i out of b.
func (b Set) Remove(i int) { b[i>>6] &^= 1 << (i & 63) }

// Union adds c to b, and reports whether b grew.
func (b Set) Union(c Set) (grew bool) {
	for i, w := range c {
		grew = grew || w&^b[i] != 0
		b[i] |= w
	}
	return grew
}

// SubsetOf reports whether c has all of b.
func (b Set) SubsetOf(c Set) bool {
	for i, w := range b {
		if w&^c[i] != 0 {
			return false
		}
	}
	return true
}

// All yields the members in rising order.
func (b Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range b {
			for ; w != 0; w &= w - 1 {
				if !yield(i<<6 + mathbits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}
