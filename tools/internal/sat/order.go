package sat

import (
	"cmp"
	"slices"
)

// An order is the queue in which variables are decided. Those of a conflict move to its front. New
// ones join its back, so that the inputs of a circuit are decided before its gates.
//
// It is a ring through variable 0, which is the constant and always has a value.
type order struct {
	links  []link
	cursor int32 // every variable before it has a value; 0 stands for the end of the queue
	clock  int64
}

type link struct {
	before, after int32
	stamp         int64 // greater towards the front
}

func (o *order) grow() {
	v := int32(len(o.links))
	o.links = append(o.links, link{stamp: -int64(v)})
	if v > 0 {
		o.insert(v, o.links[0].before)
		o.release(v)
	}
}

func (o *order) insert(v, before int32) {
	after := o.links[before].after
	o.links[v].before, o.links[v].after = before, after
	o.links[before].after, o.links[after].before = v, v
}

// release notes that v has no value.
func (o *order) release(v int32) {
	if o.cursor == 0 || o.links[v].stamp > o.links[o.cursor].stamp {
		o.cursor = v
	}
}

// first returns the first variable that has no value.
func (o *order) first(value []int8) (v int32, ok bool) {
	for o.cursor != 0 && value[2*o.cursor] != 0 {
		o.cursor = o.links[o.cursor].after
	}
	return o.cursor, o.cursor != 0
}

// raise moves variables to the front, and keeps the order among them. One that has no value has to
// be released after that.
func (o *order) raise(variables []int32) {
	slices.SortFunc(variables, func(v, w int32) int { return cmp.Compare(o.links[v].stamp, o.links[w].stamp) })
	for _, v := range variables {
		l := o.links[v]
		if o.cursor == v {
			o.cursor = l.after
		}
		o.links[l.before].after, o.links[l.after].before = l.after, l.before
		o.insert(v, 0)
		o.clock++
		o.links[v].stamp = o.clock
	}
}
